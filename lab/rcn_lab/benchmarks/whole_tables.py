"""A table's loss and failover with `neighbor X rcn` alone, where there is no path to explore."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import TypeVar

from ..base.numbering import address
from ..base.waiting import LabError
from ..net.daemon import RCN, STOCK, Daemon, Flavour
from ..net.feeding import FOR_TABLES
from ..net.network import Network
from ..net.scripted import ScriptedPeer
from ..output.terminal import progress
from ..traffic.layouts import ring
from ..traffic.proving import FrrProving, wait_until_idle
from . import tables
from .chain import FIRST_UPSTREAM, Chain
from .cost import Figures, print_ratios

Side = TypeVar("Side", bound=Network)


def in_turns(
    title: str, runs: int, make: Callable[[Flavour], Side], trial: Callable[[Side], Figures]
) -> None:
    """Stock's network and RCN's stand side by side, and each has the machine for its turn."""
    results = []
    with ExitStack() as stack:
        sides: list[Side] = []
        for flavour in STOCK, RCN:
            sides.append(make(flavour))
            stack.enter_context(sides[-1])
        for run in range(runs):
            order = -1 if run % 2 else 1
            results.append([trial(side) for side in sides[::order]][::order])
            progress(f"{title}, stock and RCN: {results[-1]}")
    print_ratios(title, results)


def chain(runs: int, size: int) -> None:
    def trial(network: Chain) -> Figures:
        network.load()
        cost = network.lose_upstreams()
        network.wait_for_causes_to_expire()
        network.connect_upstreams()
        return {"time, s": cost.seconds, "processor time, s": cost.cpu_seconds}

    upstreams = tables.synthetic(size, FIRST_UPSTREAM)
    in_turns(f"chain, {size:,} prefixes", runs, lambda each: Chain(each, upstreams), trial)


def outage(runs: int, size: int) -> None:
    def make(flavour: Flavour) -> FrrProving:
        network = FrrProving(ring(), flavour, [], size)
        network.probe.pause()
        return network

    def trial(network: FrrProving) -> Figures:
        network.probe.resume()
        network.loss()
        loss = network.fail()
        network.probe.pause()
        network.mend()
        return {"outage, ms": 1000 * loss.longest}

    in_turns(f"ring, {size:,} prefixes", runs, make, trial)


class ScatteredRing(Network):
    """The ring without kernels. Prefixes that share attributes lie far apart in its table."""

    def __init__(self, flavour: Flavour, size: int) -> None:
        self._layout, self._size = ring(), size
        (upstream,) = tables.synthetic(size, self._layout.upstreams[0])
        graph = self._layout.graph
        graph.nodes[upstream.router]["asn"] = upstream.asn
        super().__init__(graph, lambda n: None if n == upstream.router else flavour, self._config)
        self.wait_for_sessions()
        feeder = ScriptedPeer(self, upstream.router, 0, own_asn=upstream.asn, keeps_messages=False)
        feeder.send(upstream.announcements())
        self._settle()

    @staticmethod
    def _config(router: int) -> list[str]:
        return [*FOR_TABLES]

    def _settle(self) -> None:
        daemons = self.routers.values()
        wait_until_idle([each.pid for daemon in daemons for each in daemon.processes()], daemons)

    def _received(self) -> int:
        def of(daemon: Daemon) -> int:
            neighbors = daemon.vty.json("show bgp neighbors").values()
            return sum(each["messageStats"]["updatesRecv"] for each in neighbors)

        return sum(map(of, self.routers.values()))

    def updates_of_a_failover(self) -> int:
        ((near, far),), before = self._layout.links, self._received()
        self.fail_link(near, far)
        self._settle()
        if (
            self.routers[near].summary()["peers"][address(self._layout.sender)]["pfxRcd"]
            < self._size
        ):
            raise LabError("the ring has not failed over")
        updates = self._received() - before
        self.repair_link(near, far)
        self.wait_for_sessions()
        self._settle()
        return updates


def packing(runs: int, size: int) -> None:
    def trial(network: ScatteredRing) -> Figures:
        return {"UPDATEs": network.updates_of_a_failover()}

    in_turns(f"packing, {size:,} prefixes", runs, lambda each: ScatteredRing(each, size), trial)


RING_SIZES = [100, 300, 1_000, 3_000, 10_000, 30_000, 100_000]
PARTS = {
    "chain": (chain, [200_000]),
    "ring": (outage, RING_SIZES),
    "packing": (packing, RING_SIZES),
}


def benchmark(runs: int, only: str, sizes: list[int]) -> bool:
    for title, (part, usual_sizes) in PARTS.items():
        for size in (sizes or usual_sizes) if only in title else []:
            part(runs, size)
    return True
