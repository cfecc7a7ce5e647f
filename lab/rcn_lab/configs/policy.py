"""Which of a router's own lines the lab uses, and which it leaves out."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from ipaddress import IPv4Network, ip_network

from ..graphs.topology import Multipath
from .router import IPV4, Neighbor, Router

# They change no route, or the lab sets them itself.
NEEDLESS = re.compile(
    r"(no )?(remote-as|peer-group|interface|activate|description|update-source|password|passive"
    r"|ebgp-multihop|ttl-security|disable-connected-check|capability|port|timers connect|rcn"
    r"|advertisement-interval|tcp-mss|failure-withdrawals|network|redistribute (connected|static)"
    r"|bgp (router-id|listen|log-|default (show-|ipv[46]-|l2vpn-)|network import|ebgp-requires|rcn"
    r"|bestpath compare-routerid)|shutdown|exit)"
)
# They need something that the lab's routers lack.
UNUSABLE = re.compile(
    r"(no )?(bfd|maximum-prefix|redistribute \S+|local-as|bgp confederation|bgp suppress-fib"
    r"|(im|ex)port|rd vpn|rt vpn|label vpn|sid vpn|nexthop vpn|route-map vpn|segment-routing"
    r"|set ip next-hop(?= \d)|table-map|update-delay|bgp shutdown|bgp max-med)"
)
SIMULATED = re.compile(
    r"(no )?(route-reflector-client|allowas-in|next-hop-self|maximum-paths|timers|send-community"
    r"|bgp bestpath as-path multipath-relax|bgp cluster-id|soft-reconfiguration|coalesce-time"
    r"|bgp (deterministic-med|hard-admin|suppress-dup|enforce-first)|enforce-first-as)"
)
NEEDS_OWN_ADDRESSES = re.compile(r"match (interface|peer|ip next-hop|ip route-source|rpki)")


def _name(line: str) -> str:
    """Without its arguments."""
    words = line.removeprefix("no ").split()
    return " ".join(words[: 2 if words[0] in ("bgp", "redistribute") else 1])


def usable(lines: Iterable[str]) -> list[str]:
    return [line for line in lines if not (NEEDLESS.match(line) or UNUSABLE.match(line))]


def _all_lines(router: Router, neighbors: Iterable[Neighbor]) -> list[str]:
    return [*router.lines[IPV4], *(line for each in neighbors for line in each.lines[IPV4])]


def left_out(router: Router, neighbors: list[Neighbor]) -> set[str]:
    """Even on real daemons."""
    lines = _all_lines(router, neighbors)
    inner = [line for block in router.policies for line in block.lines]
    names = {found[2] for line in lines + inner if (found := UNUSABLE.match(line))}
    names -= {"redistribute connected", "redistribute static"}
    names |= {f"the effect of {m[0]}" for line in inner if (m := NEEDS_OWN_ADDRESSES.match(line))}
    by_family = [router.lines, *(each.lines for each in router.neighbors)]
    families = {family for each in by_family for family, some in each.items() if some}
    return names | router.left_out | families - {IPV4}


def not_simulated(router: Router, neighbors: list[Neighbor]) -> set[str]:
    lines = usable(_all_lines(router, neighbors))
    return {_name(line) for line in lines if not SIMULATED.match(line)}


def undefined_route_maps(router: Router, neighbors: list[Neighbor]) -> set[str]:
    lines = _all_lines(router, neighbors)
    used = {found[1] for line in lines if (found := re.search(r"\broute-map (\S+)", line))}
    return used - {b.head.split()[1] for b in router.policies if b.head.startswith("route-map")}


def blocks_ebgp(router: Router, neighbor: Neighbor) -> bool:
    """By RFC 8212, which FRR's traditional profile follows."""
    said = [line for line in router.lines[IPV4] if line.endswith("bgp ebgp-requires-policy")]
    is_required = not said[-1].startswith("no") if said else not router.is_datacenter
    ways = {line.split()[-1] for line in neighbor.lines[IPV4] if re.match(r"\S+-(map|list) ", line)}
    return is_required and not ways >= {"in", "out"}


def multipath(router: Router, neighbors: list[Neighbor]) -> Multipath:
    most = router.setting("maximum-paths") or ""
    allowed = [given for each in neighbors if (given := each.setting("allowas-in")) is not None]
    return Multipath(
        router.setting("bgp bestpath as-path multipath-relax") is not None,
        int(most) if most.isdecimal() else 0,
        max((int(n) if n.isdecimal() else 1 if n else 3 for n in allowed), default=0),
    )


def mrai(neighbors: list[Neighbor]) -> int:
    given = (each.setting("advertisement-interval") or "" for each in neighbors)
    return max((int(each) for each in given if each.isdecimal()), default=0)


def timers(router: Router, neighbors: list[Neighbor]) -> tuple[int, int]:
    """Keepalive and hold time, of its slowest session."""
    usual = router.setting("timers bgp") or ("3 9" if router.is_datacenter else "60 180")
    given = [each.setting(r"timers(?= \d)") or usual for each in neighbors] or [usual]
    pairs = (re.fullmatch(r"(\d+) (\d+)", each) for each in given)
    return max(((int(each[1]), int(each[2])) for each in pairs if each), default=(60, 180))


def _map_entries(router: Router, name: str) -> list[list[str]]:
    return [b.lines for b in router.policies if b.head.split()[:3] == ["route-map", name, "permit"]]


def _redistributed(router: Router, source: str, link_ports: set[str]) -> Iterator[tuple[str, str]]:
    given = router.setting(f"redistribute {source}")
    if given is None:
        return
    name = next(iter(re.findall(r"route-map (\S+)", given)), "")
    matches = [line.split() for lines in _map_entries(router, name) for line in lines]
    ports = {words[-1] for words in matches if words[:2] == ["match", "interface"]}
    suffix = f" route-map {name}" if name and not ports else ""
    if source == "static":
        yield from ((prefix, suffix) for prefix in router.static_routes)
    for port, address in router.addresses if source == "connected" else ():
        if port not in link_ports and port in (ports or {port}):
            yield str(address.network), suffix


def originated(router: Router, link_ports: set[str]) -> dict[str, str]:
    """Each IPv4 prefix with a `network` line for it. Links between routers carry no traffic."""
    found = [
        *_redistributed(router, "connected", link_ports),
        *_redistributed(router, "static", link_ports),
    ]
    for line in router.lines[IPV4]:
        if network := re.fullmatch(r"network (\S+)(?: mask (\S+))?( route-map \S+)?.*", line):
            found.append(("/".join(filter(None, network.group(1, 2))), network[3] or ""))
    lines = {}
    for given, suffix in found:
        with suppress(ValueError):
            if isinstance(prefix := ip_network(given, strict=False), IPv4Network):
                lines[str(prefix)] = f"network {prefix}{suffix}"
    return lines


def definitions(router: Router) -> list[str]:
    """Its route maps and lists."""
    lines = (line for block in router.policies for line in (block.head, *block.lines))
    return [line for line in lines if not UNUSABLE.match(line) and line != "exit"]
