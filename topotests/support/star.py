"""One lone bgpd, router 0, whose neighbours are played by the test."""

import struct

import networkx as nx
from rcn_lab.bgp import encoding, rcn_wire
from rcn_lab.bgp.messages import NOTIFICATION, ROUTE_REFRESH
from rcn_lab.net.network import Network
from rcn_lab.net.scripted import ScriptedPeer
from rcn_lab.net.wired import WiredNetwork

from .router import PREFIX, stopped
from .world import eventually


ENHANCED_REFRESH = encoding.capability(70)
REQUEST_REFRESH, BEGIN_REFRESH, END_REFRESH = (
    encoding.message(ROUTE_REFRESH, bytes([0, 1, subtype, 1])) for subtype in range(3)
)
# For an hour, also after a NOTIFICATION (RFC 8538), with IPv4 forwarding kept.
RESTARTS_GRACEFULLY = encoding.capability(64, struct.pack("!H", 0x4000 | 3600) + b"\0\1\1\x80")
END_OF_RIB = encoding.update()
GRACEFUL_CEASE = encoding.message(NOTIFICATION, b"\6\6")
LONG_PATH = range(100, 300)
SLOW_POLICY = [
    "bgp route-map delay-timer 0",
    *(f"bgp as-path access-list slow permit _{n}_.*_9_" for n in LONG_PATH),
    *("route-map slow deny 1", "match as-path slow", "route-map slow permit 2"),
]


def prefixes(count, first=0):
    return [f"100.{n >> 16}.{n >> 8 & 255}.{n & 255}/32" for n in range(first, first + count)]


class Star(Network):
    log_level = "debugging"

    def __init__(self, flavour, config=(), neighbors=4):
        lines = ["coalesce-time 0", *config]
        super().__init__(
            nx.star_graph(neighbors), lambda n: None if n else flavour, lambda _: lines
        )
        self.daemon = self.routers[0]
        self.vty.run("show version")  # returns once it has started
        self._markers = iter(range(256))

    @property
    def vty(self):
        return self.daemon.vty

    def peer(self, number, capabilities=rcn_wire.CAPABILITY, **options):
        peer = ScriptedPeer(self, number, 0, capabilities, **options)
        eventually(lambda: self.neighbor(number)["bgpState"], "Established")
        return peer

    def neighbor(self, number):
        name = self.address_of(number, 0)
        return self.vty.json(f"show bgp neighbors {name}")[name]

    def subgroup(self, number):
        return self.neighbor(number)["addressFamilyInfo"]["ipv4Unicast"]["subGroupId"]

    def rcn_neighbor(self, number):
        return self.vty.json("show bgp rcn neighbors")["neighbors"][self.address_of(number, 0)]

    def statistics(self):
        return self.vty.json("show bgp rcn statistics")

    def assertions(self):
        return self.vty.json("show bgp rcn assertions")

    def batching(self):
        return self.vty.json("show bgp rcn batching")

    def mrai(self):
        return self.vty.json("show bgp rcn mrai")

    def accepted(self, number):
        return self.neighbor(number)["addressFamilyInfo"]["ipv4Unicast"]["acceptedPrefixCounter"]

    def burst(self, peer, *messages):
        """bgpd finds them all waiting, as an overloaded router would."""
        with stopped(self.daemon.process.pid):
            peer.send(b"".join(messages))

    def slow_down(self, number):
        """Each of this neighbour's routes with LONG_PATH then costs milliseconds."""
        self.vty.configure(*SLOW_POLICY)
        self.configure(0, f"neighbor {{{number}}} route-map slow in")

    def speed_up(self):
        self.vty.configure("no bgp as-path access-list slow")

    def paths(self, prefix=PREFIX):
        return self.vty.json(f"show bgp ipv4 unicast {prefix}").get("paths", [])

    def best(self, prefix=PREFIX):
        """The AS path of the best route."""
        best = [p["aspath"]["string"] for p in self.paths(prefix) if "bestpath" in p]
        return best[0] if best else None

    def flush(self, sender, receiver):
        """Returns once all that `sender` has sent has had its effect on `receiver`."""
        marker = f"198.19.{next(self._markers)}.0/24"
        sender.announce([marker])
        eventually(lambda: marker in receiver.table(), True)
        sender.withdraw([marker])
        eventually(lambda: marker in receiver.table(), False)


class WiredStar(Star, WiredNetwork):
    """With zebra, and a cable to each neighbour."""

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.wait_for_zebra(0)
