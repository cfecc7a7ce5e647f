"""Ray and Shannigrahi: links and routers fail in four small graphs, section 6."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import networkx as nx

from ..output.charts import Panel
from ..study.trial import STOCK, Event, Setup, Trial, Variant, one_prefix_each
from .reproduction import Reproduction, Row, Sweep, textbook

VARIANTS = {"stock": STOCK, "notices": Variant(("notices",))}
SIZES = 6, 8, 10, 12
FAILURES_EACH = 4


def _setups() -> Iterator[Setup]:
    """In each graph two routers fail, and then two links."""
    for size in SIZES:
        graph, chance = nx.connected_watts_strogatz_graph(size, 4, 0.5, seed=1), random.Random(1)
        events = [Event(routers=(router,)) for router in chance.sample(sorted(graph), 2)]
        events += [Event(links=(link,)) for link in chance.sample(sorted(graph.edges), 2)]
        timing = textbook(0, 0.001, (0.001, 0.001))
        yield from (
            Setup(graph, e, one_prefix_each(graph), timing, loop_detection=True) for e in events
        )


def _sessions_affected(graph: nx.Graph, link: tuple[int, int]) -> int:
    """The other sessions on which a route across the link had been sent, in either direction."""
    sessions = set()
    for origin in graph:
        for router in graph:
            path = min(nx.all_shortest_paths(graph, router, origin))
            if {*link} in ({*hop} for hop in pairwise(path)):
                sessions |= {frozenset((router, to)) for to in graph[router] if to not in path}
    return len(sessions)


@dataclass(frozen=True)
class Case:
    """A failure, and all the messages that it took."""

    setup: Setup
    stock: int
    updates: int
    others: int

    def saved(self, messages: int) -> float:
        return 100 * (1 - messages / self.stock)

    def extra_a_session(self) -> float:
        sessions = _sessions_affected(self.setup.graph, *self.setup.event.links)
        return (self.updates + self.others - self.stock) / sessions


def cases() -> list[Case]:
    setups = list(_setups())
    trials = [
        (name, number, Trial(setup, variant, 1))
        for number, setup in enumerate(setups)
        for name, variant in VARIANTS.items()
    ]
    results = Sweep("Four graphs", "Failure", trials).results
    pairs = ([results[name, number][0] for name in VARIANTS] for number in range(len(setups)))
    return [
        Case(setup, stock.updates, ours.updates, ours.other_messages)
        for setup, (stock, ours) in zip(setups, pairs)
    ]


def reproduce(runs: int) -> Reproduction:
    """One run is all: nothing in it is random."""
    failures = cases()
    savings = {
        "UPDATEs": [each.saved(each.updates) for each in failures],
        "all messages": [each.saved(each.updates + each.others) for each in failures],
    }
    of_routers = [
        p for p, each in zip(savings["all messages"], failures) if each.setup.event.routers
    ]
    extra = [each.extra_a_session() for each in failures if each.setup.event.links]
    return Reproduction(
        'Ray and Shannigrahi, "Fast BGP Convergence Following Link/Router Failure"',
        "Every router originates a prefix, with no MRAI and with sender-side loop detection. Random"
        " graphs of 6, 8, 10 and 12 routers with four links each stand in for the paper's. In each,"
        " two routers and two links fail, one at a time.",
        [
            Row(f"Percent of {what} saved, {end}", theirs, ours)
            for what, percents in savings.items()
            for end, theirs, ours in (
                ("least", 20, min(percents)),
                ("median", 68, median(percents)),
                ("most", 98.7, max(percents)),
            )
        ]
        + [
            Row("A router fails: percent of all messages saved, least", 20, min(of_routers)),
            Row("A link fails: more messages for each affected session, most", None, max(extra)),
        ],
        [
            Panel(
                title,
                "Routers",
                "Percent saved",
                {
                    what: [
                        (size, sum(percents[FAILURES_EACH * index + first :][:2]) / 2)
                        for index, size in enumerate(SIZES)
                    ]
                    for what, percents in savings.items()
                },
            )
            for title, first in (("A router fails", 0), ("A link fails", 2))
        ],
    )
