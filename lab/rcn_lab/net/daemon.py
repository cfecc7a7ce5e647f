"""One bgpd process. It is alone, with no kernel routes, unless it is given a zebra."""

import os
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from ..base.places import BGPD, STOCK_BGPD
from ..base.waiting import LabError, wait_for
from .namespace import Namespace
from .vty import Vty


@dataclass(frozen=True)
class Flavour:
    """A bgpd, and whether its sessions are configured for RCN."""

    command: tuple[str, ...]
    rcn: bool

    @property
    def has_module(self) -> bool:
        return "rcn" in self.command


STOCK = Flavour((str(STOCK_BGPD),), rcn=False)
RCN = Flavour((str(BGPD), "-M", "rcn"), rcn=True)
MODULE_ONLY = Flavour(RCN.command, rcn=False)


def cpu_seconds_of(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    user, system = map(int, fields[11:13])
    return (user + system) / os.sysconf("SC_CLK_TCK")


def memory_of(pid: int, field: str = "VmRSS") -> int:
    status = Path(f"/proc/{pid}/status").read_text()
    return 1024 * int(status.partition(f"{field}:")[2].split()[0])


class Daemon:
    def __init__(
        self, flavour: Flavour, address: str, directory: Path, namespace: Namespace, log_level: str
    ) -> None:
        self.flavour = flavour
        self.address = address
        self.directory = directory
        self.config = directory / "bgpd.conf"
        self.log = directory / "bgpd.log"
        self.namespace = namespace
        self.log_level = log_level
        self._vty: Optional[Vty] = None
        self.process: Optional[subprocess.Popen[bytes]] = None
        self.zebra_socket: Optional[Path] = None
        self.zebra: Optional[subprocess.Popen[bytes]] = None
        directory.mkdir()

    def start(self) -> None:
        options = ["-S", "-P", "0", "--v6-with-v4-nexthops"]
        options += ["--log", "stdout", "--log-level", self.log_level]
        alone = ["-Z", "-n", "-l", self.address]
        options += ["-z", str(self.zebra_socket)] if self.zebra_socket else alone
        options += ["-f", str(self.config), "--vty_socket", str(self.directory)]
        options += ["-i", str(self.directory / "bgpd.pid")]
        with self.namespace.entered(), self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [*self.flavour.command, *options],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def stop(self, gracefully: bool = False) -> Optional[int]:
        """Returns the exit status, or None if it was not started."""
        process, self.process = self.process, None
        if process is None:
            return None
        process.terminate() if gracefully else process.kill()
        if self._vty:
            self._vty.close()
            self._vty = None
        return process.wait()

    def processes(self) -> list["subprocess.Popen[bytes]"]:
        return [each for each in (self.process, self.zebra) if each]

    def freeze(self) -> None:
        assert self.process
        self.process.send_signal(signal.SIGSTOP)

    def _connect(self) -> Optional[Vty]:
        if self.process is None or self.process.poll() is not None:
            last_words = self.log.read_text(errors="replace")[-2000:]
            raise LabError(f"bgpd at {self.address} is not running:\n{last_words}")
        try:
            return Vty(self.directory / "bgpd.vty")
        except OSError:
            return None

    @property
    def vty(self) -> Vty:
        if self._vty is None:
            self._vty = wait_for(f"bgpd at {self.address} to start", self._connect)
        return self._vty

    def cpu_seconds(self) -> float:
        assert self.process
        return cpu_seconds_of(self.process.pid)

    def memory(self, field: str = "VmRSS") -> int:
        """In bytes. VmHWM is the most since forget_peak()."""
        assert self.process
        return memory_of(self.process.pid, field)

    def forget_peak(self) -> None:
        assert self.process
        Path(f"/proc/{self.process.pid}/clear_refs").write_text("5")

    def summary(self) -> Any:
        return self.vty.json("show bgp ipv4 unicast summary")

    def is_working(self) -> bool:
        """Some thread of bgpd or zebra wants a processor, or waits for a lock of the kernel's."""
        threads = (
            stat
            for each in self.processes()
            for stat in Path(f"/proc/{each.pid}").glob("task/*/stat")
        )
        return any(stat.read_text().rpartition(") ")[2][0] in "RD" for stat in threads)

    def waits_to_widen(self) -> bool:
        """Fast reroute has yet to give some kernel route a new next hop."""
        return bool(
            self.zebra
            and self.flavour.has_module
            and "fast-reroute" in self.vty.json("show bgp rcn summary")["mechanisms"]
            and self.vty.json("show bgp rcn fast-reroute")["waitingToWiden"]
        )

    def holds_routes_back(self) -> bool:
        """For the sake of any MRAI, an assertion, a probe or background work."""
        neighbors = self.vty.json("show bgp neighbors").values()
        if any("mraiTimerExpireInMsecs" in neighbor for neighbor in neighbors):
            return True
        return self.flavour.has_module and bool(
            self.vty.json("show bgp rcn mrai")["subgroupsWaiting"]
            or self.vty.json("show bgp rcn assertions")["infeasiblePaths"]
            or self.vty.json("show bgp rcn notices")["checksRunning"]
            or self.vty.json("show bgp rcn statistics").get("refreshRoundsDue")
            or self.waits_to_widen()
        )

    def configure(self, *lines: str) -> None:
        """Runs the lines under `router bgp`."""
        self.vty.configure("router bgp", *lines)
