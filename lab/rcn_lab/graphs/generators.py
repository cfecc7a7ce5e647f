"""Topologies by name, such as clique:16."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import networkx as nx

from ..base.waiting import LabError
from . import topology


@dataclass(frozen=True)
class Generator:
    usage: str
    least: tuple[int, ...]  # of each number that must be given
    size: Callable[..., tuple[int, int]]  # routers, and about how many links
    make: Callable[..., nx.Graph]
    last: int | None = None  # the default of one more number, which may be left out


def _fabric_size(leaves: int, spines: int, pods: int) -> tuple[int, int]:
    top = 2 * spines * (pods > 1)
    return pods * (leaves + spines) + top, pods * (leaves * spines + top)


GENERATORS = {
    "clique": Generator("clique:N", (2,), lambda n: (n, n * (n - 1) // 2), topology.clique),
    "bclique": Generator(
        "bclique:N", (2,), lambda n: (2 * n, n * (n + 1) // 2 + 1), topology.bclique
    ),
    "clos": Generator("clos:LEAVES,SPINES", (1, 1), lambda a, b: (a + b, a * b), topology.clos),
    "fabric": Generator("fabric:LEAVES,SPINES[,PODS]", (2, 1), _fabric_size, topology.fabric, 1),
    "backbone": Generator(
        "backbone:EDGES[,REFLECTORS]",
        (3,),
        lambda n, hubs: (2 * n + hubs, n + n * hubs + hubs * (hubs - 1) // 2),
        topology.backbone,
        2,
    ),
    "ring": Generator("ring:N", (3,), lambda n: (n, n), nx.cycle_graph),
    "powerlaw": Generator(
        "power-law:N[,SEED]", (3,), lambda n, _: (n, 2 * n - 4), topology.power_law, 1
    ),
    "skewed": Generator(
        "skewed:N[,SEED]", (10,), lambda n, _: (n, n * 11 // 6), topology.skewed, 1
    ),
}
USAGES = ", ".join(each.usage for each in GENERATORS.values())


def looks_like_one(spec: str) -> bool:
    """A file of that name comes first."""
    if Path(spec).exists():
        return False
    return re.fullmatch(r"[\w-]+:[^/]*", spec) is not None or _kind(spec) in GENERATORS


def _kind(spec: str) -> str:
    return re.sub("[-_]|degree$", "", spec.partition(":")[0].lower())


def _parsed(spec: str) -> tuple[Generator, list[int]]:
    generator = GENERATORS.get(_kind(spec))
    if generator is None:
        raise LabError(f"{spec} is no file, and none of {USAGES}")
    words, least = re.split("[,x:]", spec.partition(":")[2]), generator.least
    numbers = [int(word) for word in words if re.fullmatch("[0-9]{1,12}", word)]
    most = len(least) + (generator.last is not None)
    fits = len(least) <= len(numbers) == len(words) <= most
    bounds = *least, "SEED" not in generator.usage
    if not fits or any(number < bound for number, bound in zip(numbers, bounds)):
        raise LabError(f"{spec}: write {generator.usage}, with a size of at least {least[0]}")
    return generator, [*numbers, generator.last or 0][:most]


def size_of(spec: str) -> tuple[int, int]:
    """Without making it."""
    generator, numbers = _parsed(spec)
    return generator.size(*numbers)


def generate(spec: str) -> nx.Graph:
    generator, numbers = _parsed(spec)
    graph = generator.make(*numbers)
    for number, node in graph.nodes.items():
        node.setdefault("name", str(number))
    graph.graph["format"] = "generated"
    return graph
