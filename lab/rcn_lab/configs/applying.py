"""Turns a graph of devices and cables into one of routers and sessions, by their configurations.

Beyond what `graphs` lists, a configured node gets `timers`, `not_simulated`, its `definitions` of
policy, its own `lines`, its `networks`, and the `targets` of its `neighbor` lines; an edge gets
each end's `settings` for each lane.
"""

from collections import defaultdict

from ..graphs.building import Builder
from ..graphs.topology import name_of
from ..output.terminal import some_of
from . import policy
from .router import IPV4, Neighbor, Router
from .sessions import Matcher, Wish


def cable_by_subnets(builder: Builder, routers: dict[int, Router]) -> None:
    subnets = defaultdict(list)
    for number, router in routers.items():
        for port, address in router.addresses:
            if address.network.num_addresses > 1 and not address.is_link_local:
                subnets[address.network].append((number, port))
    for ends in subnets.values():
        builder.segment(ends, 1)


def _link_ports(builder: Builder, number: int, routers: dict[int, Router]) -> set[str]:
    """Toward other routers, by their cables or their subnets."""
    graph = builder.graph
    cables = (
        cable
        for far, edge in graph[number].items()
        if far in routers or not graph.nodes[far].get("skipped")
        for cable in edge.get("cables", [])
    )
    theirs = {
        a.network for far in graph[number] if far in routers for _, a in routers[far].addresses
    }
    shared = (port for port, own in routers[number].addresses if own.network in theirs)
    return {cable[number] for cable in cables} | set(shared) - {"lo"}


def _describe(builder: Builder, number: int, router: Router, neighbors: list[Neighbor]) -> None:
    builder.graph.nodes[number].update(
        asn=router.asn,
        is_foreign=False,
        has_no_igp=not router.has_igp,
        multipath=policy.multipath(router, neighbors),
        timers=policy.timers(router, neighbors),
        not_simulated=policy.not_simulated(router, neighbors),
        definitions=policy.definitions(router),
        targets=sorted({each.setting("peer-group") or each.name for each in neighbors}),
        lines=policy.usable(router.lines[IPV4]),
    )


def _sort_out_devices(builder: Builder, routers: dict[int, Router], matcher: Matcher) -> None:
    named = {end for pair in matcher.sessions() for end in pair}
    for number, node in builder.graph.nodes.items():
        if number in routers:
            node["skipped"] = None if routers[number].asn else "routers without BGP"
        elif number in named:
            node["skipped"] = None
            if asn := matcher.as_of_stranger(number):
                node["asn"] = asn
        elif not (node.get("skipped") or node.get("is_router") or "asn" in node):
            node["skipped"] = "devices with no configuration, which no router has as a neighbour"


def _add_session(builder: Builder, halves: dict[int, list[Wish]], ends: tuple[int, int]) -> None:
    wishes = [wish for half in halves.values() for wish in half]
    is_routed = not all(wish.is_on_cable for wish in wishes)
    builder.graph.add_edge(
        *ends,
        lanes=1 if is_routed else len(wishes) // len(halves),
        routed=is_routed,
        settings={
            end: [policy.usable(wish.neighbor.lines[IPV4]) for wish in half]
            for end, half in halves.items()
        },
        clients={
            sum(ends) - end
            for end, half in halves.items()
            if any("route-reflector-client" in lines for lines in half[0].neighbor.lines.values())
        },
    )


def _note_what_is_left(
    builder: Builder, routers: dict[int, Router], used: dict[int, list[Neighbor]], matcher: Matcher
) -> None:
    graph, left_out = builder.graph, defaultdict(list)
    for number, neighbors in used.items():
        for what in sorted(policy.left_out(routers[number], neighbors)):
            left_out[what].append(name_of(graph, number))
    for what, names in left_out.items():
        builder.note(f"Left out: {what}, on {some_of(names)}.")
    for why, names in matcher.dropped.items():
        builder.note(f"Left out: the sessions {why}: {some_of(names)}.")
    if matcher.guessed:
        builder.note(f"Neighbours matched by their AS number alone: {some_of(matcher.guessed, 3)}.")
    if undefined := [
        f"{name} on {name_of(graph, number)}"
        for number, neighbors in used.items()
        for name in sorted(policy.undefined_route_maps(routers[number], neighbors))
    ]:
        what = "route maps that are used but not defined deny every route"
        builder.note(f"Warning: {what}: {some_of(undefined)}.")
    if matcher.family != IPV4:
        builder.note("No session carries IPv4, so the lab sends IPv4 over those that carry IPv6.")
    if plain := [name_of(graph, n) for n in graph if n not in routers and graph.degree[n]]:
        builder.note(
            f"Taken to have FRR's defaults, for want of an FRR configuration: {some_of(plain)}."
        )


def apply(builder: Builder, routers: dict[int, Router]) -> None:
    graph, matcher = builder.graph, Matcher(builder.graph, routers)
    _sort_out_devices(builder, routers, matcher)
    speakers = {number: router for number, router in routers.items() if router.asn}
    for number, router in speakers.items():
        networks = policy.originated(router, _link_ports(builder, number, routers))
        graph.nodes[number].update(prefixes=tuple(networks), networks=networks)

    # Two routers that both lack a configuration keep their cables.
    strangers = [n for n, why in graph.nodes(data="skipped") if n not in routers and not why]
    kept = list(graph.subgraph(strangers).edges(data=True))
    sessions = matcher.sessions()
    graph.clear_edges()
    graph.add_edges_from(kept)
    used: dict[int, list[Neighbor]] = {number: [] for number in speakers}
    for ends, halves in sessions.items():
        _add_session(builder, halves, ends)
        for end, half in halves.items():
            used[end] += [wish.neighbor for wish in half]
    for number, router in speakers.items():
        _describe(builder, number, router, used[number])

    for *ends, is_routed in graph.edges(data="routed"):
        for end in ends if is_routed else ():
            graph.nodes[end]["has_no_igp"] = False

    external: dict[int, list[Neighbor]] = defaultdict(list)
    for (near, far), halves in sessions.items():
        if graph.nodes[near].get("asn") != graph.nodes[far].get("asn"):
            for end, half in halves.items():
                external[end] += [wish.neighbor for wish in half]
    for number, neighbors in external.items():
        graph.nodes[number]["mrai"] = policy.mrai(neighbors)
    if closed := [
        name_of(graph, number)
        for number, neighbors in external.items()
        if any(policy.blocks_ebgp(routers[number], each) for each in neighbors)
    ]:
        why = "FRR passes no route there, unless told `no bgp ebgp-requires-policy`; the lab does"
        builder.note(f"eBGP sessions lack a policy on {some_of(closed)}. {why}.")
    _note_what_is_left(builder, routers, used, matcher)
