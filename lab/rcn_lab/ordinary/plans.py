"""The networks. Routers are numbered in the order in which they are added."""

from collections import defaultdict
from functools import partial
from itertools import product
from typing import Callable, Iterable, Optional

import networkx as nx

RELAX = "bgp bestpath as-path multipath-relax"
CUSTOMER, PEER, PROVIDER = "customer", "peer", "provider"
# Customers' routes are preferred, and are the only ones that peers and providers get.
BUSINESS = """
bgp community-list standard paid permit 1:1
route-map customer permit 1
 set local-preference 200
 set community 1:1 additive
route-map peer permit 1
 set local-preference 150
 set comm-list paid delete
route-map provider permit 1
 set comm-list paid delete
route-map paid permit 1
 match community paid
""".strip().splitlines()


class Plan:
    """An edge with `lan` is a session over the one LAN. Otherwise it is a cable."""

    def __init__(self) -> None:
        self.graph = nx.Graph()
        self.lines: dict[int, list[str]] = defaultdict(list)
        self.listener_lines: list[str] = []
        self.last_lines: list[str] = []
        self.sites: list[list[int]] = []  # for each block of prefixes, where it comes in

    def add(self, name: str, count: int, asn: Optional[int] = None) -> list[int]:
        added = list(range(len(self.graph), len(self.graph) + count))
        for place, router in enumerate(added, 1):
            self.graph.add_node(router, name=f"{name}{place}", asn=asn or 64700 + router)
        return added

    def name(self, router: int) -> str:
        return str(self.graph.nodes[router]["name"])

    def link(self, near: Iterable[int], far: Iterable[int], *lines: str, lan: bool = False) -> None:
        """The lines are for the near end's neighbour."""
        for one, other in product(near, far):
            self.graph.add_edge(one, other, lan=lan)
            self.say(one, other, *lines)

    def say(self, router: int, neighbor: int, *lines: str) -> None:
        self.lines[router] += [f"neighbor {{{neighbor}}} {line}" for line in lines]

    def trade(self, near: Iterable[int], far: Iterable[int], far_is: str) -> None:
        self.listener_lines, self.last_lines = [f"route-map {CUSTOMER} in"], BUSINESS
        for one, other in product(near, far):
            self.link([one], [other])
            near_is = PROVIDER if far_is == CUSTOMER else PEER
            for router, neighbor, role in (one, other, far_is), (other, one, near_is):
                self.say(router, neighbor, f"route-map {role} in")
                self.say(router, neighbor, *["route-map paid out"] * (role != CUSTOMER))

    def everywhere(self, *lines: str) -> None:
        for router in self.graph:
            self.lines[router] += lines


def fabric(
    pods: int, spines: int = 2, leaves: int = 3, shared_as: bool = True, allow_own_as: bool = False
) -> Plan:
    """As in RFC 7938: two tiers with one pod, and otherwise three, in planes of two routers."""
    plan = Plan()
    top = plan.add("top", 2 * spines * (pods > 1), 64600 * shared_as)
    all_leaves = []
    for pod in range(1, pods + 1):
        middle = plan.add(f"spine{pod}.", spines, (64600 + pod) * shared_as)
        bottom = plan.add(f"leaf{pod}.", leaves)
        plan.link(middle, bottom)
        for place, router in enumerate(top):
            plan.link([router], [middle[place // 2]])
        all_leaves += bottom
    plan.everywhere(RELAX, *["neighbor {neighbor} allowas-in 1"] * allow_own_as)
    plan.sites = [[all_leaves[0]], [all_leaves[-1]]]
    return plan


def backbone() -> Plan:
    """Pairs of reflectors on two levels, a transit at two edges, and a longer one at the third."""
    plan = Plan()
    top, middle = plan.add("top", 2, 64600), plan.add("reflector", 2, 64600)
    first, second, third = edges = plan.add("edge", 3, 64600)
    for reflectors, clients in (top, [*middle, first]), (middle, [second, third]):
        plan.link(reflectors, clients, "route-reflector-client", lan=True)
    plan.link(top[:1], top[1:], lan=True)
    for edge in edges:
        for reflector in plan.graph[edge]:
            plan.say(edge, reflector, "next-hop-self")
    transit, backup, source, customer = plan.add("outside", 4)
    plan.link([transit], [first, second])
    plan.link([source], [transit, backup])
    plan.link([third], [backup, customer])
    plan.say(backup, third, "route-map longer out")
    plan.last_lines = ["route-map longer permit 1", " set as-path prepend last-as 2"]
    plan.sites = [[source], [transit]]
    return plan


def exchange() -> Plan:
    """Two route servers. Their members have a transit too, and two have a customer in common."""
    plan = Plan()
    servers, members = plan.add("server", 2, 64600), plan.add("member", 3)
    transit, customer = plan.add("outside", 2)
    plan.link(servers, members, "route-server-client", lan=True)
    for member, server in product(members, servers):
        plan.say(member, server, f"route-map {PEER} in", "route-map paid out")
        plan.lines[member].append(f"no neighbor {{{server}}} enforce-first-as")
    plan.trade([transit], members, CUSTOMER)
    plan.trade(members[:2], [customer], CUSTOMER)
    plan.sites = [[customer], [members[2]]]
    return plan


def anycast() -> Plan:
    """Two sites in one AS. One way from afar leads to the first alone, and a longer one to both."""
    plan = Plan()
    sites, (near, both, middle, last, far) = plan.add("site", 2, 64600), plan.add("router", 5)
    for way in [sites[0], near, far], [sites[0], both, middle, last, far], [sites[1], both]:
        nx.add_path(plan.graph, way, lan=False)
    plan.everywhere(RELAX)
    plan.sites = [sites, [near]]
    return plan


def hierarchy() -> Plan:
    """Customers, peers and providers, with local preferences."""
    plan = Plan()
    big, regional, small = plan.add("big", 2), plan.add("regional", 3), plan.add("small", 3)
    plan.trade(big[:1], big[1:], PEER)
    plan.trade(big[:1], regional[:2], CUSTOMER)
    plan.trade(big[1:], regional[1:], CUSTOMER)
    plan.trade(regional[:1], regional[1:2], PEER)
    plan.trade(regional[::2], small[:1], CUSTOMER)
    plan.trade(regional[1:], small[1:2], CUSTOMER)
    plan.trade(regional[:1], small[2:], CUSTOMER)
    plan.sites = [[small[0]], [regional[0]]]
    return plan


PLANS: dict[str, Callable[[], Plan]] = {
    "two-tiers": partial(fabric, 1),
    "two-tiers-allowas-in": partial(fabric, 1, allow_own_as=True),
    "three-tiers": partial(fabric, 2, leaves=2),
    "three-tiers-allowas-in": partial(fabric, 2, leaves=2, allow_own_as=True),
    "an-as-each": partial(fabric, 1, spines=3, shared_as=False),
    "backbone": backbone,
    "exchange": exchange,
    "anycast": anycast,
    "hierarchy": hierarchy,
}
