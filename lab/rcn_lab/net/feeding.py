"""One router, fed by scripted neighbours as fast as TCP allows, with one neighbour downstream."""

import random
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Iterable

import networkx as nx

from ..base.numbering import address, asn
from ..base.waiting import wait_for
from ..bgp import encoding
from ..bgp.mrt import Recorded
from .daemon import Daemon, Flavour
from .network import Network
from .scripted import ScriptedPeer

DOWNSTREAM, FIRST_FEEDER = 1, 2
WITH_IPV6 = encoding.capability(1, encoding.IPV6_UNICAST)
# After its input queue has been full, bgpd leaves the rest unread until a KEEPALIVE comes.
FOR_TABLES = "coalesce-time 0", "timers bgp 1 180"
PATH_KEYS = "peerId path origin metric locPrf valid bestpath".split()
POLICY = """
ip prefix-list bogons permit 10.0.0.0/8 le 32
ip prefix-list bogons permit 127.0.0.0/8 le 32
ip prefix-list bogons permit 172.16.0.0/12 le 32
ip prefix-list bogons permit 192.168.0.0/16 le 32
bgp as-path access-list reserved permit _(0|23456)_
route-map inbound deny 10
 match ip address prefix-list bogons
route-map inbound deny 20
 match as-path reserved
route-map inbound permit 30
 set local-preference 200
 set community 65000:100 additive
route-map nothing deny 10
""".strip().splitlines()


@dataclass(frozen=True)
class Feed:
    asn: int
    messages: bytes
    families: tuple[str, ...] = ("ipv4", "ipv6")


@dataclass(frozen=True)
class Result:
    cpu_seconds: float
    seconds: float
    updates_sent: int
    tables: object  # the router's and its downstream neighbour's


def churn(
    prefixes: int = 20_000,
    rounds: int = 10,
    per_update: int = 6,
    feeder: int = FIRST_FEEDER,
    more: bytes = b"",
) -> list[Feed]:
    """The same prefixes over and over, each time with another path."""
    rng = random.Random(1)
    table = [f"{30 + (n >> 16)}.{n >> 8 & 255}.{n & 255}.0/24" for n in range(prefixes)]
    groups = [encoding.nlri(table[n : n + per_update]) for n in range(0, prefixes, per_update)]

    def announcement(group: bytes) -> bytes:
        path = [asn(feeder), *rng.sample(range(1, 20_000), rng.randint(2, 5))]
        return encoding.update(b"", encoding.route_attributes(path, address(feeder)) + more, group)

    return [Feed(asn(feeder), b"".join(map(announcement, groups * rounds)))]


def replay(recorded: Iterable[Recorded]) -> list[Feed]:
    """A feed for each recorded peer."""
    by_peer = defaultdict(list)
    for each in recorded:
        by_peer[each.asn, each.address].append(each.message)
    return [Feed(peer_asn, b"".join(messages)) for (peer_asn, _), messages in by_peer.items()]


def _config(feeders: dict[int, Feed], settings: Iterable[str]) -> list[str]:
    # Otherwise MEDs make the best path depend on the order of arrival, in stock FRR too.
    lines = [*settings, "bgp always-compare-med", "coalesce-time 0"]
    for family in "ipv4", "ipv6":
        lines.append(f"address-family {family} unicast")
        for number, feed in feeders.items():
            neighbor = f"neighbor {address(number)}"
            lines += [f"{neighbor} route-map inbound in", f"{neighbor} route-map nothing out"]
            lines.append(f"{'no ' * (family not in feed.families)}{neighbor} activate")
        lines.append("exit-address-family")
    return [*POLICY, "router bgp", *lines]


def _table(daemon: Daemon) -> dict[str, list[str]]:
    def essence(path: dict[str, Any]) -> str:
        return str([path.get(key) for key in PATH_KEYS] + [hop["ip"] for hop in path["nexthops"]])

    return {
        prefix: sorted(map(essence, paths))
        for family in ("ipv4", "ipv6")
        for prefix, paths in daemon.vty.json(f"show bgp {family} unicast")["routes"].items()
    }


def send_all(
    peers: list[ScriptedPeer], feeds: list[Feed], listener: ScriptedPeer, first_marker: int = 0
) -> None:
    """Each feed ends with a route of its own, which stays last in every queue."""
    numbers = range(first_marker, first_marker + len(peers))
    markers = [f"198.18.{n >> 8}.{n & 255}/32" for n in numbers]

    def send(peer: ScriptedPeer, feed: Feed, marker: str) -> None:
        peer.send(feed.messages)
        peer.announce([marker], [1 + peers.index(peer)])  # a path to itself, and so an UPDATE

    with ThreadPoolExecutor(len(peers)) as pool:
        list(pool.map(send, peers, feeds, markers))

    missing, read = {encoding.nlri([marker]) for marker in markers}, 0

    def all_came() -> bool:
        nonlocal read
        fresh = listener.messages[read:]
        read += len(fresh)
        missing.difference_update(body[-5:] for _, body in fresh)
        return not missing

    wait_for("the end of every feed", all_came, every=0.01)


class FedRouter(Network):
    """The router, with a session up for each feed and for the listener downstream."""

    def __init__(self, flavour: Flavour, settings: Iterable[str], feeds: list[Feed]) -> None:
        graph = nx.star_graph(1 + len(feeds))
        feeders = dict(enumerate(feeds, FIRST_FEEDER))
        nx.set_node_attributes(graph, {n: feed.asn for n, feed in feeders.items()}, "asn")
        super().__init__(graph, lambda n: None if n else flavour)
        self.daemon = self.routers[0]
        self.daemon.vty.configure("bgp route-map delay-timer 0", *_config(feeders, settings))
        self.listener = ScriptedPeer(self, DOWNSTREAM, 0)
        self.peers = [
            ScriptedPeer(self, n, 0, WITH_IPV6, own_asn=f.asn) for n, f in feeders.items()
        ]
        wait_for("End-of-RIB", lambda: all(p.updates() for p in [self.listener, *self.peers]))

    def tables(self) -> object:
        downstream = self.listener.table().items()
        return _table(self.daemon), {prefix: update.attributes for prefix, update in downstream}


def feed_router(flavour: Flavour, settings: Iterable[str], feeds: list[Feed]) -> Result:
    with FedRouter(flavour, settings, feeds) as router:
        began, used = time.monotonic(), router.daemon.cpu_seconds()
        send_all(router.peers, feeds, router.listener)
        seconds, used = time.monotonic() - began, router.daemon.cpu_seconds() - used
        return Result(used, seconds, len(router.listener.updates()), router.tables())
