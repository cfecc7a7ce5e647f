"""Small networks of lone bgpd processes with failure notices. Router 0 originates PREFIX."""

import networkx as nx
from rcn_lab.base.numbering import address, asn
from rcn_lab.net.daemon import STOCK
from rcn_lab.net.network import Network

from .router import PREFIX, is_ours, stopped
from .world import pairs

NOTICES = "neighbor {neighbor} rcn notices"


def own_prefix(router):
    return f"100.64.{router}.0/24"


class Noticing(Network):
    """`plain` routers have RCN without notices, and `stock` ones are unpatched."""

    def __init__(self, rcn, sessions, config=None, plain=(), stock=()):
        def lines(router):
            ours = [NOTICES] * (rcn.rcn and router not in (*plain, *stock))
            given = (config or {}).get(router, [])
            given = [line for line in given if rcn.rcn or not is_ours(line)]
            return ["coalesce-time 0", *[f"network {PREFIX}"] * (router == 0), *ours, *given]

        super().__init__(nx.Graph(pairs(sessions)), lambda n: STOCK if n in stock else rcn, lines)
        self.settle()

    def frozen(self, router):
        return stopped(self.routers[router].process.pid)

    def paths(self, router):
        return self.routers[router].vty.json(f"show bgp ipv4 unicast {PREFIX}").get("paths", [])

    def via(self, router):
        """The neighbour that gave the best path."""
        best = [path for path in self.paths(router) if "bestpath" in path]
        return int(best[0]["aspath"]["string"].split()[0]) - asn(0) if best else None

    def counters(self, router):
        return self.routers[router].vty.json("show bgp rcn notices")

    def known(self, router):
        """Each notice as its kind, and the router that it is about."""
        return {
            (each["notice"], each.get("subject", each["originator"])["asn"] - asn(0))
            for each in self.counters(router)["notices"]
        }

    def special(self, router, neighbor):
        table = self.routers[router].vty.json("show bgp rcn special-neighbors")["neighbors"]
        return table[address(neighbor)]

    def marks(self):
        using = [daemon for daemon in self.running().values() if daemon.flavour.has_module]
        return sum(each.vty.json("show bgp rcn statistics")["obsoletePaths"] for each in using)
