"""The differential test's networks with zebra, on one LAN, for fast reroute."""

from rcn_lab.base.numbering import SUBNET, address
from rcn_lab.net.kernel import groups_of, next_hops_of
from rcn_lab.net.namespace import Namespace
from rcn_lab.net.wired import WiredNetwork
from rcn_lab.traffic.proving import FAST_REROUTE, LINK_PROTECTION

from .played import FreshStock, PlayedNetwork
from .rerouting import rerouting
from .scenario import Scenario, mechanism

SWITCHES = FAST_REROUTE, LINK_PROTECTION, f"{FAST_REROUTE} class-limit 2"


class ReroutingScenario(Scenario):
    def _timing(self, router, often):
        # After a graceful restart, stock zebra never removes a route from bgpd's last second.
        timing = super()._timing(router, often)
        yield from (each for each in timing if "bgp graceful-restart" not in each.lines)
        for line, share in zip(SWITCHES, [0.9, 0.3, 0.2]):
            if self.rng.random() < share or (line, router) == (FAST_REROUTE, self.origins[0][0]):
                yield mechanism(line)


def switch_fast_reroute(network, router):
    network.toggle(router, mechanism(network.scenario.rng.choice(SWITCHES)))


class OnOneLan(WiredNetwork):
    def cables(self):
        return []

    def address_of(self, router, seen_from):
        return address(router)

    def _make_namespaces(self):
        namespaces = super()._make_namespaces()
        self._switch = Namespace.isolated("10.126.0.0/24")
        self.callback(self._switch.close)
        self._switch.ip("link add lan up type bridge")
        for router, own in namespaces.items():
            self._plug_in(router, own)
            own.skip_dead_links(router % 3 > 0)
        return namespaces

    def _plug_in(self, router, own):
        near = f"lan address 02:00:00:00:00:{router:02x} up"  # for the same link-local address
        own.ip(f"link add {near} type veth peer name port{router} netns {self._switch.path}")
        own.ip(f"address add {address(router)}/{SUBNET.prefixlen} dev lan")
        self._switch.ip(f"link set port{router} master lan up")

    def place_feeder(self, feeder, fed):
        """In a namespace of its own, or its next hop would be one of its router's addresses."""
        self.namespaces[feeder] = own = Namespace.isolated(address(feeder))
        self.callback(own.close)
        self._plug_in(feeder, own)

    def paths(self):
        paths = super().paths()
        for router, running in self.running().items():
            kernel = self.namespaces[router]
            for prefix, hops in next_hops_of(kernel).items():
                paths[router, f"{prefix} in the kernel"] = hops
            classes = rerouting(running)["classes"] if running.flavour.has_module else []
            if left := set(groups_of(kernel)) - {each.get("group") for each in classes}:
                paths[router, "groups left over"] = left
        return paths


class StockKernels(OnOneLan, FreshStock):
    pass


class PlayedKernels(OnOneLan, PlayedNetwork):
    def fresh_stock(self):
        return StockKernels(self.scenario)
