"""Full tables for scripted neighbours to send: a made-up one, and a recorded one."""

import random
import struct
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from socket import inet_aton
from typing import Iterable, Iterator, Optional

from ..base.numbering import address
from ..base.waiting import LabError
from ..bgp import encoding
from ..bgp.messages import Attribute, parse_attributes
from ..bgp.mrt_tables import read_table

COMMUNITIES = 8
UPSTREAM_ASN = 64_999


@dataclass(frozen=True)
class Recording:
    path: Path
    most_peers: Optional[int] = None  # the first that have a route


def _with_next_hop(attributes: Iterable[Attribute], next_hop: str) -> bytes:
    """A table may have the next hop in MP_REACH_NLRI, in a form that no UPDATE has."""
    hop = Attribute(encoding.WELL_KNOWN, encoding.NEXT_HOP, inet_aton(next_hop))
    others = (each for each in attributes if each.type not in (hop.type, encoding.MP_REACH))
    ordered = sorted([hop, *others], key=lambda each: each.type)
    return b"".join(encoding.attribute(each.flags, each.type, each.value) for each in ordered)


@dataclass(frozen=True)
class Upstream:
    """One neighbour's routes. Prefixes are as an UPDATE has them, listed by their attributes."""

    router: int
    asn: int
    routes: dict[bytes, list[bytes]]

    def via(self, next_hop: str) -> "Upstream":
        routes = self.routes.items()
        return replace(
            self, routes={_with_next_hop(parse_attributes(a), next_hop): p for a, p in routes}
        )

    def announcements(self) -> bytes:
        return b"".join(
            encoding.update(b"", attributes, b"".join(some))
            for attributes, prefixes in self.routes.items()
            for some in encoding.updatefuls(prefixes)
        )


def largest(upstreams: list[Upstream]) -> Upstream:
    return max(upstreams, key=lambda upstream: len(upstream.routes))


def _group_sizes(chance: random.Random) -> Iterator[int]:
    """Half the groups have one prefix, a few have thousands, and the mean is near six."""
    while True:
        yield min(int(chance.paretovariate(1.1)), 3000)


def synthetic(size: int, router: int) -> list[Upstream]:
    chance = random.Random(1)
    numbers = chance.sample(range(20 << 16, 100 << 16), size)
    unused = (b"\x18" + number.to_bytes(3, "big") for number in numbers)
    routes: dict[bytes, list[bytes]] = defaultdict(list)
    for count in _group_sizes(chance):
        if not (prefixes := list(islice(unused, count))):
            break
        transit = chance.sample(range(1, 2000), chance.randint(1, 4))
        path = [UPSTREAM_ASN, *transit, chance.randrange(2000, 64_000)]
        # Few sets: bgpd keeps 8 kB of text for each, which would hide any cost of ours.
        tags = struct.pack("!HH", UPSTREAM_ASN, transit[0] % 50)
        attributes = encoding.route_attributes(path, address(router))
        routes[attributes + encoding.attribute(0xC0, COMMUNITIES, tags)] += prefixes
    return [Upstream(router, UPSTREAM_ASN, routes)]


def recorded(table: Recording, first_router: int) -> list[Upstream]:
    """One for each recorded peer."""
    upstreams: dict[tuple[int, str], Upstream] = {}
    for entry in read_table(table.path):
        peer = entry.asn, entry.address
        # Routes of the recording router's own have no peer.
        if peer not in upstreams and entry.asn and len(upstreams) != table.most_peers:
            upstreams[peer] = Upstream(first_router + len(upstreams), entry.asn, defaultdict(list))
        if upstream := upstreams.get(peer):
            attributes = _with_next_hop(entry.attributes, address(upstream.router))
            upstream.routes[attributes].append(entry.prefix)
    if not upstreams:
        raise LabError(f"{table.path} has no IPv4 route from a peer with an AS number")
    return list(upstreams.values())
