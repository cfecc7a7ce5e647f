"""Runs a trial on the simulator, whose side of this is lab/sim/scenario.cpp and main.cpp."""

import json
import subprocess
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

import networkx as nx

from ..base.numbering import asn_in
from ..base.places import SIMULATOR
from ..base.waiting import LabError
from .trial import MECHANISMS, Result, Setup, Trial
from .tuning import SETTINGS

CUSTOMER, PEER, PROVIDER = range(3)
# A large network's time goes into waiting for memory.
HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}


@lru_cache(maxsize=16)
def _links(graph: nx.Graph) -> str:
    """The lower number is the end that prepends."""
    lines = []
    for a, b, link in graph.edges(data=True):
        near, far = sorted((a, b))
        far_is = {near: CUSTOMER, far: PROVIDER, None: PEER}[link.get("provider")]
        lines.append(f"link {near} {far} {far_is} {link.get('prepends', 0)}")
    return "\n".join(lines)


def _links_of_each_as(graph: nx.Graph) -> Iterator[str]:
    ends = ((asn_in(graph, a), asn_in(graph, b)) for a, b in graph.edges)
    links = Counter(asn for pair in ends if pair[0] != pair[1] for asn in pair)
    return (f"links-of-as {router} {links[asn_in(graph, router)]}" for router in graph)


def _settings(setup: Setup) -> Iterator[str]:
    timing = setup.timing
    yield f"policy {setup.valley_free:d} {setup.loop_detection:d}"
    yield f"mrai {timing.mrai} {timing.jitter} {timing.paced_withdrawals:d}"
    delays = timing.link_delay, *timing.processing, timing.selection_wait, timing.detection
    yield " ".join(["delays", *map(str, delays)])
    yield f"ping-interval {setup.ping_interval}"
    for name, values in setup.tuning.changed.items():
        yield from (f"{'/'.join(leaf.path)} {value}" for leaf, value in zip(SETTINGS[name], values))


def _scenario(trial: Trial) -> Iterator[str]:
    setup, graph, deployed = trial.setup, trial.setup.graph, trial.deployed()
    ours = " ".join(f"{trial.variant.uses(each):d}" for each in MECHANISMS)
    stock = " ".join("0" * len(MECHANISMS))
    yield f"seed {trial.seed}"
    yield from _settings(setup)
    for router in range(len(graph)):
        yield f"router {asn_in(graph, router)} {ours if router in deployed else stock}"
    yield _links(graph)
    if trial.variant.knows_links_of_as:
        yield from _links_of_each_as(graph)
    yield from (f"origin {router}" for router in setup.origins)
    yield from (f"watch {router}" for router in setup.watched)
    yield from (f"ping {router}" for router in setup.ping_sources)

    yield from (f"fail-router {router}" for router in setup.event.routers)
    for link in setup.event.links:
        yield f"fail-link {next(n for n, ends in enumerate(graph.edges) if {*link} == {*ends})}"
    if setup.event.is_withdrawal:
        yield "withdraw 0"


def run(trial: Trial) -> Result:
    scenario = "\n".join(_scenario(trial))
    done = subprocess.run(
        [SIMULATOR], input=scenario, capture_output=True, text=True, env=HUGE_PAGES
    )
    if done.returncode:
        reason = done.stderr.strip() or f"it ended with status {done.returncode}; out of memory?"
        raise LabError(f"the simulation of {trial.variant.name}, seed {trial.seed}: {reason}")
    return Result(**json.loads(done.stdout))
