"""A graph of bgpd processes in a network namespace of their own."""

import tempfile
import time
from contextlib import ExitStack
from ipaddress import IPv4Network
from pathlib import Path
from typing import Any, Callable, Iterator

import networkx as nx

from .capture import Capture
from .daemon import Daemon, Flavour
from .namespace import Namespace
from .waiting import wait_for

SUBNET = IPv4Network("10.0.0.0/16")
# Several times the 50 ms for which bgpd may sit on an update.
SILENCE = 0.4

# For each prefix, the AS paths held, with a star on the best.
Routes = dict[str, list[str]]


def address(router: int) -> str:
    return str(SUBNET[router + 1])


def asn(router: int) -> int:
    return 65000 + router


def asn_in(graph: nx.Graph, router: int) -> int:
    """A router has an AS to itself, unless its node names one."""
    return int(graph.nodes[router].get("asn", asn(router)))


def base_config(graph: nx.Graph, router: int, rcn: bool) -> Iterator[str]:
    yield f"router bgp {asn_in(graph, router)}"
    yield f" bgp router-id {address(router)}"
    yield " no bgp ebgp-requires-policy"
    yield " no bgp network import-check"
    # Otherwise the oldest route wins, and final routes would depend on timing.
    yield " bgp bestpath compare-routerid"
    for other in sorted(graph[router]):
        neighbor = f" neighbor {address(other)}"
        yield f"{neighbor} remote-as {asn_in(graph, other)}"
        yield f"{neighbor} update-source {address(router)}"
        if asn_in(graph, other) != asn_in(graph, router):
            yield f"{neighbor} disable-connected-check"
        yield f"{neighbor} timers connect 1"
        if other > router:
            yield f"{neighbor} passive"
        if rcn:
            yield f"{neighbor} rcn"


class Network(ExitStack):
    """`flavour_of` gives None for a router that the caller plays itself."""

    def __init__(
        self,
        graph: nx.Graph,
        flavour_of: Callable[[int], Flavour | None],
        more_config: Callable[[int], list[str]] = lambda router: [],
    ) -> None:
        super().__init__()
        self.graph = graph
        self.routers: dict[int, Daemon] = {}
        with ExitStack() as undo:
            home = Path(undo.enter_context(tempfile.TemporaryDirectory(prefix="rcn-")))
            self.namespace = Namespace.isolated(str(SUBNET))
            undo.callback(self.namespace.close)
            for router in sorted(graph):
                flavour = flavour_of(router)
                if flavour is None:
                    continue
                daemon = Daemon(flavour, address(router), home / str(router), self.namespace)
                lines = [*base_config(graph, router, flavour.rcn)]
                daemon.config.write_text("\n".join([*lines, *more_config(router), ""]))
                self.routers[router] = daemon
                undo.callback(daemon.stop)
                daemon.start()
            self.push(undo.pop_all())

    def __exit__(self, *exception: Any) -> None:  # type: ignore[override]
        """Unlike its base, says that it swallows no exception."""
        super().__exit__(*exception)

    def running(self) -> dict[int, Daemon]:
        return {n: daemon for n, daemon in self.routers.items() if daemon.process}

    def capture(self) -> Capture:
        with self.namespace.entered():
            capture = Capture()
        self.callback(capture.close)
        return capture

    def wait_for_sessions(self) -> None:
        """Until all sessions between running daemons are up, and have sent their tables."""

        def is_ready(router: int) -> bool:
            neighbors = self.routers[router].vty.json("show bgp neighbors")
            return all(
                neighbors[address(other)]["bgpState"] == "Established"
                and neighbors[address(other)]["messageStats"]["updatesSent"] > 0
                for other in self.graph[router]
                if other in self.running()
            )

        for router in self.running():
            wait_for(f"router {router}'s sessions", lambda: is_ready(router), every=0.2)

    def wait_until_quiet(self, capture: Capture, seconds: float = 900) -> None:
        """The daemons are asked only once the wire is silent, so as not to slow them."""

        def is_quiet() -> bool:
            time.sleep(SILENCE)
            if capture.poll() or any(map(Daemon.holds_routes_back, self.running().values())):
                return False
            time.sleep(SILENCE / 2)
            return not capture.poll()

        wait_for("the network to go quiet", is_quiet, seconds, every=0)

    def routes(self, within: str = "") -> dict[int, Routes]:
        show = "show bgp ipv4 unicast" + (f" {within} longer-prefixes" if within else "")

        def held(daemon: Daemon) -> Routes:
            table = daemon.vty.json(show).get("routes", {})
            return {
                prefix: sorted(p["path"] + "*" * p.get("bestpath", False) for p in paths)
                for prefix, paths in table.items()
            }

        return {router: held(daemon) for router, daemon in self.running().items()}
