"""Graphs of routers, numbered from 0. Router 0 is the origin."""

import networkx as nx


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
