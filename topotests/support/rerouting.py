"""What the tests of fast reroute look at: a kernel's routes and groups, and bgpd's classes."""

from rcn_lab.net.kernel import groups_of, next_hops_of
from rcn_lab.traffic.proving import FAST_REROUTE

from .star import WiredStar
from .world import eventually

LASTING = "bgp rcn hold-time 3600"


def rerouting(router):
    return router.vty.json("show bgp rcn fast-reroute")


def at_rest(router, namespace):
    """No background work is left, and the kernel has bgpd's groups and no others."""

    def left():
        state = rerouting(router)
        ours = {each["group"] for each in state["classes"] if "group" in each}
        return state["roundsDue"], state["groupsRerouted"], ours ^ set(groups_of(namespace))

    eventually(left, (0, 0, set()))


class Edge(WiredStar):
    """A router with fast reroute, whose kernel the test can see."""

    def __init__(self, flavour, config=(), **options):
        super().__init__(flavour, [*[FAST_REROUTE] * flavour.rcn, *config], **options)
        self.kernel = self.namespaces[0]

    def state(self):
        return rerouting(self)

    def at_rest(self):
        at_rest(self, self.kernel)

    def forwarding(self):
        """How many prefixes go to each set of neighbours; -1 is a group that was just made."""
        counts = {}
        for hops in next_hops_of(self.kernel).values():
            neighbors = tuple(sorted(int(interface[2:] or -1) for _, interface, _ in hops))
            counts[neighbors] = counts.get(neighbors, 0) + 1
        return counts

    def expect(self, forwarding):
        eventually(self.forwarding, forwarding)
