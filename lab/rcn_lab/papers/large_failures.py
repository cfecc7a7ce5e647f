"""Sahoo, Kant and Mohapatra: all routers in an area fail, sections III and V."""

import math
import random
from collections.abc import Iterator

import networkx as nx

from ..graphs import topology
from ..study.trial import STOCK, Event, Setup, Trial, Variant, one_prefix_each
from ..study.tuning import Tuning
from .reproduction import Reproduction, Row, Sweep, textbook

ASES, GRAPHS = 120, 20
PERCENTS = 1, 2.5, 5, 10
DEFAULTS = "dynamic, our defaults"
# With its fixed MRAI.
VARIANTS = {
    "MRAI 0.25 s": (STOCK, 0.25),
    "MRAI 0.625 s": (STOCK, 0.625),
    "MRAI 2 s": (STOCK, 2.0),
    "degree": (Variant(("degree-mrai",)), 0.0),
    "degree of the AS": (Variant(("degree-mrai",), knows_links_of_as=True), 0.0),
    "dynamic": (Variant(("dynamic-mrai",)), 0.0),
    DEFAULTS: (Variant(("dynamic-mrai",)), 0.0),
    "batching": (Variant(("batching",)), 0.25),
}
TUNING = Tuning.parse("mrai dynamic levels 250 625 2000", "mrai dynamic thresholds 50 650")


def _network(seed: int, largest_as: int) -> tuple[nx.Graph, tuple[int, ...], list[int]]:
    """The routers, one origin in each AS, and all routers by distance from the map's centre."""
    chance = random.Random(seed)
    # Falls with the exponent -1.9 up to 40; the first weight makes the mean 3.67.
    weights = [0.54, *(degree**-1.9 for degree in range(2, 41))]
    degrees = sorted(chance.choices(range(1, 41), weights, k=ASES), reverse=True)
    sizes = [math.ceil(largest_as / rank) for rank in range(1, ASES + 1)]
    distances = []
    for size in sizes:
        side = math.sqrt(size / largest_as)
        corner = [chance.uniform(0, 1 - side) for _ in "xy"]
        places = ([start + chance.uniform(0, side) for start in corner] for _ in range(size))
        distances += [math.dist(place, (0.5, 0.5)) for place in places]
    graph = topology.with_routers(topology.with_degrees(degrees, seed), sizes)
    origins = tuple(sum(sizes[:index]) for index in range(ASES))
    return graph, origins, sorted(graph, key=distances.__getitem__)


def _trials(runs: int, largest_as: int) -> Iterator[tuple[str, float, Trial]]:
    for seed in range(min(runs, GRAPHS)):
        graph, origins, by_distance = _network(seed, largest_as)
        for name, (variant, mrai) in VARIANTS.items():
            for percent in PERCENTS:
                event = Event(routers=tuple(by_distance[: round(len(graph) * percent / 100)]))
                timing = textbook(mrai, 0.0025, (0.001, 0.03))
                setup = Setup(
                    graph,
                    event,
                    one_prefix_each(origins),
                    timing,
                    tuning=Tuning() if name == DEFAULTS else TUNING,
                )
                yield name, percent, Trial(setup, variant, seed)


def reproduce(runs: int) -> Reproduction:
    sweeps = [
        Sweep(title, "Percent of the routers that fail", _trials(runs, largest_as))
        for title, largest_as in (("Up to 100 routers an AS", 100), ("One router an AS", 1))
    ]
    return Reproduction(
        'Sahoo, Kant and Mohapatra, "BGP convergence delay under large-scale failures:'
        ' characterization and solutions"',
        "120 ASes, each an iBGP mesh with one prefix, and links of 2.5 ms. The paper gives no"
        " processing time; 1 to 30 ms for each route stands in. Its results are curves, and its"
        " text gives only their order.",
        [
            Row(
                f"{each.title}, {percent:g}%, {name}: seconds",
                None,
                each.mean(name, percent, "seconds"),
            )
            for each in sweeps
            for percent in PERCENTS
            for name in VARIANTS
        ],
        [each.panel(figure) for each in sweeps for figure in ("seconds", "updates")],
    )
