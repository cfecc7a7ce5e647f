"""What a trial is and what it yields, whoever runs it."""

import random
from collections import Counter
from collections.abc import Iterable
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
    "link-protection": "bgp rcn fast-reroute link-protection",
}
IMPLIED = {"notices": "rcn", "failure-withdrawals": "assertions", "link-protection": "fast-reroute"}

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
class Machine:
    """What the simulator charges beyond Timing, in seconds. By default, nothing."""

    cores: int = 0  # that all routers share; with none, each has its own
    send: float = 0  # for an UPDATE
    install: float = 0  # for a route that changes alone
    kernel_delay: float = 0  # which hides a failure from bgpd, and bgpd's answer from the traffic
    # For each further prefix of a table.
    receive_each: float = 0
    select_each: float = 0
    install_each: float = 0
    protect_each: float = 0  # what notices or fast reroute add to a selection
    # From the event to bgpd's knowing of it.
    reaction: float = 0
    reaction_through_zebra: float = 0


# Fitted to `run` by `tools/benchmark calibration`.
CALIBRATED = Machine(2, 30e-6, 150e-6, 6e-3, 1.5e-6, 5e-6, 22e-6, 6e-6, 1.2e-3, 4e-3)


@dataclass(frozen=True)
class Origin:
    """Prefixes that the same routers originate. The lab makes up those that have no name."""

    routers: tuple[int, ...]
    count: int = 1
    prefixes: tuple[str, ...] = ()


def one_prefix_each(routers: Iterable[int]) -> tuple[Origin, ...]:
    return tuple(Origin((router,)) for router in routers)


@dataclass(frozen=True)
class Event:
    """If nothing fails, the first origin withdraws its prefixes."""

    links: tuple[tuple[int, int], ...] = ()
    routers: tuple[int, ...] = ()

    @property
    def is_withdrawal(self) -> bool:
        return not (self.links or self.routers)


@dataclass(frozen=True, eq=False)
class Setup:
    graph: nx.Graph
    event: Event = Event()
    origins: tuple[Origin, ...] = one_prefix_each([0])
    timing: Timing = Timing()
    valley_free: bool = False
    loop_detection: bool = False
    tuning: Tuning = field(default_factory=Tuning)
    machine: Machine = Machine()
    # They send traffic to this many of the origins, from the first.
    senders: tuple[int, ...] = ()
    destinations: int = 1
    # These concern the first origin's prefix.
    watched: tuple[int, ...] = ()
    ping_sources: tuple[int, ...] = ()
    ping_interval: float = 0.01

    @property
    def origin(self) -> int:
        return self.origins[0].routers[0]

    @property
    def prefixes(self) -> int:
        return sum(each.count for each in self.origins)

    @property
    def has_kernels(self) -> bool:
        """Otherwise each router is a lone bgpd, with one address."""
        links = self.graph.edges.values()
        return bool(
            self.senders
            or self.ping_sources
            or any(each.count > 1 or each.prefixes for each in self.origins)
            or any(each.get("lanes", 1) > 1 or each.get("routed") for each in links)
            or any("settings" in each for each in links)
        )

    def mrai_of(self, router: int) -> float:
        return float(max(self.timing.mrai, self.graph.nodes[router].get("mrai", 0)))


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
        able = {router for router, is_foreign in graph.nodes(data="is_foreign") if not is_foreign}
        if not self.variant.mechanisms or self.variant.percent == 100:
            return able if self.variant.mechanisms else set()
        links: Counter[int] = Counter()
        for router, degree in graph.degree:
            links[asn_in(graph, router)] += degree
        order = random.Random(self.seed).sample(sorted(links), len(links))
        if self.variant.largest_first:
            order.sort(key=lambda asn: -links[asn])
        chosen = set(order[: round(len(order) * self.variant.percent / 100)])
        return {router for router in able if asn_in(graph, router) in chosen}


@dataclass(frozen=True)
class Outage:
    """Of the traffic to one origin's prefixes, in seconds."""

    worst: float
    worst_sender: int
    total: float  # over the senders, for an average prefix
    senders: int  # that reach them before and after
    cut_off: list[int]  # that reach them only before


@dataclass(frozen=True)
class Result:
    seconds: float  # from the event to the last UPDATE
    updates: int  # with routes in them
    other_messages: int  # notices, probes and queries
    pings_lost: int
    unreached: list[int]  # by the first prefix, before the event
    digest: int  # of every path on every router, at the end
    # For the watched routers: the path that each ends with, and when it sent which.
    best: list[AsPath | None]
    said: list[tuple[float, int, AsPath | None]]
    outages: list[Outage]  # for each destination, if there are senders
