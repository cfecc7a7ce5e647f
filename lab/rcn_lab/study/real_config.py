"""What a study's real routers are told, beyond their sessions."""

from collections.abc import Iterator

from ..base.numbering import asn_in
from ..graphs.topology import multipath_of
from .tables import named_prefixes
from .trial import MECHANISMS, Setup, Trial

PREFERENCES = {"customer": 300, "peer": 200, "provider": 100}
VALLEY_FREE = [
    *(
        line
        for kind, preference in PREFERENCES.items()
        for line in (f"route-map from-{kind} permit 1", f"set local-preference {preference}")
    ),
    *("route-map paid-for permit 1", f"match local-preference {PREFERENCES['customer']}"),
]
NOTHING = "rcn-lab-nothing"


def external(setup: Setup, router: int) -> list[int]:
    graph = setup.graph
    return [other for other in graph[router] if asn_in(graph, other) != asn_in(graph, router)]


def network_lines(setup: Setup, index: int, router: int) -> list[str]:
    own = setup.graph.nodes[router].get("networks", {})
    usual = " route-map from-customer" * setup.valley_free
    return [own.get(prefix, f"network {prefix}{usual}") for prefix in named_prefixes(setup, index)]


def _session(trial: Trial, router: int, other: int, is_deployed: bool) -> Iterator[str]:
    setup, link = trial.setup, trial.setup.graph.edges[router, other]
    neighbor, own = f"neighbor {{{other}}}", link.get("settings", {}).get(router, [])
    is_external = asn_in(setup.graph, other) != asn_in(setup.graph, router)
    for name, line in MECHANISMS.items():
        if is_deployed and trial.variant.uses(name) and "{neighbor}" in line:
            yield line.replace("{neighbor}", f"{{{other}}}")
    # The lab has no IGP to carry other next hops.
    is_server = any("route-server-client" in lines for lines in own)
    if not is_external or (link.get("routed") and not is_server):
        yield f"{neighbor} next-hop-self" + " force" * (not link.get("routed") and bool(own))
    if other in link.get("clients", ()):
        yield f"{neighbor} route-reflector-client"
    if is_external and setup.loop_detection:
        yield f"{neighbor} sender-as-path-loop-detection"
    if is_external and setup.valley_free:
        kind = {router: "customer", other: "provider", None: "peer"}[link.get("provider")]
        yield f"{neighbor} route-map from-{kind} in"
        yield from [f"{neighbor} route-map paid-for out"] * (kind != "customer")
    for lane, lines in enumerate(own[: link.get("lanes", 1)]):
        for line in lines:
            no = "no " * line.startswith("no ")
            yield f"{no}neighbor {{{other}.{lane}}} {line.removeprefix(no)}"


def config(trial: Trial, router: int, is_deployed: bool, feeder: int | None) -> Iterator[str]:
    setup, node = trial.setup, trial.setup.graph.nodes[router]
    # Or bgpd would apply each route map once more, some seconds later.
    yield from ["exit", "bgp route-map delay-timer 0", *node.get("definitions", [])]
    yield from VALLEY_FREE * setup.valley_free
    yield from [f"ip prefix-list {NOTHING} deny any"] * (feeder is not None)
    yield "router bgp"
    if is_deployed:
        used = (line for name, line in MECHANISMS.items() if trial.variant.uses(name))
        yield from (line for line in used if "{neighbor}" not in line)
        yield from setup.tuning.lines()
    if multipath_of(setup.graph, router).across_ases:
        yield "bgp bestpath as-path multipath-relax"
    if "timers" in node:
        yield "timers bgp {} {}".format(*node["timers"])
    yield "address-family ipv4 unicast"
    yield from _in_ipv4(node.get("lines", []))
    for other in setup.graph[router]:
        yield from _in_ipv4(_session(trial, router, other, is_deployed))
    if feeder is not None:
        yield f"neighbor {{{feeder}}} prefix-list {NOTHING} out"
        yield from [f"neighbor {{{feeder}}} route-map from-customer in"] * setup.valley_free


def _in_ipv4(lines: Iterator[str] | list[str]) -> Iterator[str]:
    """bgpd leaves the family for a line that belongs above it, and stays there."""
    for line in lines:
        yield from [line, "address-family ipv4 unicast"]
