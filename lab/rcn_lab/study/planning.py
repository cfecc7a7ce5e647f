"""From the user's words to a setup."""

import difflib
import random
import re
from argparse import Namespace
from dataclasses import fields

import networkx as nx

from .. import graphs
from ..base.waiting import LabError
from ..graphs import topology
from ..graphs import generators
from ..graphs.building import normal_name
from .trial import STOCK, Event, Setup, Timing, Variant
from .tuning import Tuning

# A session takes two bgpd processes about a megabyte.
MOST_REAL_ROUTERS, MOST_REAL_LINKS = 200, 1000
MOST_LINKS = 2_000_000
# The simulator takes about 250 bytes for each.
MOST_LINKS_TIMES_ORIGINS = 8_000_000
WATCHED, PINGING = 40, 8
EVENTS = "withdraw, link[:A,B], router[:A] or region:PERCENT[,CENTRE]"


def name_of(graph: nx.Graph, router: int) -> str:
    return str(graph.nodes[router]["name"])


def _router(graph: nx.Graph, name: str) -> int:
    """The name of an AS with several routers means its first."""
    names = {name_of(graph, router): router for router in graph}
    folded = {each.casefold(): router for each, router in names.items()}
    wanted = normal_name(name.strip())
    for known, key in (names, wanted), (names, f"{wanted}/1"), (folded, wanted.casefold()):
        if key in known:
            return int(known[key])
    some = difflib.get_close_matches(wanted, names) or list(names)[:3]
    raise LabError(f"there is no router {name!r}; there are, for example, {', '.join(some)}")


def _link(graph: nx.Graph, ends: str, origin: int) -> tuple[int, int]:
    if not ends:
        return origin, max(sorted(graph[origin]), key=graph.degree)
    fault = LabError(f"write link:A,B, not link:{ends}")
    for comma in re.finditer(",", ends):  # a name may have one
        try:
            near, far = _router(graph, ends[: comma.start()]), _router(graph, ends[comma.end() :])
        except LabError as error:
            fault = error
            continue
        if graph.has_edge(near, far):
            return near, far
        others = ", ".join(name_of(graph, other) for other in list(graph[near])[:5])
        fault = LabError(f"there is no link {ends}; {name_of(graph, near)} has links to {others}")
    raise fault


def _event(graph: nx.Graph, words: str, origin: int) -> Event:
    kind, _, rest = words.partition(":")
    if words in ("withdraw", "withdrawal"):
        return Event()
    if kind == "link":
        return Event(links=(_link(graph, rest, origin),))
    if kind == "router":
        return Event(routers=(_router(graph, rest) if rest else origin,))
    region = re.fullmatch(r"region:(\d+(?:\.\d+)?)%?(?:,(.+))?", words)
    if not region or not 0 < float(region[1]) < 100:
        raise LabError(f"--event takes {EVENTS}, not {words!r}")
    centre = _router(graph, region[2]) if region[2] else origin
    count = max(1, round(len(graph) * float(region[1]) / 100))
    return Event(routers=tuple(topology.nearest(graph, centre, count)))


def describe(setup: Setup) -> str:
    graph, event = setup.graph, setup.event
    if event.is_withdrawal:
        return f"Router {name_of(graph, setup.origins[0])} withdraws its prefix."
    if event.links:
        return "The link from {} to {} fails.".format(*(name_of(graph, n) for n in event.links[0]))
    first = f"Router {name_of(graph, event.routers[0])}"
    others = len(event.routers) - 1
    return f"{first} and the {others:,} nearest to it fail." if others else f"{first} fails."


def _check_size(options: Namespace, routers: int, links: int) -> None:
    each = options.routers_per_as
    routers, links = routers * each, links + routers * each * (each - 1) // 2
    has = f"{options.topology} has {routers:,} routers and {links:,} links"
    if options.command == "run" and (routers > MOST_REAL_ROUTERS or links > MOST_REAL_LINKS):
        most = f"{MOST_REAL_ROUTERS} and {MOST_REAL_LINKS:,}"
        raise LabError(f"{has}, and run takes {most}. Use sim, which has the same options")
    if links > MOST_LINKS:
        raise LabError(f"{has}, and the simulator takes {MOST_LINKS:,} links")


def _graph(options: Namespace) -> nx.Graph:
    if generators.looks_like_one(options.topology):
        _check_size(options, *generators.size_of(options.topology))
    graph = graphs.load(options.topology)
    _check_size(options, len(graph), graph.number_of_edges())
    if options.policy == "valley-free" and not graph.graph.get("has_relationships"):
        for a, b, link in graph.edges(data=True):
            if graph.degree[a] != graph.degree[b]:
                link["provider"] = max(a, b, key=graph.degree)
    if options.routers_per_as == 1:
        return graph
    if nx.get_node_attributes(graph, "asn"):
        raise LabError(
            f"{options.topology} puts its routers into ASes itself; drop --routers-per-as"
        )
    return topology.with_routers(graph, [options.routers_per_as] * len(graph))


def _origins(graph: nx.Graph, first: int, options: Namespace) -> tuple[int, ...]:
    per_as = options.routers_per_as
    others = [
        router for router in range(0, len(graph), per_as) if router // per_as != first // per_as
    ]
    count = options.origins or (len(graph) if options.event.startswith("region") else 1)
    origins = first, *random.Random(0).sample(others, min(count - 1, len(others)))
    if len(origins) > (most := max(1, MOST_LINKS_TIMES_ORIGINS // graph.number_of_edges())):
        raise LabError(
            f"{len(origins):,} prefixes would not fit in memory; give --origins {most} or fewer"
        )
    return origins


def _spread(routers: list[int], most: int) -> tuple[int, ...]:
    """Evenly, with the first and the last."""
    if len(routers) <= most:
        return tuple(routers)
    return tuple(routers[index * (len(routers) - 1) // (most - 1)] for index in range(most))


def plan(options: Namespace) -> Setup:
    tuning = Tuning.parse(*options.tune)
    graph = _graph(options)
    linked = (router for router in graph if graph.degree[router])
    origin = _router(graph, options.origin) if options.origin else next(linked)
    if not graph.degree[origin]:
        raise LabError(f"router {options.origin} has no links")
    event = _event(graph, options.event, origin)
    if options.loss and (event.is_withdrawal or origin in event.routers):
        raise LabError(
            "--loss needs an event that the origin's prefix survives, such as --event link"
        )
    by_distance = topology.nearest(graph, origin, len(graph))
    sources = [router for router in by_distance[1:] if router not in event.routers]
    given = vars(options).keys() & {each.name for each in fields(Timing)}
    default_policy = "valley-free" if graph.graph.get("has_relationships") else "shortest-path"
    return Setup(
        graph,
        event,
        _origins(graph, origin, options),
        Timing(**{name: getattr(options, name) for name in given}),
        valley_free=(options.policy or default_policy) == "valley-free",
        loop_detection=options.loop_detection,
        tuning=tuning,
        watched=_spread(by_distance, WATCHED),
        ping_sources=_spread(sources, PINGING) if options.loss else (),
    )


def variants(options: Namespace) -> list[Variant]:
    ours = (
        Variant(mechanisms, percent, options.largest_first)
        for mechanisms in options.mechanisms or [("rcn",)]
        for percent in options.deployed
    )
    return list(dict.fromkeys([STOCK, *ours]))
