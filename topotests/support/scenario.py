"""A random network with random policy, all from one seed, and its state as events change it.

The policies have one stable state, so that routers which start afresh must end alike.
"""

import random
from dataclasses import dataclass
from itertools import combinations, product

import networkx as nx
from rcn_lab.base.numbering import address, asn, asn_in

from .router import is_ours

# What a router runs.
TESTED, PATCHED, STOCK, RELEASED = "tested", "patched", "stock", "released"
WITH_MODULE = {TESTED, RELEASED}
# They have races of their own, which the lines that are `risky` would bring out.
FRAGILE = {STOCK, RELEASED}

IPV4, IPV6 = "address-family ipv4 unicast", "address-family ipv6 unicast"
CUSTOMER, PEER, PROVIDER = 300, 200, 100  # their routes' local preference
GROUP = "uplinks"
MAPS = {
    "upward": ["match community not-from-customer"],
    "not-first": ["match ip address prefix-list first"],
    "not-through": ["match as-path avoided"],
    "open": [],
}
GRACEFUL = ["", " preserve-fw-state", " restart-time 3", " select-defer-time 3"]
DYNAMIC = "bgp rcn mrai dynamic"
MECHANISMS = [
    *["bgp rcn assertions", "bgp rcn ghost-flushing", "bgp rcn batching", DYNAMIC],
    *["bgp rcn mrai degree", "bgp rcn watch-only", "bgp rcn assertions watch-only"],
]
TUNINGS = [
    ["bgp rcn notices probe-timeout 10"],  # takes live routers for dead
    ["bgp rcn batching limit 2"],
    [f"{DYNAMIC} levels 50 100 300", f"{DYNAMIC} thresholds 0 0"],
    ["bgp rcn mrai degree intervals 100 400"],
]
TIGHT_LIMITS = [
    *["bgp rcn cause-limit 100", "bgp rcn history-limit 10", "bgp rcn assertions limit 10"],
    *["bgp rcn notices limit 2", "bgp rcn notices rate 1", "bgp rcn batching limit 500"],
    *["bgp input-queue-limit 2", "bgp output-queue-limit 2"],
]


@dataclass(frozen=True)
class Setting:
    """Lines that are configured together, and the commands that lead to where they stand."""

    lines: tuple
    within: tuple = ("router bgp",)
    risky: bool = False  # and without a bearing on the final routes
    undo: tuple = ()

    def commands(self, software, on=True):
        lines = self.lines if on else self.undo or [f"no {line}" for line in self.lines]
        if self.risky and software in FRAGILE or self.is_ours and software not in WITH_MODULE:
            return []
        return [*self.within, *lines, *["exit"] * len(self.within)]

    @property
    def is_ours(self):
        return is_ours(self.lines[0])


def bgp(*lines, risky=False):
    return Setting(lines, risky=risky)


def neighbor(other, words, family=None, risky=False):
    name = other if other == GROUP else address(other)
    return Setting((f"neighbor {name} {words}",), ("router bgp", family)[: 1 + bool(family)], risky)


def family_of(prefix):
    return IPV6 if ":" in prefix else IPV4


def random_graph(rng, size):
    """Some ASes have several routers, in a mesh or round one or two reflectors."""
    graph = nx.Graph((node, rng.randrange(node)) for node in range(1, size))
    graph.add_edges_from(nx.gnm_random_graph(size, rng.randint(3, 2 * size), seed=rng).edges)
    for _ in range(rng.randint(0, 2)):
        loners = [node for node in sorted(graph) if "asn" not in graph.nodes[node]]
        members = rng.sample(loners, min(rng.randint(2, 4), len(loners) - 2))
        graph.add_nodes_from(members, asn=asn(min(members, default=0)))
        graph.add_edges_from(combinations(members, 2))
        if len(members) > 2 and rng.random() < 0.6:
            reflectors, clients = members[: len(members) // 2], members[len(members) // 2 :]
            graph.remove_edges_from(combinations(clients, 2))
            graph.add_nodes_from(reflectors, clients=clients)
    return graph


class Scenario:
    def __init__(self, seed, table_size=None, older=(STOCK, PATCHED)):
        """`older` is what the routers may run instead of the software under test."""
        self.rng = rng = random.Random(seed)
        table_size = table_size or (rng.randint(2100, 3500) if seed % 5 == 0 else 2)
        self.graph = random_graph(rng, rng.randint(4, 6) if table_size > 100 else rng.randint(5, 9))
        self.routers = sorted(self.graph)
        self.families = rng.choice([[IPV4], [IPV4, IPV6]])
        self.valley_free = rng.random() < 0.4
        self.origins = self._origins(table_size)
        self.older = older
        share = 0.6 if RELEASED in older else rng.choice([1, 1, 0.8, 0.5])
        self.software = {
            router: TESTED if rng.random() < share else rng.choice(older) for router in self.routers
        }
        self.software[self.origins[0][0]] = TESTED
        self.dead = set()
        # A neighbour that the test plays. It needs no routes, and restarts gracefully.
        self.feeder, self.fed = len(self.routers), rng.choice(self.routers)
        self.feed = {f"100.66.0.{n}/32" for n in range(4)}

        self.groups = {router: self._group(router) for router in self.routers}
        self.policy = {router: self._policy() for router in self.routers}
        # Some seeds have a feature nearly everywhere, and others nowhere.
        odds = {}

        def often(feature):
            return rng.random() < odds.setdefault(feature, rng.choice([0, 0.5, 1]))

        self.settings = {
            router: dict.fromkeys([*self._routing(router, often), *self._timing(router, often)])
            for router in self.routers
        }

    def _origins(self, table_size):
        """Pairs of a router and its `network` lines. The default route has two origins."""
        rng = self.rng
        blocks = [[f"100.64.{n >> 8}.{n & 255}/32" for n in range(table_size)]]
        blocks += [[f"100.65.0.{n}/32" for n in range(2)], ["0.0.0.0/0"]]
        if IPV6 in self.families:
            blocks += [[f"2001:db8:{n:x}::/48" for n in range(table_size // 2)], ["::/0"]]
        return [
            (router, Setting(tuple(f"network {p}" for p in b), ("router bgp", family_of(b[0]))))
            for b in blocks
            for router in rng.sample(self.routers, 1 + b[0].endswith("/0"))
        ]

    def ipv4_prefixes(self):
        lines = (line for _, block in self.origins if IPV4 in block.within for line in block.lines)
        return sorted({line.removeprefix("network ") for line in lines})

    def external(self, router):
        own = asn_in(self.graph, router)
        return [other for other in sorted(self.graph[router]) if asn_in(self.graph, other) != own]

    def _group(self, router):
        share = self.rng.choice([0.6, 1])
        return [other for other in self.external(router) if self.rng.random() < share]

    def _relation(self, router, other):
        """Providers have lower AS numbers, so there is no cycle of them."""
        ours, theirs = asn_in(self.graph, router), asn_in(self.graph, other)
        if (ours + theirs) % 4 == 0:
            return PEER
        return CUSTOMER if theirs > ours else PROVIDER

    def _policy(self):
        lines = [
            "bgp route-map delay-timer 1",
            f"bgp as-path access-list avoided permit _{asn(self.rng.choice(self.routers))}_",
            f"bgp community-list standard not-from-customer permit 1:{PEER}",
            f"bgp community-list standard not-from-customer permit 1:{PROVIDER}",
            "ip prefix-list first permit 100.65.0.0/32",
        ]
        for name, match in MAPS.items():
            lines += [f"route-map {name} deny 1", *match, "exit"] * len(match)
            lines += [f"route-map {name} permit 9", "exit"]
        preferences = {f"from-{each}": each for each in (CUSTOMER, PEER, PROVIDER)}
        for name, preference in {**preferences, "feeder": CUSTOMER}.items():
            lines += [f"route-map {name} permit 9", f"set local-preference {preference}"]
            lines += [f"set community 1:{preference}", "exit"]
        return lines

    def _session_policy(self, router, other):
        rng = self.rng
        if other not in self.external(router):
            yield "next-hop-self"
            if other in self.graph.nodes[router].get("clients", []):
                yield "route-reflector-client"
        elif self.valley_free:
            relation = self._relation(router, other)
            yield f"route-map from-{relation} in"
            if relation != CUSTOMER:
                yield "route-map upward out"
        elif rng.random() < 0.4:
            yield f"route-map {rng.choice(list(MAPS)[1:])} {rng.choice(['in', 'out'])}"

    def _routing(self, router, often):
        yield neighbor(GROUP, "peer-group")
        if self.valley_free:
            # If our AS's own prefix ranked below a customer's, anycast could settle in two ways.
            yield bgp(f"bgp default local-preference {CUSTOMER + 100}")
        yield from (neighbor(other, f"peer-group {GROUP}") for other in self.groups[router])
        if often("multipath"):
            yield bgp("bgp bestpath as-path multipath-relax")
        for other, family in product(sorted(self.graph[router]), self.families):
            yield neighbor(other, "activate", family)
            yield from (neighbor(other, p, family) for p in self._session_policy(router, other))
        for other in self.external(router):
            if self.rng.random() < 0.2:
                yield neighbor(other, "sender-as-path-loop-detection")
        if router == self.fed:
            for words in f"remote-as {asn(self.feeder)}", "passive", "disable-connected-check":
                yield neighbor(self.feeder, words)
            if self.valley_free:
                yield neighbor(self.feeder, "route-map feeder in", IPV4)
        yield from (networks for origin, networks in self.origins if origin == router)

    def _timing(self, router, often):
        """All that must have no bearing on the final routes."""
        rng = self.rng
        yield bgp(f"coalesce-time {rng.choice([0, 100, 100, 700])}", risky=True)
        yield bgp("bgp graceful-restart notification")
        if often("graceful restart"):
            yield bgp(*(f"bgp graceful-restart{words}" for words in GRACEFUL), risky=True)
        # So long that no wait can end because a mark expired.
        yield bgp("bgp rcn hold-time 3600", "bgp rcn assertions hold-time 2")
        for line in MECHANISMS:
            if often(line) and ("watch-only" not in line or rng.random() < 0.4):
                yield mechanism(line)
        yield from (bgp(*lines) for lines in TUNINGS if rng.random() < 0.4)
        for line in TIGHT_LIMITS:
            if often("limits") and rng.random() < 0.4:
                yield Setting((line,), ("router bgp",) * is_ours(line), risky=True)

        has_mrai, keeps_input = often("mrai"), often("soft reconfiguration")
        for other in sorted(self.graph[router]):
            yield neighbor(other, "rcn")
            if often("notices") or often("more notices"):
                yield neighbor(other, "rcn notices")
            if rng.random() < 0.3:
                yield neighbor(other, "failure-withdrawals")
            if has_mrai:
                yield neighbor(other, "advertisement-interval 1", risky=True)
            for family in self.families * keeps_input:
                yield neighbor(other, "soft-reconfiguration inbound", family, risky=True)

    def live_sessions(self):
        def is_open(router, other):
            names = [other, GROUP] if other in self.groups[router] else [other]
            is_shut = any(neighbor(name, "shutdown") in self.settings[router] for name in names)
            return router not in self.dead and not is_shut

        ends = [*self.graph.edges, *((b, a) for a, b in self.graph.edges)]
        return {(a, b) for a, b in ends if is_open(a, b) and is_open(b, a)}


def mechanism(line):
    """The release loses withdrawals that it has batched."""
    return bgp(line, risky=line == "bgp rcn batching")
