"""Pei, Zhao, Wang, Massey, Mankin, Wu and Zhang: a stub's route fails, section VI-B."""

import random
from collections.abc import Iterator

import networkx as nx

from ..study.trial import STOCK, Event, Setup, Trial, Variant
from ..study.tuning import Tuning
from .reproduction import Reproduction, Sweep, internet_like, textbook

VARIANTS = {"stock": STOCK, "assertions": Variant(("failure-withdrawals",))}
GRAPHS, ORIGINS_EACH = 5, 3


def _setup(size: int, run: int, has_backup: bool) -> Setup:
    """The origin is a stub. Its backup route is prepended 30 times."""
    graph = nx.relabel_nodes(internet_like(size - 1, run % GRAPHS), lambda node: node + 1)
    primary, backup = random.Random(run).sample(sorted(graph), 2)
    graph.add_edge(0, primary)
    if has_backup:
        graph.add_edge(0, backup, prepends=30)
    return Setup(
        graph,
        Event(links=((0, primary),) * has_backup),
        timing=textbook(30, 0.01, (0.01, 0.05)),
        tuning=Tuning.parse("assertions hold-time 3600"),  # the paper's marks never expire
    )


def _trials(runs: int, has_backup: bool) -> Iterator[tuple[str, float, Trial]]:
    for size in range(10, 61, 5):
        for run in range(min(runs, GRAPHS * ORIGINS_EACH)):
            setup = _setup(size, run, has_backup)
            yield from ((name, size, Trial(setup, each, run)) for name, each in VARIANTS.items())


def reproduce(runs: int) -> Reproduction:
    paper = Reproduction(
        'Pei, Zhao, Wang, Massey, Mankin, Wu and Zhang, "Improving BGP convergence through'
        ' consistency assertions"',
        "MRAI 30 s with jitter, links of 10 ms, and 10 to 50 ms for each message. Withdrawals count"
        " as failures. Power-law graphs stand in for those cut from routing tables.",
    )
    failure = Sweep("Failure", "ASes", _trials(runs, has_backup=False))
    failover = Sweep("Failover", "ASes", _trials(runs, has_backup=True))
    for sweep, figure, stock, ours in (
        (failure, "seconds", 337.0, 19.5),
        (failover, "seconds", 471.2, 93.9),
        (failure, "updates", 3766, 1419),
        (failover, "updates", 4732, 2183),
    ):
        sweep.compare(paper, 60, figure, {"stock": stock, "assertions": ours})
    return paper
