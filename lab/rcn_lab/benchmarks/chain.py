"""Three routers in a row that carry a full table from its upstreams to a listener."""

import random
import re
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import networkx as nx

from ..base.numbering import address
from ..base.waiting import wait_for
from ..bgp import encoding, rcn_wire
from ..net.daemon import Daemon, Flavour
from ..net.feeding import FOR_TABLES
from ..net.network import Network
from ..net.scripted import ScriptedPeer
from . import tables
from .tables import Upstream

FIRST, MIDDLE, LAST, LISTENER, FIRST_UPSTREAM = range(5)
# A quarter of the default, to shorten the waits for its end.
HOLD_TIME = 15
# A full feed changes about ten prefixes a second.
CHURN_ROUNDS, FLAPS_A_ROUND = 100, 180
# Long enough for a router to take the next round for a new event, and move its clock.
ROUND_GAP = 0.16
PATIENCE = 600


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    updates: int
    resident: int  # bytes, at the end
    peak: int


def _heap_in_use(daemon: Daemon) -> int:
    """glibc keeps what is freed, so resident memory does not show it coming back."""
    units = {"bytes": 0, "KiB": 10, "MiB": 20}
    blocks = r"(?:Holding block headers|Used \w+ blocks): +(\d+) (bytes|KiB|MiB)"
    return sum(
        int(n) << units[unit] for n, unit in re.findall(blocks, daemon.vty.run("show memory"))
    )


class Chain(Network):
    def __init__(self, flavour: Flavour, upstreams: list[Upstream]) -> None:
        graph = nx.path_graph(FIRST_UPSTREAM)
        graph.add_nodes_from((each.router, {"asn": each.asn}) for each in upstreams)
        graph.add_edges_from((FIRST, each.router) for each in upstreams)

        def config(router: int) -> list[str]:
            lines = [*FOR_TABLES, *[f"bgp rcn hold-time {HOLD_TIME}"] * flavour.rcn]
            if router == FIRST:
                lines += [f"neighbor {{{each.router}}} route-map nothing out" for each in upstreams]
            return [*lines, "exit", "bgp route-map delay-timer 0", "route-map nothing deny 1"]

        super().__init__(graph, lambda n: flavour if n < LISTENER else None, config)
        self._upstreams = upstreams
        self._size = len({p for each in upstreams for group in each.routes.values() for p in group})
        self.wait_for_sessions()
        self.connect_upstreams()
        self._listen()

    def connect_upstreams(self) -> None:
        self._feeders = [
            ScriptedPeer(self, each.router, FIRST, own_asn=each.asn, keeps_messages=False)
            for each in self._upstreams
        ]

    def _listen(self) -> None:
        self._listener = ScriptedPeer(self, LISTENER, LAST, rcn_wire.CAPABILITY)
        wait_for("End-of-RIB", lambda: self._listener.last_update)

    def _updates_passed_on(self) -> int:
        """Toward the listener. Each router also echoes its routes to their source."""

        def sent(router: int) -> int:
            shown = self.routers[router].vty.json(f"show bgp neighbors {address(router + 1)}")
            return int(shown[address(router + 1)]["messageStats"]["updatesSent"])

        return sum(map(sent, self.routers))

    def _cpu_seconds(self) -> float:
        return sum(daemon.cpu_seconds() for daemon in self.routers.values())

    def _wait_until_idle(self, prefixes: int) -> None:
        def is_idle() -> bool:
            used = self._cpu_seconds()
            time.sleep(0.5)
            if self._cpu_seconds() > used + 0.015:
                return False
            listener = self.routers[LAST].summary()["peers"][address(LISTENER)]
            return bool(listener["pfxSnt"] == prefixes)

        wait_for(f"the listener to have {prefixes:,} prefixes", is_idle, PATIENCE, every=0)

    def _has_no_table(self) -> bool:
        return not any(daemon.summary().get("ribCount") for daemon in self.routers.values())

    def _measure(self, event: Callable[[], object], prefixes_after: int) -> Cost:
        for daemon in self.routers.values():
            daemon.forget_peak()
        updates, used, began = self._updates_passed_on(), self._cpu_seconds(), time.monotonic()
        event()
        self._wait_until_idle(prefixes_after)
        if not prefixes_after:
            wait_for("the tables to be freed", self._has_no_table, PATIENCE, every=0.5)
        return Cost(
            self._listener.last_update - began,
            self._cpu_seconds() - used,
            self._updates_passed_on() - updates,
            self.memory(),
            self.memory("VmHWM"),
        )

    def memory(self, field: str = "VmRSS") -> int:
        return sum(daemon.memory(field) for daemon in self.routers.values())

    def heap_in_use(self) -> int:
        return sum(map(_heap_in_use, self.routers.values()))

    def load(self) -> Cost:
        feeds = [upstream.announcements() for upstream in self._upstreams]
        with ThreadPoolExecutor(len(feeds)) as pool:
            return self._measure(
                lambda: list(pool.map(ScriptedPeer.send, self._feeders, feeds)), self._size
            )

    def churn(self, rounds: int = CHURN_ROUNDS) -> Cost:
        """An hour's flaps, which leave prefixes that share attributes with different stamps."""
        largest = tables.largest(self._upstreams)
        feeder = self._feeders[self._upstreams.index(largest)]
        routes = [(a, p) for a, group in largest.routes.items() for p in group]
        chance = random.Random(1)
        flaps = [chance.choices(routes, k=FLAPS_A_ROUND) for _ in range(rounds)]

        pause: list[list[tuple[bytes, bytes]]] = [[], []]

        def flap() -> None:
            # A round's prefixes come back as those of the round after next go.
            for going, returning in zip(flaps + pause, pause + flaps):
                messages = [encoding.update(prefix) for _, prefix in going]
                messages += [encoding.update(b"", *route) for route in returning]
                feeder.send(b"".join(messages))
                time.sleep(ROUND_GAP)

        return self._measure(flap, self._size)

    def restart_last_router(self) -> None:
        self.configure(MIDDLE, f"neighbor {{{LAST}}} shutdown")
        self.routers[LAST].stop()
        self.routers[LAST].start()
        self._listen()
        self._wait_until_idle(0)

    def reload(self) -> Cost:
        """The restarted router is sent the table as it now stands."""
        return self._measure(lambda: self.repair_link(MIDDLE, LAST), self._size)

    def lose_upstreams(self) -> Cost:
        return self._measure(lambda: list(map(ScriptedPeer.close, self._feeders)), 0)

    def wait_for_causes_to_expire(self) -> None:
        def has_none(daemon: Daemon) -> bool:
            return not daemon.vty.json("show bgp rcn statistics")["liveCauses"]

        for daemon in self.routers.values():
            if daemon.flavour.rcn:
                wait_for("the hold time to end", lambda: has_none(daemon), PATIENCE, every=1)
