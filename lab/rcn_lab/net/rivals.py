"""Networks of other BGP daemons, set up like ours, to be measured by the same means."""

import json
import re
import socket
import subprocess
from abc import ABC, abstractmethod
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterable

import networkx as nx

from ..base.numbering import SUBNET, address, asn
from ..base.places import BUILD
from ..base.waiting import LabError, wait_for
from .capture import Capture
from .network import Network, Routes

PEERS = BUILD / "peers/usr"
BIRD3 = BUILD / "bird3/bird"
# Without an MRAI, exploration can go on for hours, and take all memory.
PATIENCE = 30


class RivalNetwork(Network, ABC):
    """routes() gives best paths only: the daemons differ in which others they keep."""

    def __init__(self, graph: nx.Graph, played: Iterable[int] = ()) -> None:
        super().__init__(graph, lambda router: None)
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self.callback(lambda: self.kill(list(self._processes)))
        for router in sorted(set(graph) - set(played)):
            self._file(router, "conf").write_text(self._config(router))
            with self.namespaces[router].entered(), self._file(router, "log").open("wb") as log:
                self._processes[router] = subprocess.Popen(
                    self._command(router), stdout=log, stderr=log, start_new_session=True
                )

    def _file(self, router: int, suffix: str) -> Path:
        return self.home / f"{router}.{suffix}"

    @abstractmethod
    def _config(self, router: int) -> str:
        pass

    @abstractmethod
    def _command(self, router: int) -> list[str]:
        pass

    @abstractmethod
    def _sessions_up(self, router: int) -> int:
        pass

    @abstractmethod
    def _best_paths(self, router: int) -> Iterable[tuple[str, str]]:
        pass

    def kill(self, routers: Iterable[int]) -> None:
        dying = [self._processes.pop(router) for router in routers]
        for process in dying:
            process.kill()
        for process in dying:
            process.wait()

    def wait_for_sessions(self) -> None:
        def is_ready(router: int) -> bool:
            if self._processes[router].poll() is not None:
                log = self._file(router, "log").read_text(errors="replace")
                raise LabError(f"{self._command(router)[0]} has ended:\n{log[-2000:]}")
            is_listening = self._file(router, "socket").exists()
            return is_listening and self._sessions_up(router) == len(self.graph[router])

        for router in self._processes:
            wait_for(f"router {router}'s sessions", lambda: is_ready(router), every=0.2)

    def wait_until_quiet(self, capture: Capture, seconds: float = PATIENCE) -> None:
        super().wait_until_quiet(capture, seconds)

    def routes(self, within: str = "") -> dict[int, Routes]:
        return {
            router: {prefix: [f"{path}*"] for prefix, path in self._best_paths(router)}
            for router in self._processes
        }


class BirdNetwork(RivalNetwork):
    LAST_LINE = re.compile(rb"(^|\n)\d{4} .*\n$")

    def _config(self, router: int, prefixes: Iterable[str] = ()) -> str:
        own = "".join(f"route {prefix} blackhole; " for prefix in prefixes)
        sessions = (
            f"protocol bgp to{other} from usual {{ neighbor {address(other)} as {asn(other)};"
            f" passive {'on' if other > router else 'off'}; }}"
            for other in self.graph[router]
        )
        return f"""
            router id {address(router)};
            ipv4 table master4;
            ipv4 table links;
            protocol device {{}}
            protocol static {{ ipv4 {{ table links; }}; route {SUBNET} via "lo"; }}
            protocol static own {{ ipv4; {own} }}
            template bgp usual {{
              local {address(router)} as {asn(router)}; multihop; strict bind;
              connect delay time 1; connect retry time 1; error wait time 1, 1;
              ipv4 {{ import all; export all; igp table links; }};
            }}
            {" ".join(sessions)}"""

    def _command(self, router: int) -> list[str]:
        config, control = (str(self._file(router, suffix)) for suffix in ("conf", "socket"))
        return [str(PEERS / "sbin/bird"), "-f", "-c", config, "-s", control]

    def _ask(self, router: int, command: str) -> str:
        """Without birdc, whose start would count toward a measured time."""
        with socket.socket(socket.AF_UNIX) as control:
            control.settimeout(60)
            control.connect(str(self._file(router, "socket")))
            control.recv(1024)  # the greeting
            control.sendall(f"{command}\n".encode())
            reply = b""
            while not self.LAST_LINE.search(reply[-200:]):
                if not (chunk := control.recv(1 << 20)):
                    raise LabError(f"BIRD ended while running '{command}'")
                reply += chunk
        return reply.decode()

    def _sessions_up(self, router: int) -> int:
        return self._ask(router, "show protocols").count("Established")

    def _best_paths(self, router: int) -> Iterable[tuple[str, str]]:
        table = self._ask(router, "show route table master4 primary all")
        parts = re.split(r"^(?:\d{4}-| )([\d.]+/\d+)", table, flags=re.MULTILINE)
        for prefix, route in zip(parts[1::2], parts[2::2]):
            yield prefix, "".join(re.findall(r"BGP.as_path: (.*)", route))

    def originate(self, router: int, prefixes: Iterable[str]) -> None:
        self._file(router, "conf").write_text(self._config(router, prefixes))
        self._ask(router, "configure")

    def withdraw(self, router: int, prefixes: Iterable[str]) -> None:
        """All that it originates."""
        self._ask(router, "disable own")

    def fail_link(self, near: int, far: int) -> None:
        self._ask(near, f"disable to{far}")


class GoBgpNetwork(RivalNetwork):
    ESTABLISHED = 6

    def _config(self, router: int) -> str:
        own = address(router)
        neighbors = [
            {
                "config": {"neighbor-address": address(other), "peer-as": asn(other)},
                "transport": {"config": {"local-address": own, "passive-mode": other > router}},
                "timers": {"config": {"connect-retry": 1}},
            }
            for other in self.graph[router]
        ]
        settings = {
            "config": {"as": asn(router), "router-id": own, "local-address-list": [own]},
            "route-selection-options": {"config": {"external-compare-router-id": True}},
        }
        return json.dumps({"global": settings, "neighbors": neighbors})

    def _command(self, router: int) -> list[str]:
        config, api = str(self._file(router, "conf")), f"unix://{self._file(router, 'socket')}"
        options = ["-t", "json", "-f", config, "--api-hosts", api, "--pprof-disable", "-l", "warn"]
        return [str(PEERS / "bin/gobgpd"), *options]

    def _ask(self, router: int, command: str) -> str:
        client = [str(PEERS / "bin/gobgp"), "--target", f"unix://{self._file(router, 'socket')}"]
        return subprocess.check_output([*client, "-j", *command.split()], text=True)

    def _sessions_up(self, router: int) -> int:
        neighbors = json.loads(self._ask(router, "neighbor")) or []
        return sum(each["state"].get("session_state") == self.ESTABLISHED for each in neighbors)

    def _best_paths(self, router: int) -> Iterable[tuple[str, str]]:
        for prefix, paths in json.loads(self._ask(router, "global rib")).items():
            attributes = next(path["attrs"] for path in paths if path["best"])
            segments = [part for each in attributes for part in each.get("as_paths") or []]
            yield prefix, " ".join(str(hop) for part in segments for hop in part["asns"])

    def originate(self, router: int, prefixes: Iterable[str]) -> None:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda prefix: self._ask(router, f"global rib add {prefix}"), prefixes))

    def withdraw(self, router: int, prefixes: Iterable[str]) -> None:
        """All that it originates."""
        self._ask(router, "global rib del all")

    def fail_link(self, near: int, far: int) -> None:
        self._ask(near, f"neighbor {address(far)} disable")
