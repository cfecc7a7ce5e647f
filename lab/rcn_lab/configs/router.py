"""What one router's configuration says."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from ipaddress import IPv4Interface, IPv6Interface, ip_interface

from ..graphs.building import as_number
from .blocks import Block

IPV4, IPV6 = "ipv4 unicast", "ipv6 unicast"
Address = IPv4Interface | IPv6Interface


@dataclass
class Neighbor:
    """Its lines without `neighbor X`, by address family. The session's own count as IPv4's."""

    name: str
    lines: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def setting(self, word: str, family: str = IPV4) -> str | None:
        """What follows the word, unless it is not set."""
        for line in reversed(self.lines[family]):
            if found := re.fullmatch(rf"(no )?{word}( .*)?", line):
                return None if found[1] else (found[2] or "").strip()
        return None

    def is_active(self, family: str, by_default: bool) -> bool:
        is_said = any(line.endswith("activate") for line in self.lines[family])
        return self.setting("activate", family) is not None if is_said else by_default


@dataclass
class Router:
    asn: int | None = None
    is_datacenter: bool = False
    has_igp: bool = False
    shut_ports: set[str] = field(default_factory=set)
    addresses: list[tuple[str, Address]] = field(default_factory=list)  # each with its port
    static_routes: list[str] = field(default_factory=list)
    lines: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))  # by family
    neighbors: list[Neighbor] = field(default_factory=list)  # each with its group's lines first
    ranges: list[tuple[Address, Neighbor]] = field(default_factory=list)  # `bgp listen range`
    policies: list[Block] = field(default_factory=list)
    left_out: set[str] = field(default_factory=set)

    def setting(self, words: str) -> str | None:
        return Neighbor("", self.lines).setting(words)

    def activates(self, neighbor: Neighbor, family: str) -> bool:
        said = f"bgp default {family.replace(' ', '-')}"
        by_default = said in self.lines[IPV4] or (
            family == IPV4 and f"no {said}" not in self.lines[IPV4]
        )
        return neighbor.is_active(family, by_default)

    def add_address(self, port: str, address: str) -> None:
        with suppress(ValueError):
            self.addresses.append((port, ip_interface(address)))


def _by_family(block: Block) -> Iterator[tuple[str, str]]:
    family = IPV4
    for line in block.lines:
        if line.startswith("address-family "):
            words = line.split()[1:]
            family = " ".join(words if len(words) > 1 else [*words, "unicast"])
        elif line.startswith(("bmp targets", "vnc ", "vrf-policy")):
            family = line.split()[0]
        elif line == "exit" or line.startswith(("exit-address", "exit-vnc", "exit-vrf")):
            family = IPV4
        else:
            yield family, line


def _neighbor_lines(rest: str) -> list[str]:
    """`interface` may have the group or the AS on its line."""
    found = re.fullmatch(r"interface(?: v6only)? ((?:peer-group|remote-as) .*)", rest)
    return ["interface", found[1]] if found else [rest]


def _read_bgp(router: Router, blocks: list[Block]) -> None:
    named: dict[str, Neighbor] = {}
    for family, line in (each for block in blocks for each in _by_family(block)):
        if found := re.fullmatch(r"(no )?neighbor (\S+) (.*)", line):
            neighbor = named.setdefault(found[2], Neighbor(found[2]))
            neighbor.lines[family] += [(found[1] or "") + n for n in _neighbor_lines(found[3])]
        else:
            router.lines[family].append(line)

    groups = {name: each for name, each in named.items() if "peer-group" in each.lines[IPV4]}
    for neighbor in (each for name, each in named.items() if name not in groups):
        group = groups.get(neighbor.setting("peer-group") or "", Neighbor(""))
        for family, lines in group.lines.items():
            neighbor.lines[family][:0] = lines
        router.neighbors.append(neighbor)
    for line in router.lines[IPV4]:
        found = re.fullmatch(r"bgp listen range (\S+) peer-group (\S+)", line)
        with suppress(ValueError):
            if found and found[2] in groups:
                router.ranges.append((ip_interface(found[1]), groups[found[2]]))


def read(blocks: list[Block]) -> Router:
    router = Router()
    for block in blocks:
        words = block.head.split()
        if block.is_policy:
            router.policies.append(block)
        elif block.is_bgp:
            router.asn = as_number(words[2])
        elif words[:2] == ["router", "bgp"]:
            router.left_out.add("VRFs and views")
        elif block.head.startswith("int") and len(words) == 2:
            for line in block.lines:
                if found := re.match(r"ip(?:v6)? add?r?\w* (\S+)", line):
                    router.add_address(words[1], found[1])
                elif line == "shutdown":
                    router.shut_ports.add(words[1])
        elif words[:1] == ["router"]:
            router.has_igp = True
        elif words[:2] == ["ip", "route"] and words[2:] and "vrf" not in words:
            router.static_routes.append(words[2])
        router.is_datacenter |= block.head == "frr defaults datacenter"
    _read_bgp(router, [block for block in blocks if block.is_bgp])
    return router
