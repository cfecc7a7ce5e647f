"""One lone bgpd, router 0, whose neighbours are played by the test."""

import networkx as nx
from rcn_lab.network import Network, address
from rcn_lab.scripted import ScriptedPeer

from . import rcn_wire
from .router import PREFIX
from .world import eventually


class Star(Network):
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
        return self.vty.json(f"show bgp neighbors {address(number)}")[address(number)]

    def rcn_neighbor(self, number):
        return self.vty.json("show bgp rcn neighbors")["neighbors"][address(number)]

    def statistics(self):
        return self.vty.json("show bgp rcn statistics")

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
