"""A layout with a table in its kernels, traffic through it, and a cable to pull."""

import random
import time
from abc import ABC, abstractmethod
from collections.abc import Collection
from ipaddress import IPv4Address, IPv6Address
from pathlib import Path

from ..base.numbering import address, asn, asn_in
from ..base.waiting import LabError, wait_for
from ..bgp import encoding
from ..net.daemon import Daemon, Flavour, cpu_seconds_of
from ..net.feeding import WITH_IPV6
from ..net.namespace import Namespace
from ..net.rivals import BirdNetwork
from ..net.scripted import ScriptedPeer
from ..net.wired import WiredNetwork
from ..ordinary.plans import RELAX
from .layouts import Layout
from .probe import Loss, Probe

FLOWS, PER_PATH = 32, 50
PATIENCE = 900
BUSY = 500  # packets; more than BGP sends in a minute at rest
FAST_REROUTE = "bgp rcn fast-reroute"
LINK_PROTECTION = f"{FAST_REROUTE} link-protection"
OVERLAY = "172.16.0"


def table(size: int, ipv6: bool) -> list[bytes]:
    """As an UPDATE lists them: /24s from 20.0.0.0, or /48s from 2a00::."""
    first, length = (0x2A00 << 32, 6) if ipv6 else (20 << 16, 3)
    return [bytes([8 * length]) + (first + n).to_bytes(length, "big") for n in range(size)]


def _host_in(prefix: bytes, number: int) -> str:
    if len(prefix) == 4:
        return str(IPv4Address(prefix[1:] + bytes([number])))
    return str(IPv6Address(prefix[1:].ljust(15, b"\0") + bytes([number])))


def wait_until_idle(processes: list[int], daemons: Collection[Daemon]) -> None:
    """For longer than any of the waits after which a router takes up background work."""

    def is_idle() -> bool:
        before = sum(map(cpu_seconds_of, processes))
        time.sleep(1.3)
        has_rested = sum(map(cpu_seconds_of, processes)) - before < 0.03
        return has_rested and not any(map(Daemon.waits_to_widen, daemons))

    wait_for("the routers to rest", is_idle, PATIENCE, every=0)


class Proving(WiredNetwork, ABC):
    """A subclass sets `layout` and `has_ipv6`, starts its routers, and then calls load()."""

    layout: Layout
    skips_dead_links = True

    @abstractmethod
    def processes(self) -> list[int]:
        pass

    def _make_namespaces(self) -> dict[int, Namespace]:
        namespaces = super()._make_namespaces()
        for namespace in namespaces.values():
            namespace.set_advised_sysctls(self.skips_dead_links)
        return namespaces

    def _lay_cable(self, ends: list[tuple[Namespace, str]]) -> None:
        failing = [{f"to{end}" for end in link} for link in self.layout.links]
        if (names := {name for _, name in ends}) not in failing:
            return super()._lay_cable(ends)
        for namespace, name in ends:
            self.panel.plug(f"cable{failing.index(names)}", namespace, name)

    def load(self, size: int) -> None:
        self._table = table(size, self.has_ipv6)
        self._feeders = {each: self._feed(each) for each in self.layout.upstreams}
        self.wait_for_sessions()
        self.wait_until_idle()
        chance = random.Random(1)
        hosts = [_host_in(chance.choice(self._table), n + 1) for n in range(FLOWS)]
        sinks = [self.namespaces[each] for each in self.layout.upstreams]
        if self.layout.has_vxlan:
            hosts = [f"{OVERLAY}.{n + 10}" for n in range(FLOWS)]
            sinks = [self.namespaces[self.layout.router_of(self.layout.upstreams[0])]]
        flows = [(self.namespaces[self.layout.sender], host) for host in hosts]
        self.probe = Probe(flows, dict.fromkeys(sinks, hosts))
        self.callback(self.probe.close)
        self.loss()

    def _feed(self, upstream: int) -> ScriptedPeer:
        router = self.layout.router_of(upstream)
        peer = ScriptedPeer(self, upstream, router, WITH_IPV6, keeps_messages=False)
        way = [asn(upstream)] * (1 + self.layout.upstreams.index(upstream))

        def announcement(first: int) -> bytes:
            path, prefixes = [*way, 1 + first // PER_PATH], self._table[first : first + PER_PATH]
            if self.has_ipv6:
                return encoding.ipv6_update(path, self.address6_of(upstream, router), prefixes)
            attributes = encoding.route_attributes(path, peer.address)
            return encoding.update(b"", attributes, b"".join(prefixes))

        peer.send(b"".join(map(announcement, range(0, len(self._table), PER_PATH))))
        return peer

    def wait_until_idle(self) -> None:
        wait_until_idle(self.processes(), self.routers.values())

    def loss(self) -> Loss:
        return wait_for("the traffic to flow", self.probe.take_loss, PATIENCE, every=0.05)

    def _cable_in_use(self) -> int:
        def packets() -> list[int]:
            return [
                self.panel.packets_from(f"cable{number}", self.namespaces[near])
                for number, (near, _) in enumerate(self.layout.links)
            ]

        def busy() -> list[int]:
            return [n for n, count in enumerate(packets()) if count > before[n] + BUSY]

        before = packets()
        return wait_for("traffic on the cable that is to fail", busy)[0]

    def _set_link(self, up: bool) -> None:
        near, far = self.layout.links[self._cable]
        if self.layout.only_session_fails:
            self.probe.set_deaf(0, not up)
        else:
            for end in near, far:
                self.panel.set_carrier(f"cable{self._cable}", self.namespaces[end], up)
        if far in self._feeders and up:
            self.wait_until_idle()  # a router that is still taking in the link may hang up
            self._feeders[far] = self._feed(far)
        elif far in self._feeders:
            self._feeders[far].close()

    def fail(self) -> Loss:
        self._cable = self._cable_in_use()
        self._set_link(up=False)
        time.sleep(0.2)  # or our look at the routers would take a processor from them
        self.wait_until_idle()
        return self.loss()

    def mend(self) -> None:
        self._set_link(up=True)
        self.wait_for_sessions()
        self.wait_until_idle()

    def repair(self) -> Loss:
        self.mend()
        return self.loss()


class FrrProving(Proving):
    def __init__(
        self, layout: Layout, flavour: Flavour, lines: list[str], size: int, ipv6: bool = False
    ) -> None:
        self.layout, self.has_ipv6 = layout, ipv6
        self._vteps = [layout.sender, layout.router_of(layout.upstreams[0])] * layout.has_vxlan

        def config(router: int) -> list[str]:
            given = [RELAX, "timers bgp 1 180", *lines]
            given += [f"network {address(router)}/32"] * (router in self._vteps)
            given += ["address-family ipv6", "neighbor {neighbor} activate", "exit"] * ipv6
            if layout.has_vxlan:
                given += ["address-family l2vpn evpn", "neighbor {neighbor} activate"]
                given += ["advertise-all-vni"] * (router in self._vteps)
            return given

        super().__init__(layout.graph, lambda n: None if n in layout.upstreams else flavour, config)
        try:
            for number, router in enumerate(self._vteps, 1):
                self._add_vtep(router, number)
            for router in self.routers:
                self.wait_for_zebra(router)
            self.load(size)
        except BaseException:
            self.close()
            raise

    def _add_vtep(self, router: int, number: int) -> None:
        tunnel = f"type vxlan id 1 dstport 4789 local {address(router)} nolearning"
        self.namespaces[router].ip(
            f"address add {address(router)}/32 dev lo",
            "link add overlay up type bridge",
            f"link add vni up master overlay {tunnel}",
            f"address add {OVERLAY}.{number}/24 dev overlay",
        )

    def processes(self) -> list[int]:
        daemons = (each for router in self.routers.values() for each in router.processes())
        return [each.pid for each in daemons]


class WithDeadLinks(FrrProving):
    """With the kernel's default for `ignore_routes_with_linkdown`."""

    skips_dead_links = False


class BirdProving(BirdNetwork, Proving):
    def __init__(self, layout: Layout, program: Path, size: int, ipv6: bool = False) -> None:
        if not program.exists():
            raise LabError(f"there is no {program}")
        self.layout, self.has_ipv6, self._program = layout, ipv6, program
        super().__init__(layout.graph, layout.upstreams)
        try:
            self.load(size)
        except BaseException:
            self.close()
            raise

    def _config(self, router: int, prefixes: object = ()) -> str:
        family = "ipv6" if self.has_ipv6 else "ipv4"
        sessions = (
            f"""protocol bgp to{other} from usual {{
                  local {self.address_of(router, other)};
                  passive {'on' if other > router else 'off'};
                  neighbor {self.address_of(other, router)} as {asn_in(self.graph, other)}; }}"""
            for other in self.graph[router]
        )
        return f"""
            router id {address(router)};
            protocol device {{}}
            protocol kernel {{ {family} {{ export all; }}; merge paths on; scan time 3600; }}
            template bgp usual {{
              local as {asn_in(self.graph, router)};
              connect delay time 1; connect retry time 1; error wait time 1, 1;
              {family} {{ import all; export all; }};
            }}
            {" ".join(sessions)}"""

    def _command(self, router: int) -> list[str]:
        return [str(self._program), *super()._command(router)[1:]]

    def processes(self) -> list[int]:
        return [each.pid for each in self._processes.values()]
