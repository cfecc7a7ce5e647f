"""A picture of the network as it was read."""

from collections import Counter

import networkx as nx
from matplotlib.figure import Figure

from ..base.numbering import asn_in
from ..graphs.topology import name_of, nearest
from .origins import declared
from .plots import COLOURS, png
from .trial import Setup

MOST_DRAWN, MOST_NAMED = 150, 60
FAILED = "#d55e00"

Places = dict[int, tuple[float, float]]


def _in_tiers(graph: nx.Graph, bottom: list[int]) -> Places | None:
    """If no link stays within a tier, as in a fabric."""
    tiers = list(nx.bfs_layers(graph, bottom)) if bottom else []
    tier_of = {router: number for number, tier in enumerate(tiers) for router in tier}
    cables = [(a, b) for a, b, routed in graph.edges(data="routed") if not routed]
    if len(tier_of) < len(graph) or any(tier_of[a] == tier_of[b] for a, b in cables):
        return None
    return {
        router: ((place + 0.5) / len(tier), number)
        for number, tier in enumerate(tiers)
        for place, router in enumerate(sorted(tier))
    }


def _places(graph: nx.Graph) -> Places:
    bottom = [router for origin in declared(graph) for router in origin.routers]
    if len(bottom) < 2 and nx.is_connected(graph) and nx.is_bipartite(graph):
        one, other = nx.bipartite.sets(graph)
        bottom = list(one if len(one) >= len(other) else other) * (nx.diameter(graph) <= 2)
    start = nx.circular_layout(list(nx.dfs_preorder_nodes(graph)))
    places: Places = _in_tiers(graph, bottom) or nx.spring_layout(graph, pos=start, seed=1)
    return places


def network(setup: Setup) -> bytes:
    """A colour for each AS that has several routers."""
    event, whole = setup.event, setup.graph
    drawn = nearest(whole, setup.origin, MOST_DRAWN) if len(whole) > MOST_DRAWN else list(whole)
    graph = nx.Graph(whole.subgraph(drawn))
    places, figure = _places(graph), Figure((10, 5.5), layout="constrained")
    axes = figure.add_subplot()
    for a, b, link in graph.edges(data=True):
        has_failed = (a, b) in event.links or (b, a) in event.links
        for lane in range(link.get("lanes", 1)):
            style = {
                "arrowstyle": "-",
                "connectionstyle": f"arc3,rad={0.08 * (lane - (link.get('lanes', 1) - 1) / 2)}",
                "color": FAILED if has_failed and lane == 0 else "#aaaaaa",
                "linewidth": 2.5 if has_failed and lane == 0 else 1,
                "linestyle": "dashed" if link.get("routed") else "solid",
            }
            axes.annotate("", places[a], places[b], arrowprops=style, zorder=1)
    sizes = Counter(asn_in(graph, router) for router in graph)
    shared = [asn for asn, size in sizes.items() if size > 1]
    for router, (x, y) in places.items():
        asn, node = asn_in(graph, router), graph.nodes[router]
        colour = COLOURS[1 + shared.index(asn) % 5] if asn in shared else COLOURS[0]
        marker = "s" if router in setup.origins[0].routers else "o"
        axes.plot(x, y, marker, color=FAILED if router in event.routers else colour, markersize=11)
        if len(graph) <= MOST_NAMED:
            label = name_of(graph, router)[:20].replace("$", r"\$")
            label += f"\nAS {asn}" * ("asn" in node and not node.get("is_made_up"))
            place = {"textcoords": "offset points", "ha": "center", "va": "top"}
            box = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
            axes.annotate(label, (x, y), (0, -9), fontsize=8, bbox=box, **place)
    if len(graph) < len(whole):
        axes.set_title(f"The {MOST_DRAWN} routers nearest to the origin")
    axes.margins(0.1, 0.15)
    axes.set_axis_off()
    return png(figure)
