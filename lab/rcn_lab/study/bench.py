"""A study's network with kernels: parallel cables, a LAN for the IGP, and a cable to pull."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from ipaddress import IPv4Network

import networkx as nx

from ..base.numbering import address
from ..net.daemon import Flavour
from ..net.namespace import Namespace
from ..net.panel import FIRST_INDEX
from ..net.wired import WiredNetwork
from .trial import Event

# Reserved for benchmarks, and so none of the user's prefixes.
CABLES, LAN = IPv4Network("198.18.0.0/16"), IPv4Network("198.19.0.0/22")
NEIGHBOR = re.compile(r"((?:no )?neighbor )\{(\d+)(?:\.(\d+))?\}(.*)")


class Bench(WiredNetwork):
    """In `neighbor` lines, "{3}" stands for each session with router 3, and "{3.0}" for one."""

    def __init__(
        self,
        graph: nx.Graph,
        event: Event,
        flavour_of: Callable[[int], Flavour | None],
        config: Callable[[int], list[str]],
    ) -> None:
        self._to_fail = {frozenset(link) for link in event.links}
        self._numbers: dict[frozenset[int], range] = {}
        self._ports: dict[int, list[str]] = defaultdict(list)
        self._on_lan = {n for *ends, routed in graph.edges(data="routed") if routed for n in ends}
        count = 0
        for a, b, link in graph.edges(data=True):
            if not link.get("routed"):
                self._numbers[frozenset((a, b))] = range(count, count + link.get("lanes", 1))
                count += link.get("lanes", 1)
        super().__init__(graph, flavour_of, config)

    def cables(self) -> list[tuple[int, int]]:
        return []  # its base knows only single ones

    def addresses_of(self, router: int, seen_from: int) -> list[str]:
        numbers = self._numbers.get(frozenset((router, seen_from)))
        if numbers is None:
            return [str(LAN[router + 1])]
        return [str(CABLES[4 * number + 1 + (router > seen_from)]) for number in numbers]

    def address_of(self, router: int, seen_from: int) -> str:
        return self.addresses_of(router, seen_from)[0]

    def _expanded(self, router: int, lines: Iterable[str]) -> list[str]:
        expanded = []
        for line in lines:
            if found := NEIGHBOR.fullmatch(line):
                addresses = self.addresses_of(int(found[2]), router)
                chosen = [addresses[int(found[3])]] if found[3] else addresses
                expanded += [found[1] + each + found[4] for each in chosen]
            else:
                expanded.append(line)
        return expanded

    def _make_namespaces(self) -> dict[int, Namespace]:
        self.namespaces = super()._make_namespaces()
        commands: dict[int, list[str]] = defaultdict(list)
        for router in self._on_lan:
            self.panel.plug("lan", self.namespaces[router], "lan")
            commands[router].append(f"address add {LAN[router + 1]}/{LAN.prefixlen} dev lan")
        for ends, numbers in self._numbers.items():
            for lane, number in enumerate(numbers):
                self._lay(sorted(ends), number, through_panel=ends in self._to_fail and lane == 0)
                for end in ends:
                    own = self.addresses_of(end, sum(ends) - end)[lane]
                    commands[end].append(f"address add {own}/30 dev cable{number}")
                    self._ports[end].append(f"cable{number}")
        for router, namespace in self.namespaces.items():
            ports = [*self._ports[router], *["lan"] * (router in self._on_lan)]
            namespace.sysctl("ipv4/fib_multipath_hash_policy", 1)
            namespace.set_advised_sysctls()
            namespace.ip(
                f"route del local {address(router)} dev lo",
                *commands[router],
                *(f"link set {port} up" for port in ports),
            )
        return self.namespaces

    def _lay(self, ends: list[int], number: int, through_panel: bool) -> None:
        name, index = f"cable{number}", FIRST_INDEX + 2 * number
        if through_panel:
            for end in ends:
                self.panel.plug(name, self.namespaces[end], name)
            return
        far = f"name {name} index {index + 1} netns {self.namespaces[ends[1]].path}"
        self.namespaces[ends[0]].ip(f"link add {name} index {index} type veth peer {far}")

    def fail_link(self, near: int, far: int) -> None:
        numbers = self._numbers.get(frozenset((near, far)))
        if numbers is None:
            self.configure(near, f"neighbor {{{far}}} shutdown")
            return
        for end in far, near:
            self.panel.set_carrier(f"cable{numbers[0]}", self.namespaces[end], False)

    def set_cables_of(self, routers: list[int], up: bool) -> None:
        for router in routers:
            for port in self._ports[router]:
                self.namespaces[router].set_link(port, up)

    def kill(self, routers: Iterable[int]) -> None:
        """Over the LAN, the end of its connections stands for what an IGP or BFD would tell."""
        dying = list(routers)
        super().kill(dying)
        for router in self._on_lan.intersection(dying):
            self.namespaces[router].set_link("lan", False)
