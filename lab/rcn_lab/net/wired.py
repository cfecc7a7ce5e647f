"""A network that forwards packets: a namespace and a zebra for each router, and veth links."""

import re
import signal
import socket
import subprocess
from ipaddress import IPv4Network
from pathlib import Path
from typing import Iterable

from ..base.numbering import address
from ..base.waiting import LabError, wait_for
from .daemon import Daemon
from .namespace import Namespace
from .network import Network

LINKS = IPv4Network("10.128.0.0/10")
RETURN_LINKS = IPv4Network("10.192.0.0/10")
SYSCTLS = {"ip_forward": 1, "conf/all/rp_filter": 0, "conf/default/rp_filter": 0}
# zebra insists that its user is in the vty group, so it gets a list of groups of its own. And it
# spends 7 percent of a core on finding no mgmtd, so it gets a socket where that would listen.
AS_ROOT = """mount --bind "$0/group" /etc/group && mkdir -p /run/frr &&
    mount --bind "$0/run" /run/frr && exec "$@" -u root -g root"""


def _connect(ends: Iterable[tuple[Namespace, str, str]]) -> None:
    """Each end is a namespace, an interface name and an address."""
    (near, near_name, _), (far, far_name, _) = both = list(ends)
    near.ip(f"link add {near_name} type veth peer name {far_name} netns {far.path}")
    for namespace, name, own in both:
        namespace.ip(f"address add {own}/30 dev {name}", f"link set {name} up")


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
    def cables(self) -> list[tuple[int, int]]:
        return list(self.graph.edges)

    def _make_namespaces(self) -> dict[int, Namespace]:
        self._links = {frozenset(ends): index for index, ends in enumerate(self.cables())}
        namespaces = {}
        for router in self.graph:
            namespaces[router] = namespace = Namespace.isolated(address(router))
            self.callback(namespace.close)
            with namespace.entered():
                for name, value in SYSCTLS.items():
                    Path("/proc/sys/net/ipv4", name).write_text(str(value))
        for a, b in self.cables():
            _connect((namespaces[n], f"to{m}", self.address_of(n, m)) for n, m in ((a, b), (b, a)))
        (self.home / "group").write_text("root:x:0:\nfrrvty:x:0:root\n")
        (self.home / "run").mkdir()
        mgmtd = self.enter_context(socket.socket(socket.AF_UNIX))
        mgmtd.bind(str(self.home / "run/mgmtd_be.sock"))
        mgmtd.listen(len(self.graph))
        return namespaces

    def address_of(self, router: int, seen_from: int) -> str:
        return str(
            LINKS[4 * self._links[frozenset((router, seen_from))] + 1 + (router > seen_from)]
        )

    def _prepare(self, daemon: Daemon) -> None:
        home = daemon.directory
        daemon.zebra_socket = path = home / "zserv"
        command = ["unshare", "--mount", "sh", "-c", AS_ROOT, str(self.home)]
        command += [str(Path(daemon.flavour.command[0]).with_name("zebra")), "-z", str(path)]
        command += ["-P", "0", "--vty_socket", str(home), "-i", str(home / "zebra.pid")]
        with daemon.namespace.entered(), daemon.log.open("ab") as log:
            zebra = subprocess.Popen(command, stdout=log, stderr=log, start_new_session=True)
        self.callback(_end, zebra)
        wait_for("zebra to start", lambda: path.exists() or zebra.poll() is not None, every=0.01)
        if not path.exists():
            raise LabError(f"zebra did not start:\n{daemon.log.read_text()[-2000:]}")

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
        _connect([(here, "back", near), (there, f"back{source}", far)])
        there.ip(f"address replace {host}/32 dev lo")
        # Without a preload, ping falls behind its interval while it gets no answers.
        arguments = ["-i", str(interval), "-l", "5", "-I", near, host]
        ping = Ping(here, arguments, self.home / f"ping{source}")
        self.callback(_end, ping.process)
        wait_for(f"router {source} to reach {host}", ping.answered)
        return ping
