"""Networks with a sender, a table that comes in elsewhere, and a link between them that fails."""

from dataclasses import dataclass
from typing import Callable

import networkx as nx

from ..ordinary.plans import fabric


@dataclass(frozen=True)
class Layout:
    graph: nx.Graph
    sender: int
    # Scripted neighbours. Each sends the whole table, with a longer path than the one before.
    upstreams: list[int]
    links: list[tuple[int, int]]  # the first that carries traffic is the one that fails
    only_session_fails: bool = False  # as when BFD finds the far end dead
    has_vxlan: bool = False  # from the sender to the router of the first upstream

    def router_of(self, upstream: int) -> int:
        return int(next(iter(self.graph[upstream])))


def clos(pods: int, leaves: int, has_vxlan: bool = False) -> Layout:
    """The first leaf has the table, and loses an uplink. The last sends."""
    plan = fabric(pods, leaves=leaves)
    (origin,), (sender,) = plan.sites
    uplinks = [(spine, origin) for spine in sorted(plan.graph[origin])]
    upstream = len(plan.graph)
    plan.graph.add_edge(origin, upstream)
    # The kernel sends all of a tunnel's flows one way, and may choose another after each change.
    links = uplinks if has_vxlan else uplinks[:1]
    return Layout(plan.graph, sender, [upstream], links, has_vxlan=has_vxlan)


def ring() -> Layout:
    graph = nx.cycle_graph(5)
    graph.add_edge(0, 5)
    return Layout(graph, 2, [5], [(1, 0)])


def edge(only_session_fails: bool) -> Layout:
    return Layout(nx.star_graph(2), 0, [1, 2], [(0, 1)], only_session_fails)


LAYOUTS: dict[str, Callable[[], Layout]] = {
    "two tiers": lambda: clos(1, 4),
    "three tiers": lambda: clos(2, 1),
    "ring": ring,
    "edge, session": lambda: edge(True),
    "edge, cable": lambda: edge(False),
    "EVPN": lambda: clos(1, 2, has_vxlan=True),
}
