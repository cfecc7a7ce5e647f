"""What a trial is and what it yields, whoever runs it."""

import random
from collections import Counter
from dataclasses import dataclass, field

import networkx as nx

from ..base.numbering import asn_in
from .tuning import Tuning

# In the simulator's order. Each has its line under `router bgp`, and may imply another.
MECHANISMS = {
    "rcn": "neighbor {neighbor} rcn",
    "notices": "neighbor {neighbor} rcn notices",
    "assertions": "bgp rcn assertions",
    "failure-withdrawals": "neighbor {neighbor} failure-withdrawals",
    "ghost-flushing": "bgp rcn ghost-flushing",
    "batching": "bgp rcn batching",
    "dynamic-mrai": "bgp rcn mrai dynamic",
    "degree-mrai": "bgp rcn mrai degree",
    "fast-reroute": "bgp rcn fast-reroute",
}
IMPLIED = {"notices": "rcn", "failure-withdrawals": "assertions"}

AsPath = list[int]


@dataclass(frozen=True)
class Timing:
    """In seconds. The defaults are bgpd's, and only the simulator can change any but MRAI."""

    mrai: float = 0
    jitter: float = 0
    link_delay: float = 0.0001
    processing: tuple[float, float] = (0.00005, 0.0001)
    selection_wait: float = 0.05
    detection: float = 0.01  # as measured when a bgpd with 15 neighbours is killed
    paced_withdrawals: bool = True


@dataclass(frozen=True)
class Event:
    """If nothing fails, the first origin withdraws its prefix."""

    links: tuple[tuple[int, int], ...] = ()
    routers: tuple[int, ...] = ()

    @property
    def is_withdrawal(self) -> bool:
        return not (self.links or self.routers)


@dataclass(frozen=True, eq=False)
class Setup:
    graph: nx.Graph
    event: Event = Event()
    origins: tuple[int, ...] = (0,)  # of a prefix each
    timing: Timing = Timing()
    valley_free: bool = False
    loop_detection: bool = False
    tuning: Tuning = field(default_factory=Tuning)
    # These concern the first origin's prefix.
    watched: tuple[int, ...] = ()
    ping_sources: tuple[int, ...] = ()
    ping_interval: float = 0.01


@dataclass(frozen=True)
class Variant:
    mechanisms: tuple[str, ...] = ()
    percent: float = 100  # of the ASes
    largest_first: bool = False
    knows_links_of_as: bool = False  # for degree MRAI, in the simulator

    @property
    def family(self) -> str:
        return "+".join(self.mechanisms) or "stock"

    @property
    def name(self) -> str:
        return self.family + f" on {self.percent:g}%" * (self.percent < 100)

    def uses(self, mechanism: str) -> bool:
        return any(mechanism in (each, IMPLIED.get(each)) for each in self.mechanisms)


STOCK = Variant()


@dataclass(frozen=True)
class Trial:
    setup: Setup
    variant: Variant
    seed: int

    def deployed(self) -> set[int]:
        """Whole ASes. With one seed, a larger share includes every smaller one."""
        graph = self.setup.graph
        if not self.variant.mechanisms or self.variant.percent == 100:
            return set(graph if self.variant.mechanisms else ())
        links: Counter[int] = Counter()
        for router, degree in graph.degree:
            links[asn_in(graph, router)] += degree
        order = random.Random(self.seed).sample(sorted(links), len(links))
        if self.variant.largest_first:
            order.sort(key=lambda asn: -links[asn])
        chosen = set(order[: round(len(order) * self.variant.percent / 100)])
        return {router for router in graph if asn_in(graph, router) in chosen}


@dataclass(frozen=True)
class Result:
    seconds: float  # from the event to the last UPDATE
    updates: int  # with routes in them
    other_messages: int  # notices, probes and queries
    pings_lost: int
    routers_reached: int  # by the first prefix, before the event
    digest: int  # of every path on every router, at the end
    # For the watched routers: the path that each ends with, and when it sent which.
    best: list[AsPath | None]
    said: list[tuple[float, int, AsPath | None]]
