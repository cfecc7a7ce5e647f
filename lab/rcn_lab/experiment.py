"""One failure in a converged network, measured on the wire."""

import time
from dataclasses import dataclass
from typing import Callable

from .network import Network, Routes, address

PREFIX = "192.0.2.0/24"
ORIGIN = 0

Failure = Callable[[Network], object]


@dataclass(frozen=True)
class Outcome:
    seconds: float  # from the failure to the last UPDATE
    updates: int
    announcements: int
    routes: dict[int, Routes]


def withdraw(network: Network) -> None:
    network.routers[ORIGIN].configure(f"no network {PREFIX}")


def kill_origin(network: Network) -> None:
    network.routers[ORIGIN].stop()


def fail_link_to(neighbor: int) -> Failure:
    """Both ends learn of it at once, as when a cable is pulled."""
    shutdown = f"neighbor {address(neighbor)} shutdown"
    return lambda network: network.routers[ORIGIN].configure(shutdown)


def converge(network: Network, mrai: int) -> None:
    """Announces the prefix, and only then sets MRAI, which would make that slow."""
    network.wait_for_sessions()
    capture = network.capture()
    network.routers[ORIGIN].configure(f"network {PREFIX}")
    network.wait_until_quiet(capture)
    if mrai:
        for router, daemon in network.routers.items():
            neighbors = map(address, network.graph[router])
            daemon.configure(*(f"neighbor {n} advertisement-interval {mrai}" for n in neighbors))
        network.wait_until_quiet(capture)


def measure(network: Network, failure: Failure, within: str = "") -> Outcome:
    capture = network.capture()
    began = time.time()
    failure(network)
    network.wait_until_quiet(capture)
    seen = capture.updates()
    capture.close()
    return Outcome(
        seconds=max((update.time for update in seen), default=began) - began,
        updates=len(seen),
        announcements=sum(1 for update in seen if update.update.announced),
        routes=network.routes(within),
    )
