"""What was read from the user's files, and what was assumed."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import networkx as nx

from ..base.numbering import asn_in
from ..graphs.topology import count_links, multipath_of, name_of
from ..output.terminal import counted, some_of
from .origins import declared


def names(graph: nx.Graph, routers: list[int]) -> str:
    return some_of([name_of(graph, router) for router in routers])


def _which(graph: nx.Graph, routers: list[int]) -> str:
    return "every router" if len(routers) == len(graph) else names(graph, routers)


def _made_up(graph: nx.Graph) -> list[int]:
    return [n for n, node in graph.nodes.items() if node.get("is_made_up") or "asn" not in node]


def _routers(graph: nx.Graph) -> Iterator[str]:
    by_as, made_up = defaultdict(list), _made_up(graph)
    for router in sorted(set(graph) - set(made_up)):
        by_as[asn_in(graph, router)].append(router)
    if by_as:
        listed = [f"{names(graph, routers)} (AS {asn})" for asn, routers in by_as.items()]
        yield f"Routers: {some_of(listed)}."
    if made_up and graph.graph.get("has_relationships"):
        yield "Each AS is taken for one router."
    elif made_up:
        shared = "Routers that share an AS, as most spines do, give another answer"
        yield f"AS numbers made up, one for each router: {names(graph, made_up)}. {shared}."
    if alone := [router for router in graph if not graph.degree[router]]:
        yield f"Without any session: {names(graph, alone)}."
    for reason, skipped in graph.graph.get("skipped", {}).items():
        yield f"Skipped, as {reason}: {some_of(skipped)}."


def _internal(graph: nx.Graph) -> nx.Graph:
    return nx.Graph((a, b) for a, b in graph.edges if asn_in(graph, a) == asn_in(graph, b))


def _sessions(graph: nx.Graph, internal: nx.Graph) -> Iterator[str]:
    links = graph.edges(data=True)
    inside = count_links(graph.edge_subgraph(internal.edges))
    parallel = [
        f"{name_of(graph, a)}-{name_of(graph, b)}" for a, b, n in links if n.get("lanes", 1) > 1
    ]
    reflectors = sorted({a + b - client for a, b, n in links for client in n.get("clients", ())})
    line = f"Sessions: {count_links(graph) - inside:,} eBGP and {inside:,} iBGP."
    line += f" Parallel links: {some_of(parallel)}." * bool(parallel)
    yield line + f" Reflectors: {names(graph, reflectors)}." * bool(reflectors)
    if routed := sum(1 for *_, link in links if link.get("routed")):
        yield f"Taken to ride an IGP that does not fail: {counted(routed, 'session')}."


def _hearers(graph: nx.Graph, internal: nx.Graph, first: int) -> set[int]:
    """Of a route that enters the AS at one router."""
    passed = {(first, other) for other in internal[first]}
    waiting = list(passed)
    for sender, router in waiting:
        clients = {n for n in internal[router] if n in graph.edges[router, n].get("clients", ())}
        further = {(router, n) for n in (internal[router] if sender in clients else clients)}
        waiting += further - passed
        passed |= further
    return {first, *(router for _, router in passed)}


def _gaps(graph: nx.Graph, internal: nx.Graph) -> Iterator[str]:
    for connected in nx.connected_components(internal):
        routers: list[int] = sorted(connected)
        is_full = all(internal.degree[router] == len(routers) - 1 for router in routers)
        for first in () if is_full else routers[:50]:
            if deaf := sorted(set(routers) - _hearers(graph, internal, first)):
                yield (
                    f"Warning: AS {asn_in(graph, first)} has no full iBGP mesh, nor reflectors to"
                    f" make up for it. Routes from {name_of(graph, first)} do not reach"
                    f" {names(graph, deaf)} by iBGP."
                )
                break


def _settings(graph: nx.Graph) -> Iterator[str]:
    multipath = {router: multipath_of(graph, router) for router in graph}
    relaxed = [router for router, each in multipath.items() if each.across_ases]
    line = (
        f"across ASes on {_which(graph, relaxed)}"
        if relaxed
        else "only within one AS, FRR's default"
    )
    if single := [router for router, each in multipath.items() if each.most == 1]:
        line += f"; none on {_which(graph, single)}"
    if allowing := [router for router, each in multipath.items() if each.own_as_allowed]:
        line += f"; allowas-in on {_which(graph, allowing)}"
    yield f"Multipath: {line}."
    timers = Counter(
        (*n["timers"], n.get("mrai", 0)) for n in graph.nodes.values() if "timers" in n
    )
    if timers:
        each = "keepalive {} s, hold time {} s and MRAI {} s on {}"
        listed = [each.format(*key, counted(count, "router")) for key, count in timers.items()]
        yield f"Timers: {'; '.join(listed)}."
        yield "Failures are taken to be seen at once, by a lost carrier or BFD."
    if prefixes := [
        f"{prefix} ({names(graph, list(origin.routers))})"
        for origin in declared(graph)
        for prefix in origin.prefixes
    ]:
        yield f"Prefixes: {some_of(prefixes, 6)}."


def lines(topology: str, graph: nx.Graph, is_simulated: bool) -> list[str]:
    internal = _internal(graph)
    size = f"{counted(len(graph), 'router')} and {counted(count_links(graph), 'link')}"
    found = [*_routers(graph), *_sessions(graph, internal), *_settings(graph)]
    found += [*graph.graph.get("notes", []), *list(_gaps(graph, internal))[:8]]
    ignored = {what for _, some in graph.nodes(data="not_simulated", default=()) for what in some}
    if ignored and is_simulated:
        found.append(f"Not simulated, though `run` uses them: {', '.join(sorted(ignored))}.")
    return [f"{topology}: {graph.graph['format']}; {size}.", *(f"  {line}" for line in found)]


def json(graph: nx.Graph, text: list[str]) -> dict[str, Any]:
    return {
        "format": graph.graph["format"],
        "skipped": graph.graph.get("skipped", {}),
        "asNumbersMadeUp": len(_made_up(graph)),
        "text": [line.strip() for line in text],
    }
