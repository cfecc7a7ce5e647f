"""Who originates what in a study, and who sends traffic."""

import random
from argparse import Namespace
from collections import defaultdict
from dataclasses import replace

import networkx as nx

from ..graphs import topology
from .trial import Event, Origin, one_prefix_each

SENDERS = 8


def spread(routers: list[int], most: int) -> tuple[int, ...]:
    """Evenly, with the first and the last."""
    if len(routers) <= most:
        return tuple(routers)
    return tuple(routers[index * (len(routers) - 1) // (most - 1)] for index in range(most))


def declared(graph: nx.Graph) -> list[Origin]:
    """By the configurations, whose prefixes keep their names, or by the generator."""
    routers_of, prefixes_of = defaultdict(list), defaultdict(list)
    for router, prefixes in graph.nodes(data="prefixes"):
        for prefix in prefixes if prefixes and graph.degree[router] else ():
            routers_of[prefix].append(router)
    for prefix, routers in routers_of.items():
        prefixes_of[tuple(routers)].append(prefix)
    return [
        Origin(routers, len(prefixes), tuple(prefixes) * ("networks" in graph.nodes[routers[0]]))
        for routers, prefixes in prefixes_of.items()
    ]


def _others(graph: nx.Graph, first: int, options: Namespace) -> list[Origin]:
    """One for each AS, in no order."""
    each = options.routers_per_as
    routers = [n for n in range(0, len(graph), each) if n // each != first // each]
    count = min(max(options.origins or 0, 1) - 1, len(routers))
    return list(one_prefix_each(random.Random(0).sample(routers, count)))


def choose(
    graph: nx.Graph, first: int, options: Namespace, table_at_first: bool
) -> tuple[tuple[Origin, ...], int]:
    """And how many of them, from the first, share the table."""
    known = declared(graph)
    own = next((each for each in known if first in each.routers), Origin((first,)))
    others = [each for each in known if each != own] if known else _others(graph, first, options)
    own = replace(own, routers=(first, *(n for n in own.routers if n != first)))
    sharing = min(options.origins or 1, 1 + len(others))
    # A configuration's own prefixes are there in any case.
    origins = [own, *(each for n, each in enumerate(others, 1) if n < sharing or each.prefixes)]
    if table_at_first:
        sharing = 1
    for index, origin in enumerate(origins[:sharing]):
        share = ((options.prefixes or 0) + sharing - 1 - index) // sharing
        origins[index] = replace(origin, count=max(origin.count, share))
    return tuple(origins), sharing


def edge_routers(graph: nx.Graph) -> list[int]:
    """Traffic begins where prefixes are. With few such routers, it may begin anywhere."""
    known = declared(graph)
    routers = sorted({router for origin in known for router in origin.routers})
    return routers if len(known) > 1 else [router for router in graph if graph.degree[router]]


def senders(graph: nx.Graph, event: Event, origins: tuple[Origin, ...]) -> tuple[int, ...]:
    """A few, with those next to the failure among them."""
    wanted = set(edge_routers(graph)) - set(event.routers)
    wanted -= set(origins[0].routers) if len(origins) == 1 else set()
    ends = [n for link in event.links for n in link] + [n for r in event.routers for n in graph[r]]
    near = [router for router in dict.fromkeys(ends) if router in wanted][: SENDERS // 2]
    by_distance = topology.nearest(graph, origins[0].routers[0], len(graph))
    others = [router for router in by_distance if router in wanted and router not in near]
    return *near, *spread(others, SENDERS - len(near))
