"""Runs a trial on the simulator, whose side of this is lab/sim/scenario.cpp and main.cpp."""

import json
import math
import subprocess
from collections import Counter
from collections.abc import Iterator
from dataclasses import astuple, replace
from functools import lru_cache
from itertools import islice

import networkx as nx

from ..base.numbering import asn_in
from ..base.places import SIMULATOR
from ..base.waiting import LabError
from ..graphs.limits import MOST_MEMORY
from ..graphs.topology import multipath_of
from ..traffic.proving import PER_PATH
from .trial import MECHANISMS, Outage, Result, Setup, Trial
from .tuning import SETTINGS

CUSTOMER, PEER, PROVIDER = range(3)
# A large network's time goes into waiting for memory.
HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
# A table is simulated as about so many prefixes, each of which stands for a block of it.
BLOCKS = 16
WITHDRAWN_PER_UPDATE = 1000


def blocks(setup: Setup) -> list[list[int]]:
    """For each origin, their sizes."""
    found, total = [], setup.prefixes
    for origin in setup.origins:
        count = min(math.ceil(origin.count / PER_PATH), max(1, BLOCKS * origin.count // total))
        found.append([(origin.count + index) // count for index in range(count)])
    return found


@lru_cache(maxsize=16)
def _links(graph: nx.Graph) -> str:
    """The lower number is the end that prepends."""
    lines = []
    for a, b, link in graph.edges(data=True):
        near, far = sorted((a, b))
        far_is = {near: CUSTOMER, far: PROVIDER, None: PEER}[link.get("provider")]
        clients = link.get("clients", ())
        flags = f"{far in clients:d} {near in clients:d} {link.get('routed', False):d}"
        line = f"link {near} {far} {far_is} {link.get('prepends', 0)} {flags}"
        lines += [line] * link.get("lanes", 1)
    return "\n".join(lines)


def _number_of(graph: nx.Graph, link: tuple[int, int]) -> int:
    number = 0
    for *ends, lanes in graph.edges(data="lanes", default=1):
        if {*ends} == {*link}:
            break
        number += lanes
    return number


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
    yield " ".join(["machine", *map(str, astuple(setup.machine)[:-2])])
    yield f"zebra {setup.has_kernels and setup.machine.install > 0:d}"
    yield "reflectors-forward 1"
    yield f"ping-interval {setup.ping_interval}"
    for name, values in setup.tuning.changed.items():
        yield from (f"{'/'.join(leaf.path)} {value}" for leaf, value in zip(SETTINGS[name], values))


def _routers(trial: Trial) -> Iterator[str]:
    graph, deployed = trial.setup.graph, trial.deployed()
    ours = " ".join(f"{trial.variant.uses(each):d}" for each in MECHANISMS)
    stock = " ".join("0" * len(MECHANISMS))
    for router in range(len(graph)):
        yield f"router {asn_in(graph, router)} {ours if router in deployed else stock}"
        if {"multipath", "mrai"} & graph.nodes[router].keys():
            multipath = " ".join(f"{each:d}" for each in astuple(multipath_of(graph, router)))
            yield f"configure {router} {multipath} {graph.nodes[router].get('mrai', 0)}"


def _prefixes(setup: Setup) -> Iterator[str]:
    """With the withdrawal, if that is the event."""
    prefix = site = 0
    for index, (origin, sizes) in enumerate(zip(setup.origins, blocks(setup))):
        is_withdrawn = setup.event.is_withdrawal and index == 0
        for size in sizes:
            yield f"origin {origin.routers[0]} {size}"
            yield from [f"withdraw {prefix}"] * is_withdrawn
            for router in origin.routers[1:]:
                yield f"site {prefix} {router}"
                yield from [f"withdraw-site {site}"] * is_withdrawn
                site += 1
            prefix += 1


def _scenario(trial: Trial) -> Iterator[str]:
    setup, graph = trial.setup, trial.setup.graph
    yield f"seed {trial.seed}"
    yield from _settings(setup)
    yield from _routers(trial)
    yield _links(graph)
    if trial.variant.knows_links_of_as:
        yield from _links_of_each_as(graph)
    yield from _prefixes(setup)
    yield from (f"watch {router}" for router in setup.watched)
    yield from (f"ping {router}" for router in setup.ping_sources)
    yield from (f"send {router}" for router in setup.senders)
    yield from (f"fail-router {router}" for router in setup.event.routers)
    yield from (f"fail-link {_number_of(graph, link)}" for link in setup.event.links)


def _by_origin(setup: Setup, outages: Iterator[Outage]) -> Iterator[Outage]:
    for sizes in blocks(setup)[: setup.destinations] if setup.senders else ():
        own = list(islice(outages, len(sizes)))
        worst = max(own, key=lambda each: each.worst)
        yield replace(worst, total=sum(each.total for each in own) / len(own))


def _updates(setup: Setup, simulated: int, announced: int, withdrawn: int) -> int:
    """A block's first prefix was counted, and others need UPDATEs once they fill some."""
    largest = max(size for sizes in blocks(setup) for size in sizes)
    further = announced // PER_PATH * (largest > PER_PATH) + withdrawn // WITHDRAWN_PER_UPDATE
    return simulated + further


def run(trial: Trial) -> Result:
    setup, scenario = trial.setup, "\n".join(_scenario(trial))
    capped = ["/bin/sh", "-c", f'ulimit -S -d {MOST_MEMORY >> 10} 2>&-; exec "$0"', str(SIMULATOR)]
    done = subprocess.run(capped, input=scenario, capture_output=True, text=True, env=HUGE_PAGES)
    if done.returncode:
        reason = done.stderr.strip() or f"it ended with status {done.returncode}; out of memory?"
        raise LabError(f"the simulation of {trial.variant.name}, seed {trial.seed}: {reason}")
    found = json.loads(done.stdout)
    further = found.pop("further_announced"), found.pop("further_withdrawn")
    found["updates"] = _updates(setup, found["updates"], *further)
    is_direct = setup.event.is_withdrawal or not setup.has_kernels
    reaction = setup.machine.reaction if is_direct else setup.machine.reaction_through_zebra
    found["seconds"] += reaction * (found["seconds"] > 0)
    found["outages"] = list(_by_origin(setup, (Outage(**each) for each in found["outages"])))
    return Result(**found)
