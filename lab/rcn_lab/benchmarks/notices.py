"""Failure notices, beside stock FRR and plain RCN."""

import random
import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median, median_low
from typing import TypeVar

import networkx as nx

from ..base.numbering import address, asn
from ..base.waiting import LabError, wait_for
from ..bgp import encoding, rcn_wire
from ..graphs.topology import bclique, clique
from ..net.daemon import RCN, STOCK, Flavour
from ..net.experiment import ORIGIN, Failure, Outcome, converge, fail_link_to, kill_origin, measure
from ..net.feeding import FOR_TABLES, churn, send_all
from ..net.network import Network
from ..net.scripted import ScriptedPeer
from ..net.wired import WiredNetwork
from ..output.terminal import print_rows, progress

NOTICES = ["neighbor {neighbor} rcn notices"]
VARIANTS: dict[str, tuple[Flavour, list[str]]] = {
    "stock": (STOCK, []),
    "RCN": (RCN, []),
    "notices": (RCN, NOTICES),
}
Figure = TypeVar("Figure")


def each_variant(
    title: str, runs: int, trial: Callable[[Flavour, list[str]], Figure]
) -> dict[str, list[Figure]]:
    figures: dict[str, list[Figure]] = {name: [] for name in VARIANTS}
    for run in range(runs):
        for name, variant in VARIANTS.items():
            progress(f"{title}, {name}, run {run + 1}")
            figures[name].append(trial(*variant))
    return figures


def killed_origin(runs: int) -> bool:
    def trial(flavour: Flavour, settings: list[str]) -> Outcome:
        with Network(clique(16), lambda _: flavour, lambda _: settings) as network:
            converge(network, mrai=0)
            return measure(network, kill_origin)

    outcomes = each_variant("origin killed", runs, trial)
    rows = [["Clique of 16, origin killed", "Time", "UPDATEs", "least", "most", "All messages"]]
    for name, each in outcomes.items():
        updates = [run.updates for run in each]
        counts = median_low(updates), min(updates), max(updates)
        counts_and_all = *counts, median_low(run.messages for run in each)
        seconds = median(run.seconds for run in each)
        rows.append([name, f"{seconds:.3f} s", *(f"{count:,}" for count in counts_and_all)])
    print_rows(rows)
    return all(r.routes == outcomes["stock"][0].routes for rs in outcomes.values() for r in rs)


# The link 0-1 fails. Router 5 is four hops past it, and has a worse path through router 6.
FAR, BACKUP, FEEDER, LISTENER = 5, 6, 7, 8
CHAIN = nx.cycle_graph(7)
LONGER = ["neighbor {5} route-map longer out", "exit", "bgp route-map delay-timer 0"]
LONGER += ["route-map longer permit 1", f"set as-path prepend {f'{asn(BACKUP)} ' * 8}"]


def chain_config(settings: list[str]) -> Callable[[int], list[str]]:
    return lambda router: [*FOR_TABLES, *settings, *LONGER * (router == BACKUP)]


def whole_table(runs: int, prefixes: int = 100_000) -> bool:
    """Router 5's kernel is left out: it would take as long to follow with any variant."""
    graph = nx.Graph([*CHAIN.edges, (ORIGIN, FEEDER), (FAR, LISTENER)])
    feeds = churn(prefixes, rounds=1, feeder=FEEDER)
    backup = encoding.segment(encoding.AS_SEQUENCE, [asn(FAR), asn(BACKUP)])[2:]

    def trial(flavour: Flavour, settings: list[str]) -> tuple[float, float]:
        def flavour_of(router: int) -> Flavour | None:
            return flavour if router in CHAIN else None

        with Network(graph, flavour_of, chain_config(settings)) as network:
            network.wait_for_sessions()
            feeder = ScriptedPeer(network, FEEDER, ORIGIN)
            listener = ScriptedPeer(network, LISTENER, FAR, rcn_wire.CAPABILITY)
            send_all([feeder], feeds, listener)

            def has_both_paths() -> bool:
                peers = network.routers[FAR].summary()["peers"]
                return all(peers[address(n)]["pfxRcd"] > prefixes for n in CHAIN[FAR])

            wait_for("the far router's two paths to each prefix", has_both_paths, every=0.2)
            network.settle()

            def best_path_changes() -> int:
                return int(network.routers[FAR].summary()["tableVersion"])

            all_moved = best_path_changes() + prefixes + 1  # and the feed's marker
            capture, began = network.capture(), time.time()
            network.fail_link(ORIGIN, 1)
            wait_for("the far router", lambda: best_path_changes() >= all_moved, every=0.02)
            left = time.time() - began
            network.wait_until_quiet(capture)
            moved: dict[str, float] = {}
            for seen in capture.updates():
                if seen.receiver == address(LISTENER):
                    if any(backup in each.value for each in seen.update.attributes):
                        moved |= {p: seen.time for p in seen.update.announced if p not in moved}
            untold, extra = prefixes + 1 - len(moved), best_path_changes() - all_moved
            # After a notice has moved them all, telling a neighbour may count a prefix again.
            if untold or (extra and settings != NOTICES):
                raise LabError(
                    f"the far router kept {untold} moves to itself, and made {extra} more"
                )
            return left, max(moved.values()) - began

    times = each_variant("whole table", runs, trial)
    for index, title in enumerate(
        ["Far router has left the dead path", "and has told a neighbour"]
    ):
        rows = [[title, "Time", "least", "most", "Faster"]]
        stock = median(run[index] for run in times["stock"])
        for name, both in times.items():
            each = [run[index] for run in both]
            cells = (f"{seconds:.2f} s" for seconds in (median(each), min(each), max(each)))
            rows.append([name, *cells, f"{stock / median(each):.1f}x"])
        print_rows(rows)
    return True


@dataclass(frozen=True)
class Failover:
    graph: nx.Graph
    source: int
    failure: Failure
    prefixes: int = 1
    config: Callable[[list[str]], Callable[[int], list[str]]] = lambda lines: lambda _: lines


SQUARE_WITH_TAIL = nx.Graph(
    [(0, 1), (1, 2), (2, 3), (3, 4), (0, 5), (5, 6), (6, 7), (7, 3), (1, 5)]
)
FAILOVERS = {
    "chain, 1 prefix": Failover(CHAIN, FAR, fail_link_to(1), 1, chain_config),
    "chain, 10,000 prefixes": Failover(CHAIN, FAR, fail_link_to(1), 10_000, chain_config),
    "B-clique of 4": Failover(bclique(4), 5, fail_link_to(4)),
    "transit router dies": Failover(SQUARE_WITH_TAIL, 4, lambda network: network.kill([1])),
}
PING_INTERVAL = 0.005


def pings_lost(failover: Failover, flavour: Flavour, settings: list[str]) -> int:
    hosts = [f"30.{n >> 8}.{n & 255}.1" for n in range(failover.prefixes)]

    def config(router: int) -> list[str]:
        networks = [f"network {host}/32" for host in hosts if router == ORIGIN]
        return [*networks, *failover.config(settings)(router)]

    with WiredNetwork(failover.graph, lambda _: flavour, config) as network:
        network.settle()
        ping = network.ping(failover.source, ORIGIN, hosts[len(hosts) // 2], PING_INTERVAL)
        capture = network.capture()
        failover.failure(network)
        network.wait_until_quiet(capture)
        return ping.lost()


def packet_loss(runs: int) -> bool:
    rows = [["Pings lost: median (least-most)", *VARIANTS]]
    for title, failover in FAILOVERS.items():
        lost = each_variant(title, runs, lambda *variant: pings_lost(failover, *variant))
        rows.append([title, *(f"{median_low(n)} ({min(n)}-{max(n)})" for n in lost.values())])
    print_rows(rows)
    return True


def stalls(runs: int, prefixes: int = 1_000_000) -> bool:
    """A router has all routes from two neighbours, and hears that the better are dead."""
    graph = nx.star_graph(3)
    capability = rcn_wire.WITH_NOTICES
    config = ["coalesce-time 0", *NOTICES, "neighbor {2} weight 10", "neighbor {1} timers 1 9"]
    with Network(graph, lambda n: None if n else RCN, lambda _: config) as network:
        vty = network.routers[0].vty
        listener = ScriptedPeer(network, 1, 0, capability, hold_time=9)
        feeders = [ScriptedPeer(network, n, 0, capability) for n in (2, 3)]
        for feeder, number in zip(feeders, (2, 3)):
            stamps = rcn_wire.attribute([(number, 1), (10 + number, 1)])
            feeds = churn(prefixes, rounds=1, feeder=number, more=stamps)
            send_all([feeder], feeds, listener, first_marker=number)
        network.settle()

        rows = [[f"Walk of {prefixes:,} prefixes", "Lasted", "Slowest vtysh", "KEEPALIVE late by"]]
        for run in range(runs):
            walks, heard = vty.json("show bgp rcn notices")["walks"], len(listener.keepalives)
            began, lasted, slowest = time.monotonic(), 0.0, 0.0
            listener.send(rcn_wire.notice(rcn_wire.LINK, 2, 12, 2 + run, life_ms=15_000))
            # The first walk moves every route, and the second, at the expiry, moves them back.
            while (finished := vty.json("show bgp rcn notices")["walks"]) < walks + 2:
                if time.monotonic() > began + 120:
                    raise LabError("the notice did not bring two walks of the table")
                time.sleep(random.uniform(0, 0.01))
                asked = time.monotonic()
                vty.run("show bgp rcn statistics")
                slowest = max(slowest, time.monotonic() - asked)
                lasted = time.monotonic() - began if finished == walks else lasted
            times = listener.keepalives[heard:]
            late = max(later - earlier for earlier, later in zip(times, times[1:])) - 1
            figures = (f"{1000 * seconds:.0f} ms" for seconds in (lasted, slowest, late))
            rows.append([f"run {run + 1}", *figures])
            network.settle()
    print_rows(rows)
    return True


PARTS: dict[str, Callable[[int], bool]] = {
    "killed origin": killed_origin,
    "whole table": whole_table,
    "packet loss": packet_loss,
    # Three expired notices, and their sender is no longer believed.
    "stalls": lambda runs: stalls(min(runs, 2)),
}


def benchmark(runs: int, only: str) -> bool:
    return all([part(runs) for title, part in PARTS.items() if only in title])
