"""The same with kernels, cables, and a LAN that stands for an IGP or an exchange."""

import time
from ipaddress import IPv4Network
from typing import Iterable

from ..base.numbering import address, asn_in
from ..base.waiting import LabError, wait_for
from ..net.daemon import Daemon, Flavour
from ..net.kernel import KernelWatch
from ..net.namespace import Namespace
from ..net.network import SILENCE
from ..net.wired import WiredNetwork
from .listening import NO_WAIT, Listening
from .plans import Plan

LAN = IPv4Network("10.127.0.0/24")
USUAL_COST = 10


class Site(Listening, WiredNetwork):
    def __init__(
        self, plan: Plan, flavour: Flavour, size: int, per_path: int, lines: Iterable[str] = ()
    ) -> None:
        self.on_lan = {end for *ends, lan in plan.graph.edges(data="lan") if lan for end in ends}
        self._costs: dict[int, int] = {}
        super().__init__(plan, flavour, size, per_path, lines)
        self.router_at = {self.address_of(a, b): a for a in self.graph for b in self.graph[a]}
        self.router_at |= {str(LAN[router + 1]): router for router in self.on_lan}

    def cables(self) -> list[tuple[int, int]]:
        return [(a, b) for a, b, lan in self.graph.edges(data="lan") if not lan]

    def is_internal(self, a: int, b: int) -> bool:
        return asn_in(self.graph, a) == asn_in(self.graph, b)

    def address_of(self, router: int, seen_from: int) -> str:
        if not self.graph.edges[router, seen_from]["lan"]:
            return super().address_of(router, seen_from)
        return address(router) if self.is_internal(router, seen_from) else str(LAN[router + 1])

    def _make_namespaces(self) -> dict[int, Namespace]:
        self.namespaces = super()._make_namespaces()
        for router in self.on_lan:
            own = self.namespaces[router]
            self.panel.plug("lan", own, "lan")
            own.ip(f"address add {LAN[router + 1]}/24 dev lan", "link set lan up")
            own.ip(f"address add {address(router)}/32 dev lo")
        for router in self.on_lan:
            self.set_igp_cost(router, USUAL_COST)
        self.kernels = KernelWatch({router: self.namespaces[router] for router in self.plan.graph})
        self.callback(self.kernels.close)
        return self.namespaces

    def set_igp_cost(self, router: int, cost: int) -> None:
        """From the others of its AS; with 0 it is out of reach."""
        route = f"{address(router)} via {LAN[router + 1]} metric"
        before = self._costs.get(router)
        commands = [f"route add {route} {cost}"] * bool(cost)
        commands += [f"route del {route} {before}"] * bool(before)
        self._costs[router] = cost
        for other in self.on_lan - {router}:
            if self.is_internal(router, other):
                self.namespaces[other].ip(*commands)

    def set_link(self, near: int, far: int, up: bool) -> None:
        if self.graph.edges[near, far]["lan"]:
            self.configure(near, f"{'no ' * up}neighbor {{{far}}} shutdown")
        else:
            (self.repair_link if up else self.fail_link)(near, far)

    def set_router(self, router: int, up: bool, keep_forwarding: bool = False) -> None:
        daemon = self.routers[router]
        if not up:
            daemon.stop() if keep_forwarding else self.kill([router])
        elif not keep_forwarding:
            self.set_cables_of([router], up=True)
        if router in self.on_lan and not keep_forwarding:
            self.set_igp_cost(router, USUAL_COST * up)
        if up:
            # About FRR's default. Without it, what the router sends depends on whose table it
            # reads first, with stock too, and End-of-RIB can leave ahead of its routes.
            config = daemon.config.read_text()
            daemon.config.write_text(config.replace(NO_WAIT, "coalesce-time 1500"))
            daemon.start()

    def _activity(self) -> tuple[int, int]:
        heard = sum(len(listener.messages) for listener in self.listeners.values())
        return heard, len(self.kernels.changes)

    def wait_for_calm(self, silence: float = SILENCE) -> None:
        def is_calm() -> bool:
            before = self._activity()
            for _ in range(4):
                time.sleep(silence / 4)
                if self._activity() != before or any(
                    map(Daemon.is_working, self.running().values())
                ):
                    return False
            holds_back = any(map(Daemon.holds_routes_back, self.running().values()))
            return not holds_back and self._activity() == before

        wait_for("the network to calm down", is_calm, 300, every=0)
        if not self.kernels.is_reading():
            raise LabError("the kernels' routes changed faster than they could be read")
