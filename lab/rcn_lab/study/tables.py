"""The prefixes of a study on real daemons, and the scripted neighbours that send large tables."""

from ipaddress import IPv4Address, IPv4Network

import networkx as nx

from ..base.numbering import asn_in
from ..bgp import encoding
from ..net.network import Network
from ..net.scripted import ScriptedPeer
from ..traffic.proving import PER_PATH
from .trial import Setup

TABLES = IPv4Network("32.0.0.0/3")
OUTSIDE_OF_TABLES = "0.0.0.0/3", "64.0.0.0/2", "128.0.0.0/1"
FEEDER_AS = 4_100_000_000
BEHIND_THE_DEFAULT = "203.0.113.254"


def named_prefixes(setup: Setup, index: int) -> tuple[str, ...]:
    """Those of an origin that have `network` lines."""
    return setup.origins[index].prefixes or (f"30.{index >> 8}.{index & 255}.0/24",)


def host_in(prefix: str) -> str:
    network = IPv4Network(prefix)
    if network.prefixlen == 0:
        return BEHIND_THE_DEFAULT
    return str(network[-2 if network.prefixlen < 31 else 0])


class Tables:
    """`graph` has one more node for each router that needs a feeder."""

    def __init__(self, setup: Setup) -> None:
        self._setup, self.graph = setup, nx.Graph(setup.graph)
        self._spans: list[range] = []  # of /24s, for each origin
        self.feeder_of: dict[int, int] = {}
        self._peers: dict[int, ScriptedPeer] = {}
        first = int(TABLES[0]) >> 8
        for index, origin in enumerate(setup.origins):
            self._spans.append(
                range(first, first + origin.count - len(named_prefixes(setup, index)))
            )
            first += len(self._spans[-1])
            for router in origin.routers if self._spans[-1] else ():
                feeder = self.feeder_of.setdefault(router, len(self.graph))
                self.graph.add_node(feeder, asn=FEEDER_AS)
                self.graph.add_edge(router, feeder)

    def hosts(self, index: int, count: int) -> list[str]:
        """Spread over the origin's prefixes, from its last."""
        named, span = named_prefixes(self._setup, index), self._spans[index]
        total = len(named) + len(span)
        places = (total - 1 - step * total // count for step in range(count))
        return [
            host_in(named[n]) if n < len(named) else str(IPv4Address(span[n - len(named)] << 8 | 1))
            for n in places
        ]

    def _nlri(self, index: int) -> list[bytes]:
        return [b"\x18" + number.to_bytes(3, "big") for number in self._spans[index]]

    def feed(self, network: Network) -> None:
        for router, feeder in self.feeder_of.items():
            asn = asn_in(self.graph, feeder)
            self._peers[router] = ScriptedPeer(
                network, feeder, router, own_asn=asn, keeps_messages=False
            )
        for index, origin in enumerate(self._setup.origins):
            prefixes = self._nlri(index)
            for peer in (self._peers[router] for router in origin.routers if prefixes):
                for first in range(0, len(prefixes), PER_PATH):
                    path = [FEEDER_AS, FEEDER_AS + 1 + (self._spans[index][first] & 0xFFFFF)]
                    attributes = encoding.route_attributes(path, peer.address)
                    announced = b"".join(prefixes[first : first + PER_PATH])
                    peer.send(encoding.update(b"", attributes, announced))

    def withdrawal(self) -> dict[ScriptedPeer, bytes]:
        """Of the first origin's."""
        parts = encoding.updatefuls(self._nlri(0))
        messages = b"".join(encoding.update(b"".join(part)) for part in parts)
        return {self._peers[router]: messages for router in self._setup.origins[0].routers if parts}
