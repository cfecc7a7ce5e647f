"""From the user's words to a setup."""

from argparse import Namespace
from dataclasses import fields, replace

import networkx as nx

from ..base.waiting import LabError
from ..configs.loading import load
from ..graphs import generators, topology
from ..graphs.limits import MOST_LINKS
from . import naming, origins
from .simulated import blocks
from .trial import CALIBRATED, STOCK, Event, Machine, Setup, Timing, Variant
from .tuning import Tuning

# A session takes two bgpd processes about a megabyte, and a route about 300 bytes at each end.
MOST_REAL_ROUTERS, MOST_REAL_LINKS, MOST_REAL_ROUTES = 200, 1000, 10_000_000
# The simulator takes about 250 bytes for each.
MOST_LINKS_TIMES_ORIGINS = 8_000_000
# Stock BGP sends about so many UPDATEs for one prefix.
MOST_LINKS_TIMES_DEGREE = 200_000_000
WATCHED, DESTINATIONS = 40, 4
WITH_TRAFFIC = [("rcn",), ("notices", "fast-reroute")]


def _fits_run(routers: int, links: int) -> bool:
    return routers <= MOST_REAL_ROUTERS and links <= MOST_REAL_LINKS


def _check_size(options: Namespace, routers: int, links: int) -> None:
    each = options.routers_per_as
    routers, links = routers * each, links + routers * each * (each - 1) // 2
    has = f"{options.topology} has {routers:,} routers and {links:,} links"
    if options.command == "run" and not _fits_run(routers, links):
        most = f"{MOST_REAL_ROUTERS} and {MOST_REAL_LINKS:,}"
        raise LabError(f"{has}, and run takes {most}. Use sim, which has the same options")
    if links > MOST_LINKS:
        raise LabError(f"{has}, and the simulator takes {MOST_LINKS:,} links")
    if 2 * links * links > MOST_LINKS_TIMES_DEGREE * routers:
        most = f"the links times those of an average router may be {MOST_LINKS_TIMES_DEGREE:,}"
        raise LabError(f"{has}, which is denser than the simulator takes: {most}")


def graph_of(options: Namespace) -> nx.Graph:
    if generators.looks_like_one(options.topology):
        _check_size(options, *generators.size_of(options.topology))
    graph = load(options.topology, options.configs, builds=options.command == "run")
    _check_size(options, len(graph), topology.count_links(graph))
    if options.policy == "valley-free" and not graph.graph.get("has_relationships"):
        for a, b, link in graph.edges(data=True):
            if graph.degree[a] != graph.degree[b]:
                link["provider"] = max(a, b, key=graph.degree)
    if options.routers_per_as > 1:
        if nx.get_node_attributes(graph, "asn"):
            fault = f"{options.topology} puts its routers into ASes itself; drop --routers-per-as"
            raise LabError(fault)
        graph = topology.with_routers(graph, [options.routers_per_as] * len(graph))
    for router, node in graph.nodes.items() if options.multipath_relax else ():
        node["multipath"] = replace(topology.multipath_of(graph, router), across_ases=True)
    return graph


def _machine(options: Namespace, graph: nx.Graph) -> Machine:
    """As under `run`, unless the user describes other routers."""
    is_like_run = options.command == "sim" and "processing" not in options
    is_like_run &= _fits_run(len(graph), topology.count_links(graph))
    return replace(CALIBRATED, cores=getattr(options, "cores", CALIBRATED.cores * is_like_run))


def _first_origin(options: Namespace, graph: nx.Graph) -> int:
    if not options.origin:
        declared = (origin.routers[0] for origin in origins.declared(graph))
        return int(next(declared, next(router for router in graph if graph.degree[router])))
    origin = naming.router_named(graph, options.origin)
    if not graph.degree[origin]:
        raise LabError(f"router {options.origin} has no links")
    return origin


def _check_table(options: Namespace, setup: Setup) -> None:
    links = topology.count_links(setup.graph)
    most = max(1, MOST_LINKS_TIMES_ORIGINS // links)
    if sum(map(len, blocks(setup))) > most:
        advice = f"--origins {most} or fewer" if len(setup.origins) > most else "fewer --prefixes"
        raise LabError(f"{setup.prefixes:,} prefixes would not fit in memory; give {advice}")
    if options.command == "run" and setup.prefixes * links > MOST_REAL_ROUTES:
        most = MOST_REAL_ROUTES // links
        raise LabError(f"with {links:,} links, run takes {most:,} prefixes. Use sim")


def at_rest(options: Namespace, graph: nx.Graph, table_at_one_origin: bool = False) -> Setup:
    """All but the event, and who looks on."""
    chosen, sharing = origins.choose(
        graph, _first_origin(options, graph), options, table_at_one_origin
    )
    given = vars(options).keys() & {each.name for each in fields(Timing)}
    default_policy = "valley-free" if graph.graph.get("has_relationships") else "shortest-path"
    setup = Setup(
        graph,
        origins=chosen,
        timing=Timing(**{name: getattr(options, name) for name in given}),
        valley_free=(options.policy or default_policy) == "valley-free",
        loop_detection=options.loop_detection,
        tuning=Tuning.parse(*options.tune),
        machine=_machine(options, graph),
        destinations=min(sharing, DESTINATIONS),
    )
    _check_table(options, setup)
    return setup


def _with_traffic(setup: Setup, event: Event, options: Namespace) -> Setup:
    graph, destinations = setup.graph, setup.origins[: setup.destinations]
    named = tuple(dict.fromkeys(naming.router_named(graph, name) for name in options.senders))
    if len(named) > origins.SENDERS:
        raise LabError(f"--from takes at most {origins.SENDERS} routers")
    if event.is_withdrawal or all({*each.routers} <= {*event.routers} for each in destinations):
        return replace(setup, event=event, senders=())
    senders = named or origins.senders(graph, event, destinations)
    return replace(setup, event=event, senders=tuple(n for n in senders if n not in event.routers))


def plan(options: Namespace, graph: nx.Graph | None = None) -> Setup:
    graph = graph_of(options) if graph is None else graph
    if (options.event or "").startswith("region") and not options.origins:
        options = Namespace(**vars(options) | {"origins": len(graph)})
    setup = at_rest(options, graph)
    if options.event or not options.prefixes:
        event = naming.event_named(graph, options.event or "withdraw", setup.origin)
    else:
        event = naming.survivable_link(graph, setup.origins[0].routers) or Event()
    if options.loss and (event.is_withdrawal or setup.origin in event.routers):
        raise LabError(
            "--loss needs an event that the origin's prefix survives, such as --event link"
        )
    by_distance = topology.nearest(graph, setup.origin, len(graph))
    sources = [router for router in by_distance[1:] if router not in event.routers]
    return replace(
        _with_traffic(setup, event, options),
        watched=origins.spread(by_distance, WATCHED),
        ping_sources=origins.spread(sources, origins.SENDERS) if options.loss else (),
    )


def plan_traffic(options: Namespace, setup: Setup) -> Setup | None:
    """A withdrawal leaves no traffic to save. If the user named no event, a link fails too."""
    if setup.senders or options.event or is_large(setup):
        return setup if setup.senders else None
    event = naming.survivable_link(setup.graph, setup.origins[0].routers)
    return _with_traffic(replace(setup, watched=()), event, options) if event else None


def is_large(setup: Setup) -> bool:
    return bool(setup.graph.number_of_edges() > 20_000)


def variants(options: Namespace, usual: list[tuple[str, ...]]) -> list[Variant]:
    ours = (
        Variant(mechanisms, percent, options.largest_first)
        for mechanisms in options.mechanisms or usual
        for percent in options.deployed
    )
    return list(dict.fromkeys([STOCK, *ours]))
