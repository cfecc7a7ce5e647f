"""Full tables for scripted neighbours to send: a made-up one, and a recorded one."""

import random
import struct
from collections import defaultdict
from dataclasses import dataclass, replace
from ipaddress import IPv4Address
from itertools import islice
from pathlib import Path
from typing import Iterator

from ..base.numbering import address
from ..base.waiting import LabError
from ..bgp import encoding
from ..bgp.messages import Attribute, parse_attributes
from ..bgp.mrt import read_table

AGGREGATOR, COMMUNITIES = 7, 8
UPSTREAM_ASN = 64_999


@dataclass(frozen=True)
class Upstream:
    """One neighbour's routes. Prefixes are as an UPDATE has them, listed by their attributes."""

    router: int
    asn: int
    routes: dict[bytes, list[bytes]]

    def via(self, next_hop: str) -> "Upstream":
        def rewritten(each: Attribute) -> bytes:
            value = IPv4Address(next_hop).packed if each.type == encoding.NEXT_HOP else each.value
            return encoding.attribute(each.flags, each.type, value)

        routes = self.routes.items()
        return replace(
            self, routes={b"".join(map(rewritten, parse_attributes(a))): p for a, p in routes}
        )

    def announcements(self) -> bytes:
        return b"".join(
            encoding.update(b"", attributes, b"".join(some))
            for attributes, prefixes in self.routes.items()
            for some in encoding.updatefuls(prefixes)
        )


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


def _with_long_asns(path: bytes) -> bytes:
    segments = b""
    while path:
        kind, count = path[:2]
        segments += encoding.segment(kind, list(struct.unpack_from(f"!{count}H", path, 2)))
        path = path[2 + 2 * count :]
    return segments


def _as_sent_by(router: int, attribute: Attribute) -> bytes:
    value = attribute.value
    if attribute.type == encoding.AS_PATH:
        value = _with_long_asns(value)
    elif attribute.type == encoding.NEXT_HOP:
        value = IPv4Address(address(router)).packed
    elif attribute.type == AGGREGATOR:
        value = b"\0\0" + value
    return encoding.attribute(attribute.flags, attribute.type, value)


def recorded(path: Path, first_router: int) -> list[Upstream]:
    """One for each recorded peer."""
    upstreams: dict[bytes, Upstream] = {}
    for entry in read_table(path):
        if entry.address not in upstreams:
            router = first_router + len(upstreams)
            upstreams[entry.address] = Upstream(router, entry.asn, defaultdict(list))
        upstream = upstreams[entry.address]
        try:
            parts = [_as_sent_by(upstream.router, a) for a in parse_attributes(entry.attributes)]
        except (ValueError, struct.error) as error:
            raise LabError(f"{path} has a route whose attributes are cut short") from error
        upstream.routes[b"".join(parts)].append(entry.prefix)
    return list(upstreams.values())
