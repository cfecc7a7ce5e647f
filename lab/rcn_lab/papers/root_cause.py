"""Pei, Azuma, Massey and Zhang: withdrawals and a failover, section 5."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from ..graphs import topology
from ..study.trial import STOCK, Event, Setup, Trial, Variant, one_prefix_each
from ..study.tuning import Tuning
from .reproduction import Reproduction, Row, Sweep, internet_like, textbook

VARIANTS = {
    "stock": STOCK,
    "RCN": Variant(("rcn",)),
    "assertions": Variant(("failure-withdrawals",)),
    "ghost flushing": Variant(("ghost-flushing",)),
}
SIZES = 4, 8, 16, 32
Trials = Iterator[tuple[str, float, Trial]]


def _setup(graph: nx.Graph, **named: Any) -> Setup:
    # The paper's marks never expire.
    tuning = Tuning.parse("hold-time 3600", "assertions hold-time 3600")
    timing = textbook(30, 0.002, (0.1, 0.5))
    return Setup(graph, **named, timing=timing, loop_detection=True, tuning=tuning)


def _trials(size: int, runs: list[tuple[Setup, int]]) -> Trials:
    for name, variant in VARIANTS.items():
        yield from ((name, size, Trial(setup, variant, seed)) for setup, seed in runs)


def _cliques(runs: int) -> Trials:
    for size in SIZES:
        setup = _setup(topology.clique(size))
        yield from _trials(size, [(setup, seed) for seed in range(min(runs, 100))])


def _internet(runs: int) -> Trials:
    """Every AS of each graph is the origin in turn, with five seeds."""
    for size, count in (14, 8), (28, 4), (55, 2), (110, 1):
        graphs = [internet_like(size, seed) for seed in range(count)]
        setups = [
            _setup(graph, origins=one_prefix_each([origin]))
            for origin in range(size)
            for graph in graphs
        ]
        yield from _trials(size, [(setup, seed) for seed, setup in enumerate(setups * 5)][:runs])


def _bcliques(runs: int) -> Trials:
    for size in SIZES:
        event, sources = Event(links=((0, size),)), tuple(range(1, 2 * size))
        setup = _setup(topology.bclique(size), event=event, ping_sources=sources, ping_interval=1)
        yield from _trials(size, [(setup, seed) for seed in range(min(runs, 100))])


def reproduce(runs: int) -> Reproduction:
    paper = Reproduction(
        'Pei, Azuma, Massey and Zhang, "BGP-RCN: improving BGP convergence through root cause'
        ' notification"',
        "MRAI 30 s with jitter, links of 2 ms, 0.1 to 0.5 s for each message, and sender-side loop"
        " detection. Power-law graphs stand in for those cut from routing tables.",
    )
    clique = Sweep("Clique", "Size", _cliques(runs))
    internet = Sweep("Internet-like", "ASes", _internet(runs))
    bclique = Sweep("B-clique failover", "Size", _bcliques(runs))
    for sweep, size, figure, stock, rcn in (
        (clique, 32, "seconds", 662.1, 0.5),
        (internet, 110, "seconds", 648.4, 1.3),
        (bclique, 32, "seconds", 720, 11.3),
        (clique, 32, "updates", 20_533, 961),
        (internet, 110, "updates", 15_387, 463),
        (bclique, 32, "updates", 22_211, 1955),
        (bclique, 32, "pings_lost", 23_730, 438),
    ):
        sweep.compare(paper, size, figure, {"stock": stock, "RCN": rcn})
    for sweep, size in (clique, 32), (internet, 110), (bclique, 32):
        queries = sweep.mean("RCN", size, "other_messages")
        paper.rows.append(Row(f"{sweep.title}, {size}, RCN: queries", None, queries))
    return paper
