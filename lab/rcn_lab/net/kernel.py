"""The routes in routers' kernels."""

import json
import selectors
import socket
import struct
import threading
from typing import Any, Iterator, NamedTuple

from .namespace import Namespace

RTMGRP_IPV4_ROUTE, SO_RCVBUFFORCE = 0x40, 33
NLMSG_DONE, RTM_NEWROUTE, RTM_GETROUTE, RTPROT_BGP = 3, 24, 26, 186
REQUEST_DUMP = 0x301
FIRST_OWNED_ID = 20_000_000  # zebra's own are lower
RTA_DST, RTA_GATEWAY, RTA_MULTIPATH = 1, 5, 9
ROUTE_ATTRIBUTES, NEXT_HOP_ATTRIBUTES = 28, 8  # where they begin


class Change(NamedTuple):
    router: int
    prefix: str
    gateways: frozenset[str]  # none if the route is gone


def _records(data: bytes, size_format: str = "H") -> Iterator[bytes]:
    """Netlink's, each of which begins with its size."""
    start = 0
    while start < len(data):
        (size,) = struct.unpack_from(size_format, data, start)
        yield data[start : start + size]
        start += (size + 3) & ~3


def _attributes(data: bytes) -> dict[int, bytes]:
    return {struct.unpack_from("2xH", each)[0] & 0x3FFF: each[4:] for each in _records(data)}


def _changes(router: int, datagram: bytes) -> Iterator[Change]:
    for message in _records(datagram, "I"):
        kind, length, protocol = struct.unpack_from("4xH11xB3xB", message.ljust(ROUTE_ATTRIBUTES))
        if protocol != RTPROT_BGP:
            continue
        route = _attributes(message[ROUTE_ATTRIBUTES:])
        several = _records(route.get(RTA_MULTIPATH, b""))
        hops = [route, *(_attributes(hop[NEXT_HOP_ATTRIBUTES:]) for hop in several)]
        gateways = (socket.inet_ntoa(hop[RTA_GATEWAY]) for hop in hops if RTA_GATEWAY in hop)
        prefix = f"{socket.inet_ntoa(route.get(RTA_DST, bytes(4)))}/{length}"
        yield Change(router, prefix, frozenset(gateways if kind == RTM_NEWROUTE else ()))


def _netlink(namespace: Namespace) -> socket.socket:
    with namespace.entered():
        return socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE)


def routes_of(router: int, namespace: Namespace) -> Iterator[Change]:
    """BGP's, as they are now."""
    with _netlink(namespace) as netlink:
        netlink.send(struct.pack("IHH8xB11x", 28, RTM_GETROUTE, REQUEST_DUMP, socket.AF_INET))
        while True:
            datagram = netlink.recv(1 << 16)
            yield from _changes(router, datagram)
            if struct.unpack_from("4xH", list(_records(datagram, "I"))[-1])[0] == NLMSG_DONE:
                return


def _listings(namespace: Namespace, *commands: str) -> list[Any]:
    return [each for line in namespace.ip(*commands).splitlines() for each in json.loads(line)]


def groups_of(namespace: Namespace) -> dict[int, Any]:
    """Those of fast reroute."""
    groups = _listings(namespace, "nexthop show groups")
    return {each["id"]: each for each in groups if each["id"] >= FIRST_OWNED_ID}


def next_hops_of(namespace: Namespace) -> dict[str, list[tuple[str, str, int]]]:
    """For each of BGP's routes, the gateways that get traffic, their interfaces and weights."""
    objects = {each["id"]: each for each in _listings(namespace, "nexthop show")}
    buckets = _listings(namespace, "nexthop bucket show")
    in_use = {(each["id"], each["bucket"]["nhid"]) for each in buckets}

    def hops(route: Any) -> list[tuple[str, str, int]]:
        named = objects.get(route.get("nhid"), route)
        members = [
            objects.get(each["id"], {}) | each
            for each in named.get("group", [])
            if "resilient_args" not in named or (named["id"], each["id"]) in in_use
        ] or named.get("nexthops", [named])
        is_even = len({each.get("weight", 1) for each in members}) == 1
        return sorted(
            (each.get("gateway", ""), each.get("dev", ""), 1 if is_even else each.get("weight", 1))
            for each in members
        )

    routes = _listings(namespace, "route show table all proto bgp")
    # Each family has its own name for "default".
    return {
        route["dst"] + "6" * ("pref" in route and route["dst"] == "default"): hops(route)
        for route in routes
    }


class KernelWatch:
    """`changes` are those to BGP's IPv4 routes, in the order in which they were read.

    The kernel says nothing when it drops a route or a next hop because its interface has gone down.
    """

    def __init__(self, namespaces: dict[int, Namespace]) -> None:
        self.changes: list[Change] = []
        self._selector = selectors.DefaultSelector()
        for router, namespace in namespaces.items():
            netlink = _netlink(namespace)
            netlink.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 26)
            netlink.bind((0, RTMGRP_IPV4_ROUTE))
            self._selector.register(netlink, selectors.EVENT_READ, (router, netlink))
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._read, daemon=True)
        self._thread.start()

    def _read(self) -> None:
        while not self._closed.is_set():
            for key, _ in self._selector.select(0.2):
                router, netlink = key.data
                self.changes += _changes(router, netlink.recv(1 << 16))

    def is_reading(self) -> bool:
        """False once a socket has overflowed."""
        return self._thread.is_alive()

    def close(self) -> None:
        self._closed.set()
        self._thread.join()
        for key in list(self._selector.get_map().values()):
            key.data[1].close()
        self._selector.close()
