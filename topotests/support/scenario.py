"""A random network with random policy, and random trouble for it, all from one seed.

The policies have one stable state, so that two runs must end alike.
"""

import random
from itertools import combinations

import networkx as nx
from rcn_lab.network import address, asn, asn_in

CUSTOMER, PEER, PROVIDER = 300, 200, 100  # their routes' local preference
POLICY = f"""
bgp community-list standard not-from-customer permit 1:{PEER}
bgp community-list standard not-from-customer permit 1:{PROVIDER}
ip prefix-list first permit 100.64.0.0/24 le 32
route-map upward deny 1
 match community not-from-customer
route-map upward permit 2
route-map longer permit 1
 set as-path prepend last-as 2
route-map not-first deny 1
 match ip address prefix-list first
route-map not-first permit 2
route-map not-through deny 1
 match as-path avoided
route-map not-through permit 2
""".strip().splitlines()
for preference in CUSTOMER, PEER, PROVIDER:
    POLICY += [f"route-map from-{preference} permit 1", f" set local-preference {preference}"]
    POLICY += [f" set community 1:{preference}"]


def random_graph(rng):
    size = rng.randint(6, 10)
    graph = nx.Graph((node, rng.randrange(node)) for node in range(1, size))
    graph.add_edges_from(nx.gnm_random_graph(size, rng.randint(3, 2 * size), seed=rng).edges)
    for _ in range(rng.randint(0, 2)):
        loners = [node for node in sorted(graph) if "asn" not in graph.nodes[node]]
        members = rng.sample(loners, rng.randint(2, 3))
        graph.add_nodes_from(members, asn=asn(members[0]))
        graph.add_edges_from(combinations(members, 2))
    return graph


class Scenario:
    def __init__(self, seed, prefixes_per_block=1):
        self.rng = rng = random.Random(seed)
        self.graph = random_graph(rng)
        self.routers = sorted(self.graph)
        self.valley_free = rng.random() < 0.4
        self.blocks = [[f"100.64.{b}.{n}/32" for n in range(prefixes_per_block)] for b in range(4)]
        # The last block is anycast.
        self.origins = [(rng.choice(self.routers), block) for block in range(4)]
        self.origins.append((rng.choice([r for r in self.routers if r != self.origins[3][0]]), 3))
        self.withdrawn, self.shut, self.dead, self.prepending = set(), set(), set(), set()
        self.config = {router: self._config(router) for router in self.routers}

    def _is_internal(self, a, b):
        return asn_in(self.graph, a) == asn_in(self.graph, b)

    def _relation(self, router, other):
        """Providers have lower AS numbers, so there is no cycle of them."""
        ours, theirs = asn_in(self.graph, router), asn_in(self.graph, other)
        if (ours + theirs) % 4 == 0:
            return PEER
        return CUSTOMER if theirs > ours else PROVIDER

    def _session_policy(self, router, other):
        rng = self.rng
        if rng.random() < 0.2:
            yield "soft-reconfiguration inbound"
        if self._is_internal(router, other):
            yield "next-hop-self"
            return
        if rng.random() < 0.2:
            yield "sender-as-path-loop-detection"
        if self.valley_free:
            relation = self._relation(router, other)
            yield f"route-map from-{relation} in"
            if relation != CUSTOMER:
                yield "route-map upward out"
        elif rng.random() < 0.3:
            name = rng.choice(["not-first", "not-through"])
            yield f"route-map {name} {rng.choice(['in', 'out'])}"

    def _config(self, router):
        lines = [
            "coalesce-time 100",
            *self.rng.choice([[], ["bgp bestpath as-path multipath-relax"]]),
        ]
        for other in sorted(self.graph[router]):
            lines += [f"neighbor {address(other)} {p}" for p in self._session_policy(router, other)]
        for origin, block in self.origins:
            lines += [f"network {prefix}" for prefix in self.blocks[block] if origin == router]
        avoided = f"bgp as-path access-list avoided permit _{asn(self.rng.choice(self.routers))}_"
        return [*lines, "exit", avoided, *POLICY]

    def live_sessions(self):
        ends = [*self.graph.edges, *((b, a) for a, b in self.graph.edges)]
        return {(a, b) for a, b in ends if not ({(a, b), (b, a)} & self.shut or {a, b} & self.dead)}

    def _toggle(self, states, candidates):
        """Repairs as often as it breaks. Returns the item, and whether it is now in `states`."""
        item = self.rng.choice(sorted(states) if states and self.rng.random() < 0.5 else candidates)
        states ^= {item}
        return item, item in states

    def next_event(self, mortal):
        """Returns a router, and "kill", "start" or the lines to configure there."""
        kind = self.rng.choice(["link"] * 4 + ["prefix"] * 3 + ["policy"] * 2 + ["router"])
        links = sorted(self.graph.edges) + sorted((b, a) for a, b in self.graph.edges)
        if kind == "router":
            router, dead = self._toggle(self.dead, mortal)
            return router, "kill" if dead else "start"
        if kind == "prefix":
            (router, block), gone = self._toggle(self.withdrawn, self.origins)
            return router, [f"{'no ' * gone}network {prefix}" for prefix in self.blocks[block]]
        external = [link for link in links if not self._is_internal(*link)]
        if kind == "policy" and not self.valley_free:
            (router, other), on = self._toggle(self.prepending, external)
            return router, [f"{'no ' * (not on)}neighbor {address(other)} route-map longer in"]
        (router, other), shut = self._toggle(self.shut, links)
        return router, [f"{'no ' * (not shut)}neighbor {address(other)} shutdown"]
