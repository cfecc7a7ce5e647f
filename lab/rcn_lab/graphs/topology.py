"""Graphs of routers, numbered from 0. Router 0 is the origin."""

import random
from itertools import combinations, cycle

import networkx as nx

from ..base.numbering import asn_in


def clique(size: int) -> nx.Graph:
    return nx.complete_graph(size)


def bclique(size: int) -> nx.Graph:
    """A clique that reaches the origin by the link (0, size), and by a chain as backup."""
    graph = nx.disjoint_union(nx.path_graph(size), nx.complete_graph(size))
    graph.add_edges_from([(0, size), (size - 1, 2 * size - 1)])
    return graph


def nearest(graph: nx.Graph, centre: int, count: int) -> list[int]:
    """A contiguous region: the centre, and the routers fewest hops from it."""
    return list(nx.bfs_tree(graph, centre, sort_neighbors=sorted))[:count]


def power_law(size: int, seed: int) -> nx.Graph:
    return nx.barabasi_albert_graph(size, 2, seed=seed)


def clos(leaves: int, spines: int) -> nx.Graph:
    """Leaves first. Each router has an AS of its own."""
    return nx.complete_bipartite_graph(leaves, spines)


def with_degrees(degrees: list[int], seed: int) -> nx.Graph:
    """Connected and simple, which moves a few degrees by one or two."""
    chance = random.Random(seed)
    even = [degrees[0] + sum(degrees) % 2, *degrees[1:]]
    graph = nx.Graph(nx.configuration_model(even, seed=seed))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    main, *islands = map(sorted, sorted(nx.connected_components(graph), key=len, reverse=True))
    graph.add_edges_from((island[0], chance.choice(main)) for island in islands)
    return graph


def skewed(size: int, seed: int) -> nx.Graph:
    """70 percent of the routers have 1 to 3 links, and the others 7 or 8."""
    chance = random.Random(seed)
    low = round(0.7 * size)
    degrees = chance.choices([7, 8], k=size - low) + chance.choices([1, 2, 3], k=low)
    return with_degrees(degrees, seed)


def with_routers(graph: nx.Graph, sizes: list[int]) -> nx.Graph:
    """Each node becomes a full iBGP mesh, whose routers take its links in turn."""
    routers = nx.Graph(**graph.graph)
    turns = {}
    for node, size in zip(sorted(graph), sizes):
        members = range(len(routers), len(routers) + size)
        name, asn = graph.nodes[node].get("name", node), asn_in(graph, node)
        for number, member in enumerate(members, 1):
            routers.add_node(member, name=f"{name}/{number}", asn=asn)
        routers.add_edges_from(combinations(members, 2))
        turns[node] = cycle(members)
    for a, b, provider in graph.edges(data="provider"):
        ends = {a: next(turns[a]), b: next(turns[b])}
        routers.add_edge(*ends.values(), provider=ends.get(provider))
    return routers
