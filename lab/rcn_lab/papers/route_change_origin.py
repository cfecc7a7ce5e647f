"""Luo, Xie, Hao and Li: the origin withdraws, section IV."""

import random
from collections.abc import Iterator

import networkx as nx

from ..graphs import topology
from ..study.trial import STOCK, Setup, Trial, Variant, one_prefix_each
from ..study.tuning import Tuning
from .reproduction import Reproduction, Row, Sweep, textbook

VARIANTS = {"stock": STOCK, "RCN": Variant(("rcn",))}
SIZES = 70, 100, 150, 200


def _trials(graph: nx.Graph, link_delay: float, runs: int) -> Iterator[tuple[str, float, Trial]]:
    timing, tuning = textbook(30, link_delay, (0.1, 1.0)), Tuning.parse("hold-time 3600")
    for seed in range(min(runs, 1000)):
        origins = one_prefix_each([random.Random(seed).randrange(len(graph))])
        setup = Setup(graph, origins=origins, timing=timing, loop_detection=True, tuning=tuning)
        yield from ((name, len(graph), Trial(setup, each, seed)) for name, each in VARIANTS.items())


def reproduce(runs: int) -> Reproduction:
    paper = Reproduction(
        'Luo, Xie, Hao and Li, "An Approach to Accelerate Convergence for Path Vector Protocol"',
        "MRAI 30 s with jitter, links of 300 ms in the clique and 50 ms elsewhere, 0.1 to 1 s for"
        " each message, and sender-side loop detection. Power-law graphs with the paper's numbers"
        " of links stand in for BRITE's.",
    )
    clique = Sweep("Clique", "Size", _trials(topology.clique(10), 0.3, runs))
    clique.compare(paper, 10, "updates", {"RCN": 81}, drawn=False)
    clique.compare(paper, 10, "seconds", {}, drawn=False)

    graphs = [nx.barabasi_albert_graph(size, 2, 1, topology.clique(3)) for size in SIZES]
    trials = (trial for graph in graphs for trial in _trials(graph, 0.05, runs))
    sweep = Sweep("Power law", "ASes", trials)
    bounds = [(len(graph), 2 * graph.number_of_edges() - len(graph) + 1) for graph in graphs]
    for size, bound in bounds:
        ours = sweep.mean("RCN", size, "updates")
        paper.rows.append(Row(f"Power law, {size}, RCN: UPDATEs", bound, ours))
    paper.panels.extend([sweep.panel("updates", {"RCN": list(bounds)}), sweep.panel("seconds")])
    return paper
