"""A plan's routers, each with a plain listener, of which some also feed in routes."""

from typing import Iterable

import networkx as nx

from ..base.waiting import wait_for
from ..bgp import encoding
from ..net.daemon import Flavour
from ..net.network import Network
from ..net.scripted import ScriptedPeer
from .plans import Plan

NOTICES = "neighbor {neighbor} rcn notices"
NO_WAIT = "coalesce-time 0"  # before a new session gets the table
FIRST_OCTET = 30


def block(number: int, size: int) -> list[str]:
    return [f"{FIRST_OCTET + number}.{n >> 8}.{n & 255}.0/24" for n in range(size)]


def block_of(prefix: str) -> int:
    return int(prefix.partition(".")[0]) - FIRST_OCTET


class Listening(Network):
    """Each block has `size` prefixes, of which `per_path` share their attributes."""

    def __init__(
        self, plan: Plan, flavour: Flavour, size: int, per_path: int, lines: Iterable[str] = ()
    ) -> None:
        self.plan, self.size, self.per_path = plan, size, per_path
        self.listeners: dict[int, ScriptedPeer] = {}
        graph = nx.Graph(plan.graph)
        graph.add_edges_from(((n, self.listener_of(n)) for n in plan.graph), lan=False)
        given = list(lines)

        def config(router: int) -> list[str]:
            listener = f"neighbor {{{self.listener_of(router)}}}"
            return [
                NO_WAIT,
                "timers bgp 3600 10800",
                *given,
                *plan.lines[router],
                *(f"{listener} {line}" for line in plan.listener_lines),
                "bgp route-map delay-timer 0",
                *plan.last_lines,
            ]

        super().__init__(graph, lambda n: flavour if n in plan.graph else None, config)
        try:
            self.wait_for_sessions()
            for router in plan.graph:
                self.listen(router)
        except BaseException:
            self.close()
            raise

    def listener_of(self, router: int) -> int:
        return len(self.plan.graph) + router

    def listen(self, router: int) -> None:
        listener = ScriptedPeer(self, self.listener_of(router), router, hold_time=0)
        self.listeners[router] = listener
        wait_for(f"{self.plan.name(router)}'s table", listener.updates)
        for number, sites in enumerate(self.plan.sites):
            if router in sites:
                self.feed(number, router)

    def feed(self, number: int, router: int, prepends: int = 0, more: bytes = b"") -> None:
        feeder, prefixes = self.listeners[router], block(number, self.size)
        feeder.send(
            b"".join(
                feeder.announcement(part, [feeder.asn] * prepends + [1000 + first], more)
                for first in range(0, self.size, self.per_path)
                for part in encoding.updatefuls(prefixes[first : first + self.per_path])
            )
        )

    def starve(self, number: int, router: int) -> None:
        for part in encoding.updatefuls(block(number, self.size)):
            self.listeners[router].withdraw(part)
