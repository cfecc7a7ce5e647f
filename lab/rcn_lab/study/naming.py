"""Routers, links and events, from the user's words and back."""

import difflib
import re

import networkx as nx

from ..base.waiting import LabError
from ..graphs import topology
from ..graphs.building import normal_name
from ..graphs.topology import name_of
from .trial import Event, Setup

EVENTS = "withdraw, link[:A,B], router[:A] or region:PERCENT[,CENTRE]"
LINKS_TO_TRY = 50


def router_named(graph: nx.Graph, name: str) -> int:
    """The name of an AS with several routers means its first."""
    names = {name_of(graph, router): router for router in graph}
    folded = {each.casefold(): router for each, router in names.items()}
    wanted = normal_name(name.strip())
    for known, key in (names, wanted), (names, f"{wanted}/1"), (folded, wanted.casefold()):
        if key in known:
            return int(known[key])
    some = difflib.get_close_matches(wanted, names) or list(names)[:3]
    raise LabError(f"there is no router {name!r}; there are, for example, {', '.join(some)}")


def _neighbors_by_links(graph: nx.Graph, router: int) -> list[int]:
    """Those on a cable first."""
    links = graph[router]
    return sorted(links, key=lambda n: (links[n].get("routed", False), -graph.degree[n], n))


def survivable_link(graph: nx.Graph, origins: tuple[int, ...]) -> Event | None:
    """The cable nearest to the origin that has a way around it."""
    for near in topology.nearest(graph, origins[0], LINKS_TO_TRY):
        for far in _neighbors_by_links(graph, near)[:LINKS_TO_TRY]:
            link, left = graph.edges[near, far], nx.restricted_view(graph, (), [(near, far)])
            has_way_around = link.get("lanes", 1) > 1 or any(
                nx.has_path(left, far, origin) for origin in origins
            )
            if has_way_around and not link.get("routed"):
                return Event(links=((near, far),))
    return None


def _link(graph: nx.Graph, ends: str, origin: int) -> tuple[int, int]:
    if not ends:
        return origin, _neighbors_by_links(graph, origin)[0]
    fault = LabError(f"write link:A,B, not link:{ends}")
    for comma in re.finditer(",", ends):  # a name may have one
        try:
            near, far = router_named(graph, ends[: comma.start()]), router_named(
                graph, ends[comma.end() :]
            )
        except LabError as error:
            fault = error
            continue
        if graph.has_edge(near, far):
            return near, far
        others = ", ".join(name_of(graph, other) for other in list(graph[near])[:5])
        fault = LabError(f"there is no link {ends}; {name_of(graph, near)} has links to {others}")
    raise fault


def event_named(graph: nx.Graph, words: str, origin: int) -> Event:
    kind, _, rest = words.partition(":")
    if words in ("withdraw", "withdrawal"):
        return Event()
    if kind == "link":
        return Event(links=(_link(graph, rest, origin),))
    if kind == "router":
        return Event(routers=(router_named(graph, rest) if rest else origin,))
    region = re.fullmatch(r"region:(\d+(?:\.\d+)?)%?(?:,(.+))?", words)
    if not region or not 0 < float(region[1]) < 100:
        raise LabError(f"--event takes {EVENTS}, not {words!r}")
    centre = router_named(graph, region[2]) if region[2] else origin
    count = max(1, round(len(graph) * float(region[1]) / 100))
    return Event(routers=tuple(topology.nearest(graph, centre, count)))


def describe(setup: Setup) -> str:
    graph, event = setup.graph, setup.event
    if event.is_withdrawal:
        what = "its prefix" if setup.origins[0].count == 1 else "its prefixes"
        return f"Router {name_of(graph, setup.origin)} withdraws {what}."
    if event.links:
        link = graph.edges[event.links[0]]
        which = "A link" if link.get("lanes", 1) > 1 else "The link"
        ends = " to ".join(name_of(graph, end) for end in event.links[0])
        return f"{'The session' if link.get('routed') else which} from {ends} fails."
    first = f"Router {name_of(graph, event.routers[0])}"
    others = len(event.routers) - 1
    return f"{first} and the {others:,} nearest to it fail." if others else f"{first} fails."
