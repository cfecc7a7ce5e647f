"""Ray and Shannigrahi: links and routers fail in four small graphs, section 6."""

import random
from collections.abc import Iterator
from statistics import median

import networkx as nx

from ..output.charts import Panel
from ..study.trial import STOCK, Event, Setup, Trial, Variant
from .reproduction import Reproduction, Row, Sweep, textbook

VARIANTS = {"stock": STOCK, "notices": Variant(("notices",))}
SIZES = 6, 8, 10, 12
FAILURES_EACH = 4


def _trials() -> Iterator[tuple[str, float, Trial]]:
    """Numbered from 1; in each graph two routers and then two links."""
    for index, size in enumerate(SIZES):
        graph, chance = nx.connected_watts_strogatz_graph(size, 4, 0.5, seed=1), random.Random(1)
        events = [Event(routers=(router,)) for router in chance.sample(sorted(graph), 2)]
        events += [Event(links=(link,)) for link in chance.sample(sorted(graph.edges), 2)]
        for number, event in enumerate(events, 1 + FAILURES_EACH * index):
            timing = textbook(0, 0.001, (0.001, 0.001))
            setup = Setup(graph, event, tuple(graph), timing, loop_detection=True)
            yield from ((name, number, Trial(setup, each, 1)) for name, each in VARIANTS.items())


def reproduce(runs: int) -> Reproduction:
    """One run is all: nothing in it is random."""
    sweep = Sweep("Four graphs", "Failure", _trials())
    numbers = range(1, 1 + FAILURES_EACH * len(SIZES))

    def saved(*figures: str) -> list[float]:
        def total(line: str, number: int) -> float:
            return sum(sweep.mean(line, number, figure) for figure in figures)

        return [100 * (1 - total("notices", n) / total("stock", n)) for n in numbers]

    savings = {"UPDATEs": saved("updates"), "all messages": saved("updates", "other_messages")}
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
        ],
        [
            Panel(
                title,
                "Routers",
                "Percent saved",
                {
                    what: [
                        (size, sum(percents[4 * index + first :][:2]) / 2)
                        for index, size in enumerate(SIZES)
                    ]
                    for what, percents in savings.items()
                },
            )
            for title, first in (("A router fails", 0), ("A link fails", 2))
        ],
    )
