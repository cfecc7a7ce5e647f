"""The lines of configuration that a sweep ends with."""

from collections import defaultdict

import networkx as nx

from ..output.terminal import counted
from .loss import table_size_hint
from .reading import names
from .sweep import LEAST_MS, LEAST_SHARE_SAVED, Sweep
from .trial import MECHANISMS, STOCK, Variant

SYSCTLS = (
    "net.ipv4.nexthop_compat_mode=0",
    "net.ipv4.conf.all.ignore_routes_with_linkdown=1",
    "net.ipv6.conf.all.ignore_routes_with_linkdown=1",
    "net.ipv6.route.skip_notify_on_dev_down=1",
)
HIDDEN_PATHS = (
    "A reflector passes on one path, which leaves its clients no backup. Add-path would give them"
    " one; `run` can try that, but the simulator cannot."
)
ANY_NEIGHBOR = "NEIGHBOR"


def lines_by_routers(graph: nx.Graph, variant: Variant) -> dict[tuple[str, ...], list[int]]:
    """Routers that need the same lines go together."""
    used = [line for name, line in MECHANISMS.items() if variant.uses(name)]
    used = [n for n in used if not (n.endswith("} rcn") and variant.uses("notices"))]
    found = defaultdict(list)
    for router, node in graph.nodes.items():
        targets = node.get("targets", [ANY_NEIGHBOR])
        lines = (line.format(neighbor=target) for line in used for target in targets)
        if graph.degree[router] and not node.get("is_foreign"):
            found[tuple(dict.fromkeys(lines))].append(router)
    return found


def advice(sweep: Sweep) -> list[str]:
    return [*table_size_hint(sweep.setups[0]), *_choice(sweep)]


def _choice(sweep: Sweep) -> list[str]:
    advised, setup = sweep.advised(), sweep.setups[0]
    if advised == STOCK:
        if max(sweep.worst(STOCK)) < LEAST_MS:
            return [f"Advice: use none. No failure that leaves a way costs stock {LEAST_MS} ms."]
        has_reflectors = any(clients for *_, clients in setup.graph.edges(data="clients"))
        none = f"Advice: use none. No mix saves {LEAST_SHARE_SAVED:.0%} of the traffic lost."
        return [*[HIDDEN_PATHS] * has_reflectors, none]
    text = [
        f"Advice: use {advised.name}, the simplest mix that saves nearly all that can be saved."
    ]
    pairs = zip(sweep.worst(advised), sweep.worst(STOCK))
    if worse := sum(ours > 1.25 * stock + LEAST_MS for ours, stock in pairs):
        text.append(f"It is worse than stock after {counted(worse, 'failure')}; --json lists all.")
    if advised.uses("fast-reroute"):
        text += ["Set these sysctls before FRR starts:", *(f" {each}" for each in SYSCTLS)]
    for lines, routers in lines_by_routers(setup.graph, advised).items():
        each = f", for each {ANY_NEIGHBOR} of your own" * any(ANY_NEIGHBOR in n for n in lines)
        text.append(f"Under `router bgp` on {names(setup.graph, routers)}{each}:")
        text += [f" {line}" for line in (*lines, *setup.tuning.lines())]
    return text
