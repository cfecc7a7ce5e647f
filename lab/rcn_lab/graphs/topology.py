"""Graphs of routers, numbered from 0. Router 0 is the origin."""

import random
from dataclasses import dataclass
from itertools import combinations, cycle, product

import networkx as nx

from ..base.numbering import asn_in


@dataclass(frozen=True)
class Multipath:
    """With FRR's defaults."""

    across_ases: bool = False  # `bgp bestpath as-path multipath-relax`
    most: int = 0  # `maximum-paths`, if given
    own_as_allowed: int = 0  # `allowas-in`


def multipath_of(graph: nx.Graph, router: int) -> Multipath:
    multipath: Multipath = graph.nodes[router].get("multipath", Multipath())
    return multipath


def count_links(graph: nx.Graph) -> int:
    return sum(lanes for _, _, lanes in graph.edges(data="lanes", default=1))


def name_of(graph: nx.Graph, router: int) -> str:
    return str(graph.nodes[router]["name"])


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


def _add(graph: nx.Graph, name: str, asn: int, **more: object) -> int:
    graph.add_node(len(graph), name=name, asn=asn, **more)
    return len(graph) - 1


def fabric(leaves: int, spines: int, pods: int = 1) -> nx.Graph:
    """As in RFC 7938: an AS for each leaf, one for each pod's spines, and one for the top tier,
    which has two routers for each spine of a pod."""
    graph = nx.Graph()
    places = [f"{pod}." * (pods > 1) for pod in range(1, pods + 1)]
    bottoms = [
        [
            _add(graph, f"leaf{pod}{n}", 4_200_000_001 + len(graph), prefixes=(f"leaf{pod}{n}",))
            for n in range(1, leaves + 1)
        ]
        for pod in places
    ]
    top = [_add(graph, f"top{n + 1}", 4_290_000_000) for n in range(2 * spines * (pods > 1))]
    for number, (pod, bottom) in enumerate(zip(places, bottoms), 4_290_000_001):
        middle = [_add(graph, f"spine{pod}{n + 1}", number) for n in range(spines)]
        graph.add_edges_from(product(bottom, middle))
        graph.add_edges_from((router, middle[n // 2]) for n, router in enumerate(top))
    nx.set_node_attributes(graph, Multipath(across_ases=True), "multipath")
    return graph


def backbone(edges: int, reflectors: int = 2) -> nx.Graph:
    """One AS whose edge routers are clients of every reflector. The first two have a transit
    each, both with the whole table, and each of the others a customer."""
    graph = nx.Graph(table_at=0)
    outside = [_add(graph, f"transit{n}", 64500 + n, prefixes=("the table",)) for n in (1, 2)]
    for n in range(1, edges - 1):
        outside.append(_add(graph, f"customer{n}", 4_200_000_000 + n, prefixes=(f"customer{n}",)))
    clients = [_add(graph, f"edge{n + 1}", 64500) for n in range(edges)]
    hubs = [_add(graph, f"reflector{n + 1}", 64500) for n in range(reflectors)]
    graph.add_edges_from(zip(outside, clients))
    graph.add_edges_from(combinations(hubs, 2), routed=True)
    for hub, client in product(hubs, clients):
        graph.add_edge(hub, client, routed=True, clients={client})
    return graph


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
    for a, b, link in graph.edges(data=True):
        ends = {a: next(turns[a]), b: next(turns[b])}
        provider = ends.get(link.get("provider"))
        routers.add_edge(*ends.values(), provider=provider, lanes=link.get("lanes", 1))
    return routers
