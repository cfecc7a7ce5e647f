"""A network that forwards packets: a namespace and a zebra for each router, and veth links."""

import re
import signal
import socket
import subprocess
from contextlib import closing
from functools import cached_property
from ipaddress import IPv4Network
from pathlib import Path
from typing import Iterable

from ..base.numbering import address
from ..base.places import BGPD
from ..base.waiting import LabError, wait_for
from .daemon import Daemon
from .namespace import Namespace
from .network import Network
from .panel import PatchPanel

LINKS = IPv4Network("10.128.0.0/10")
RETURN_LINKS = IPv4Network("10.192.0.0/10")
SYSCTLS = {
    "ipv4/ip_forward": 1,
    "ipv4/conf/all/rp_filter": 0,
    "ipv4/conf/default/rp_filter": 0,
    "ipv6/conf/all/forwarding": 1,
    "ipv6/conf/default/accept_dad": 0,
}
# zebra insists that its user is in the vty group, so it gets a list of groups of its own. And it
# spends 7 percent of a core on finding no mgmtd, so it gets a socket where that would listen.
AS_ROOT = """mount --bind "$0/group" /etc/group && mkdir -p /run/frr &&
    mount --bind "$0/run" /run/frr && exec "$@" -u root -g root"""


def _give_addresses(ends: Iterable[tuple[Namespace, str, str]]) -> None:
    """Each end is a namespace, an interface name and an address."""
    for namespace, name, own in ends:
        length = "64 nodad" if ":" in own else "30"
        namespace.ip(f"address add dev {name} {own}/{length}", f"link set {name} up")


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()


class Ping:
    """ping(8), running until it is asked what it has lost."""

    def __init__(self, namespace: Namespace, arguments: list[str], output: Path) -> None:
        self._output = output
        with namespace.entered(), output.open("wb") as file:
            try:
                self.process = subprocess.Popen(
                    ["ping", "-n", *arguments], stdout=file, stderr=subprocess.DEVNULL
                )
            except FileNotFoundError as error:
                raise LabError("ping is not installed; Debian has it in iputils-ping") from error

    def answered(self) -> set[int]:
        found = re.findall(r"bytes from .* icmp_seq=(\d+) ", self._output.read_text())
        return set(map(int, found))

    def lost(self) -> int:
        """Once answers come again."""
        answered = len(self.answered())
        wait_for("pings to be answered again", lambda: len(self.answered()) > answered)
        self.process.send_signal(signal.SIGINT)
        self.process.wait()
        sent = re.search(r"(\d+) packets transmitted", self._output.read_text())
        assert sent
        # The very last may still have been on its way.
        return len(set(range(1, int(sent[1]))) - self.answered())


class WiredNetwork(Network):
    has_ipv6 = False

    def cables(self) -> list[tuple[int, int]]:
        return list(self.graph.edges)

    @cached_property
    def panel(self) -> PatchPanel:
        return self.enter_context(closing(PatchPanel()))

    def _make_namespaces(self) -> dict[int, Namespace]:
        self._links = {frozenset(ends): index for index, ends in enumerate(self.cables())}
        namespaces = {}
        for router in self.graph:
            namespaces[router] = namespace = Namespace.isolated(address(router))
            self.callback(namespace.close)
            for name, value in SYSCTLS.items():
                namespace.sysctl(name, value)
        for a, b in self.cables():
            ends = [(namespaces[n], f"to{m}", n, m) for n, m in ((a, b), (b, a))]
            self._lay_cable([end[:2] for end in ends])
            for address_of in [self.address_of] + [self.address6_of] * self.has_ipv6:
                _give_addresses((*end[:2], address_of(*end[2:])) for end in ends)
        (self.home / "group").write_text("root:x:0:\nfrrvty:x:0:root\n")
        (self.home / "run").mkdir()
        mgmtd = self.enter_context(socket.socket(socket.AF_UNIX))
        mgmtd.bind(str(self.home / "run/mgmtd_be.sock"))
        mgmtd.listen(len(self.graph))
        return namespaces

    def _lay_cable(self, ends: list[tuple[Namespace, str]]) -> None:
        (near, near_name), (far, far_name) = ends
        near.ip(f"link add {near_name} type veth peer name {far_name} netns {far.path}")

    def address6_of(self, router: int, seen_from: int) -> str:
        return f"fd00:{self._links[frozenset((router, seen_from))]:x}::{1 + (router > seen_from)}"

    def address_of(self, router: int, seen_from: int) -> str:
        return str(
            LINKS[4 * self._links[frozenset((router, seen_from))] + 1 + (router > seen_from)]
        )

    def _prepare(self, daemon: Daemon, *options: str) -> None:
        home = daemon.directory
        daemon.zebra_socket = path = home / "zserv"
        command = ["unshare", "--mount", "sh", "-c", AS_ROOT, str(self.home)]
        # Some builds have bgpd alone.
        program = Path(daemon.flavour.command[0]).with_name("zebra")
        program = program if program.exists() else BGPD.with_name("zebra")
        command += [str(program), "-z", str(path), *options]
        command += ["-P", "0", "--vty_socket", str(home), "-i", str(home / "zebra.pid")]
        with daemon.namespace.entered(), daemon.log.open("ab") as log:
            zebra = subprocess.Popen(command, stdout=log, stderr=log, start_new_session=True)
        daemon.zebra = zebra
        self.callback(_end, zebra)
        wait_for("zebra to start", lambda: path.exists() or zebra.poll() is not None, every=0.01)
        if not path.exists():
            raise LabError(f"zebra did not start:\n{daemon.log.read_text()[-2000:]}")

    def wait_for_zebra(self, router: int) -> None:
        """bgpd drops a connection to an address that it has not been told of."""
        own = {each for other in self.graph[router] for each in self.addresses_of(router, other)}
        vty = self.routers[router].vty
        wait_for(
            "zebra",
            lambda: own <= set(vty.run("show bgp martian next-hop").replace(",", " ").split()),
        )

    def restart_zebra(self, router: int, *options: str) -> None:
        daemon = self.routers[router]
        assert daemon.zebra and daemon.zebra_socket
        _end(daemon.zebra)
        daemon.zebra_socket.unlink()
        self._prepare(daemon, *options)

    def fail_link(self, near: int, far: int) -> None:
        self._set_links([(near, far)], up=False)

    def repair_link(self, near: int, far: int) -> None:
        self._set_links([(near, far)], up=True)

    def _set_links(self, links: Iterable[tuple[int, int]], up: bool) -> None:
        """At both ends, since the kernel may take a second to report a lost carrier."""
        for near, far in links:
            for end, other in (near, far), (far, near):
                self.namespaces[end].set_link(f"to{other}", up)

    def kill(self, routers: Iterable[int]) -> None:
        """Their links go too, or their kernels would go on forwarding."""
        dying = list(routers)
        # Or they would see their cables go one by one, and tell their neighbours.
        for router in dying:
            self.routers[router].freeze()
        self.set_cables_of(dying, up=False)
        super().kill(dying)

    def set_cables_of(self, routers: list[int], up: bool) -> None:
        self._set_links((ends for ends in self.cables() if set(ends) & set(routers)), up)

    def ping(self, source: int, origin: int, host: str, interval: float) -> Ping:
        """By BGP's routes. Replies take a link of their own, so that only one way is measured."""
        near, far = (str(RETURN_LINKS[4 * source + end]) for end in (1, 2))
        here, there = self.namespaces[source], self.namespaces[origin]
        self._lay_cable([(here, "back"), (there, f"back{source}")])
        _give_addresses([(here, "back", near), (there, f"back{source}", far)])
        there.ip(f"address replace {host}/32 dev lo")
        # Without a preload, ping falls behind its interval while it gets no answers.
        arguments = ["-i", str(interval), "-l", "5", "-I", near, host]
        ping = Ping(here, arguments, self.home / f"ping{source}")
        self.callback(_end, ping.process)
        wait_for(f"router {source} to reach {host}", ping.answered)
        return ping
