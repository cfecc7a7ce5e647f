"""A graph of bgpd processes in a network namespace of their own."""

import re
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator

import networkx as nx

from ..base.numbering import SUBNET, address, asn_in
from ..base.waiting import wait_for
from .capture import Capture
from .daemon import Daemon, Flavour
from .namespace import Namespace

# Several times the 50 ms for which bgpd may sit on an update.
SILENCE = 0.4

# For each prefix, the AS paths held, with a star on the best.
Routes = dict[str, list[str]]


class Network(ExitStack):
    """`flavour_of` gives None for a router that the caller plays itself.

    In `more_config` and in configure(), "{3}" stands for router 3's address, and a line with
    "{neighbor}" for one line for each neighbour.
    """

    # Without zebra, bgpd logs an error for each route, which would swamp what is measured.
    log_level = "critical"

    def __init__(
        self,
        graph: nx.Graph,
        flavour_of: Callable[[int], Flavour | None],
        more_config: Callable[[int], list[str]] = lambda router: [],
    ) -> None:
        super().__init__()
        self.graph = graph
        self.routers: dict[int, Daemon] = {}
        try:
            self.home = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="rcn-")))
            self.namespaces = self._make_namespaces()
            for router in sorted(graph):
                if flavour := flavour_of(router):
                    lines = [*self._base_config(router, flavour.rcn), *more_config(router)]
                    self._start(router, flavour, self._expanded(router, lines))
        except BaseException:
            self.close()
            raise

    def _make_namespaces(self) -> dict[int, Namespace]:
        shared = Namespace.isolated(str(SUBNET))
        self.callback(shared.close)
        return dict.fromkeys(self.graph, shared)

    def _prepare(self, daemon: Daemon) -> None:
        """Starts whatever else the router runs."""

    def _start(self, router: int, flavour: Flavour, config: list[str]) -> None:
        home, namespace = self.home / str(router), self.namespaces[router]
        daemon = Daemon(flavour, address(router), home, namespace, self.log_level)
        daemon.config.write_text("\n".join([*config, ""]))
        self.routers[router] = daemon
        self._prepare(daemon)
        self.callback(daemon.stop)
        daemon.start()

    def address_of(self, router: int, seen_from: int) -> str:
        return address(router)

    def addresses_of(self, router: int, seen_from: int) -> list[str]:
        """One for each of the parallel links."""
        return [self.address_of(router, seen_from)]

    def _base_config(self, router: int, rcn: bool) -> Iterator[str]:
        own_asn = asn_in(self.graph, router)
        yield f"router bgp {own_asn}"
        yield f" bgp router-id {address(router)}"
        yield " no bgp ebgp-requires-policy"
        yield " no bgp network import-check"
        # Otherwise the oldest route wins, and final routes would depend on timing.
        yield " bgp bestpath compare-routerid"
        sessions = (
            (other, *ends)
            for other in sorted(self.graph[router])
            for ends in zip(self.addresses_of(router, other), self.addresses_of(other, router))
        )
        for other, own, theirs in sessions:
            neighbor = f" neighbor {theirs}"
            yield f"{neighbor} remote-as {asn_in(self.graph, other)}"
            yield f"{neighbor} update-source {own}"
            if asn_in(self.graph, other) != own_asn:
                yield f"{neighbor} disable-connected-check"
            yield f"{neighbor} timers connect 1"
            if other > router:
                yield f"{neighbor} passive"
            if rcn:
                yield f"{neighbor} rcn"

    def _expanded(self, router: int, lines: Iterable[str]) -> list[str]:
        each = [
            line.replace("{neighbor}", f"{{{other}}}")
            for line in lines
            for other in (sorted(self.graph[router]) if "{neighbor}" in line else [router])
        ]
        return [
            re.sub(r"\{(\d+)\}", lambda found: self.address_of(int(found[1]), router), line)
            for line in each
        ]

    def configure(self, router: int, *lines: str) -> None:
        self.routers[router].configure(*self._expanded(router, lines))

    def originate(self, router: int, prefixes: Iterable[str]) -> None:
        self.routers[router].configure(*(f"network {prefix}" for prefix in prefixes))

    def withdraw(self, router: int, prefixes: Iterable[str]) -> None:
        self.routers[router].configure(*(f"no network {prefix}" for prefix in prefixes))

    def fail_link(self, near: int, far: int) -> None:
        """Both ends learn of it at once, as when a cable is pulled."""
        self.configure(near, f"neighbor {{{far}}} shutdown")

    def repair_link(self, near: int, far: int) -> None:
        self.configure(near, f"no neighbor {{{far}}} shutdown")

    def kill(self, routers: Iterable[int]) -> None:
        """All together: stopping each in turn would wait for it to end."""
        daemons = [self.routers[router] for router in routers]
        for daemon in daemons:
            assert daemon.process
            daemon.process.kill()
        for daemon in daemons:
            daemon.stop()

    def __exit__(self, *exception: Any) -> None:  # type: ignore[override]
        """Unlike its base, says that it swallows no exception."""
        super().__exit__(*exception)

    def running(self) -> dict[int, Daemon]:
        return {n: daemon for n, daemon in self.routers.items() if daemon.process}

    def capture(self) -> Capture:
        capture = Capture(set(self.namespaces.values()))
        self.callback(capture.close)
        return capture

    def wait_for_sessions(self) -> None:
        """Until all sessions between running daemons are up, and have sent their tables."""

        def is_ready(router: int) -> bool:
            neighbors = self.routers[router].vty.json("show bgp neighbors")
            running = self.graph[router].keys() & self.running().keys()
            return all(
                state["bgpState"] == "Established" and state["messageStats"]["updatesSent"] > 0
                for other in running
                for state in map(neighbors.get, self.addresses_of(other, router))
            )

        for router in self.running():
            whose = f"{self.routers[router].flavour.command[0]} on router {router}"
            wait_for(f"the sessions of {whose}", lambda: is_ready(router), every=0.2)

    def wait_until_quiet(self, capture: Capture, seconds: float = 900) -> None:
        """The daemons are asked only once the wire is silent, so as not to slow them."""

        def is_quiet() -> bool:
            time.sleep(SILENCE)
            if capture.poll() or any(map(Daemon.holds_routes_back, self.running().values())):
                return False
            time.sleep(SILENCE / 2)
            return not capture.poll()

        wait_for("the network to go quiet", is_quiet, seconds, every=0)

    def settle(self) -> None:
        self.wait_for_sessions()
        capture = self.capture()
        self.wait_until_quiet(capture)
        capture.close()

    def routes(self, within: str = "") -> dict[int, Routes]:
        show = "show bgp ipv4 unicast" + (f" {within} longer-prefixes" if within else "")

        def held(daemon: Daemon) -> Routes:
            table = daemon.vty.json(show).get("routes", {})
            return {
                prefix: sorted(p["path"] + "*" * p.get("bestpath", False) for p in paths)
                for prefix, paths in table.items()
            }

        return {router: held(daemon) for router, daemon in self.running().items()}
