"""One failure in a converged network, measured on the wire."""

import time
from dataclasses import dataclass
from typing import Callable, Sequence

from ..bgp.messages import UPDATE, parse_update
from .network import Network, Routes

PREFIX = "192.0.2.0/24"
ORIGIN = 0

Failure = Callable[[Network], object]


@dataclass(frozen=True)
class Outcome:
    seconds: float  # from the failure to the last UPDATE
    updates: int
    announcements: int
    routes: dict[int, Routes]
    messages: int  # UPDATEs, notices and all others but KEEPALIVEs
    silence: float  # from the failure to the first message


def withdraw(network: Network, prefixes: Sequence[str] = (PREFIX,)) -> None:
    network.withdraw(ORIGIN, prefixes)


def kill_origin(network: Network) -> None:
    network.kill([ORIGIN])


def fail_link_to(neighbor: int) -> Failure:
    return lambda network: network.fail_link(ORIGIN, neighbor)


def converge(network: Network, mrai: int, prefixes: Sequence[str] = (PREFIX,)) -> None:
    """Announces the prefixes, and only then sets MRAI, which would make that slow."""
    network.wait_for_sessions()
    capture = network.capture()
    network.originate(ORIGIN, prefixes)
    network.wait_until_quiet(capture)
    if mrai:
        for router in network.routers:
            network.configure(router, f"neighbor {{neighbor}} advertisement-interval {mrai}")
        network.wait_until_quiet(capture)


def measure(network: Network, failure: Failure, within: str = "") -> Outcome:
    capture = network.capture()
    began = time.time()
    failure(network)
    network.wait_until_quiet(capture)
    messages = capture.messages()
    seen = [message for message in messages if message.kind == UPDATE]
    capture.close()
    return Outcome(
        seconds=max((update.time for update in seen), default=began) - began,
        updates=len(seen),
        announcements=sum(1 for update in seen if parse_update(update.body).announced),
        routes=network.routes(within),
        messages=len(messages),
        silence=min((message.time for message in messages), default=began) - began,
    )
