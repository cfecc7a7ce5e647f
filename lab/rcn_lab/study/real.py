"""Runs a trial on real bgpd processes, in a sandbox that takes them all along when it ends."""

import os
import pickle
import subprocess
import sys
import time
import zlib
from collections.abc import Iterator

from ..base.numbering import asn_in
from ..base.places import SANDBOX
from ..base.waiting import LabError
from ..bgp.messages import NOTICE, Update
from ..net import daemon
from ..net.capture import Capture
from ..net.network import Network, Routes
from ..net.wired import WiredNetwork
from .trial import MECHANISMS, AsPath, Result, Setup, Trial

PREFERENCES = {"customer": 300, "peer": 200, "provider": 100}
VALLEY_FREE = [
    *(
        line
        for kind, preference in PREFERENCES.items()
        for line in (f"route-map from-{kind} permit 1", f"set local-preference {preference}")
    ),
    *("route-map paid-for permit 1", f"match local-preference {PREFERENCES['customer']}"),
]


def _prefix(index: int) -> str:
    return f"30.{index >> 8}.{index & 255}.0/24"


PREFIX, HOST = _prefix(0), "30.0.0.1"


def _external(setup: Setup, router: int) -> list[int]:
    graph = setup.graph
    return [other for other in graph[router] if asn_in(graph, other) != asn_in(graph, router)]


def _network_line(setup: Setup, index: int) -> str:
    return f"network {_prefix(index)}" + " route-map from-customer" * setup.valley_free


def _config(trial: Trial, router: int, is_deployed: bool) -> Iterator[str]:
    setup, external = trial.setup, _external(trial.setup, router)
    if is_deployed:
        yield from (line for name, line in MECHANISMS.items() if trial.variant.uses(name))
        yield from setup.tuning.lines()
    for other, link in setup.graph[router].items():
        neighbor = f"neighbor {{{other}}}"
        if other not in external:
            yield f"{neighbor} next-hop-self"
            continue
        if setup.loop_detection:
            yield f"{neighbor} sender-as-path-loop-detection"
        if setup.valley_free:
            kind = {router: "customer", other: "provider", None: "peer"}[link.get("provider")]
            yield f"{neighbor} route-map from-{kind} in"
            yield from [f"{neighbor} route-map paid-for out"] * (kind != "customer")
    if setup.valley_free:
        yield from ["exit", "bgp route-map delay-timer 0", *VALLEY_FREE]


def _converge(network: Network, trial: Trial) -> None:
    """MRAI is set last, since it would make this slow."""
    setup = trial.setup
    network.settle()
    for index, origin in enumerate(setup.origins):
        network.configure(origin, _network_line(setup, index))
    network.settle()
    for router in network.routers if setup.timing.mrai else ():
        interval = f"advertisement-interval {setup.timing.mrai:.0f}"
        network.configure(
            router, *(f"neighbor {{{n}}} {interval}" for n in _external(setup, router))
        )
    network.settle()
    paced = {"degree-mrai": "mrai degree intervals", "dynamic-mrai": "mrai dynamic levels"}
    adaptive = (
        setup.tuning.values(paced[each])[-1] / 1000 for each in paced if trial.variant.uses(each)
    )
    time.sleep(max([setup.timing.mrai, *adaptive]))  # so that the event meets idle timers


def _happen(network: Network, setup: Setup) -> None:
    network.kill(setup.event.routers)
    for near, far in setup.event.links:
        network.fail_link(near, far)
    if setup.event.is_withdrawal:
        network.configure(setup.origins[0], f"no network {PREFIX}")


def _as_path(update: Update) -> AsPath:
    """Our networks make only one AS_SEQUENCE."""
    (value,) = (each.value for each in update.attributes if each.type == 2)
    return [int.from_bytes(value[at : at + 4], "big") for at in range(2, len(value), 4)]


def _best(routes: Routes) -> AsPath | None:
    best = [path for path in routes.get(PREFIX, []) if path.endswith("*")]
    return list(map(int, best[0].rstrip("*").split())) if best else None


def _result(
    network: Network,
    setup: Setup,
    capture: Capture,
    began: float,
    routes: dict[int, Routes],
    **known: int,
) -> Result:
    seen = capture.updates()
    with_routes = [each for each in seen if each.update.announced or each.update.withdrawn]
    notices = sum(message.kind == NOTICE for message in capture.messages())
    senders = {network.address_of(a, b): a for a in setup.watched for b in setup.graph[a]}
    return Result(
        seconds=max((each.time for each in with_routes), default=began) - began,
        updates=len(with_routes),
        other_messages=len(seen) - len(with_routes) + notices,
        digest=zlib.crc32(repr([sorted(held.items()) for held in routes.values()]).encode()),
        best=[_best(routes.get(router, {})) for router in setup.watched],
        said=[
            (
                each.time - began,
                senders[each.sender],
                _as_path(each.update) if each.update.announced else None,
            )
            for each in with_routes
            if each.sender in senders and PREFIX in each.update.announced + each.update.withdrawn
        ],
        **known,
    )


def _measure(trial: Trial) -> Result:
    setup, deployed = trial.setup, trial.deployed()
    with (WiredNetwork if setup.ping_sources else Network)(
        setup.graph,
        lambda router: daemon.MODULE_ONLY if router in deployed else daemon.STOCK,
        lambda router: list(_config(trial, router, router in deployed)),
    ) as network:
        _converge(network, trial)
        reached = {router for router, held in network.routes(PREFIX).items() if held}
        pings = {
            source: network.ping(source, setup.origins[0], HOST, setup.ping_interval)
            for source in setup.ping_sources
            if source in reached and isinstance(network, WiredNetwork)
        }
        capture, began = network.capture(), time.time()
        _happen(network, setup)
        network.wait_until_quiet(capture, 900 + 200 * setup.timing.mrai)

        routes = network.routes()
        lost = sum(ping.lost() for source, ping in pings.items() if PREFIX in routes[source])
        return _result(
            network, setup, capture, began, routes, pings_lost=lost, routers_reached=len(reached)
        )


def run(trial: Trial) -> Result:
    with open(os.memfd_create("trial"), "w+b") as exchange:
        pickle.dump(trial, exchange)
        exchange.seek(0)
        command = [str(SANDBOX), __name__, str(exchange.fileno())]
        with subprocess.Popen(command, pass_fds=[exchange.fileno()]) as sandbox:
            try:
                if sandbox.wait():
                    raise LabError(f"the trial of {trial.variant.name} failed")
            finally:
                sandbox.terminate()
        exchange.seek(0)
        result: Result = pickle.load(exchange)
        return result


if __name__ == "__main__":
    with open(int(sys.argv[1]), "r+b") as shared:
        try:
            measured = _measure(pickle.load(shared))
        except LabError as error:
            sys.exit(f"rcn-lab: {error}")
        shared.seek(0)
        pickle.dump(measured, shared)
