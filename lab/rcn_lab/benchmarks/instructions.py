"""The instructions that bgpd runs for a table's load and loss, which no busy machine disturbs."""

import re
from statistics import median
from typing import Optional

import networkx as nx

from ..base.numbering import address
from ..base.waiting import LabError, wait_for
from ..bgp import rcn_wire
from ..net.daemon import STOCK, Daemon, Flavour
from ..net.network import Network
from ..net.scripted import ScriptedPeer
from ..output.terminal import print_rows, progress
from . import tables

FIRST, SECOND, LISTENER, UPSTREAM = range(4)
# bgpd spins while one of these queues is full, for as long as valgrind lets it.
CONFIG = ["coalesce-time 0", "exit", *(f"bgp {way}put-queue-limit 999999" for way in ("in", "out"))]
COUNTER = "valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"


def _count_to_the_end(daemon: Daemon) -> int:
    daemon.stop(gracefully=True)
    if not (total := re.search(r"I\s+refs:\s+([\d,]+)", daemon.log.read_text())):
        raise LabError(f"valgrind gave no count:\n{daemon.log.read_text()[-2000:]}")
    return int(total[1].replace(",", ""))


def count(flavour: Flavour, upstream: tables.Upstream) -> list[int]:
    """From start to end, of the router that loses the table and of the one that is told so."""
    graph = nx.path_graph([upstream.router, FIRST, SECOND, LISTENER])
    graph.nodes[upstream.router]["asn"] = upstream.asn
    counted = Flavour((*COUNTER, *flavour.command), flavour.rcn)
    with Network(graph, lambda n: counted if n < LISTENER else None, lambda _: CONFIG) as network:

        def wait_until_sent(prefixes: int) -> None:
            def is_done() -> bool:
                listener = network.routers[SECOND].summary()["peers"][address(LISTENER)]
                return bool(listener["pfxSnt"] == prefixes)

            wait_for(f"the listener to have {prefixes:,} prefixes", is_done, 600, every=1)

        network.wait_for_sessions()
        ScriptedPeer(network, LISTENER, SECOND, rcn_wire.CAPABILITY)
        feeder = ScriptedPeer(network, upstream.router, FIRST, own_asn=upstream.asn)
        feeder.send(upstream.announcements())
        wait_until_sent(sum(map(len, upstream.routes.values())))
        feeder.close()
        wait_until_sent(0)
        return [_count_to_the_end(network.routers[router]) for router in (FIRST, SECOND)]


def benchmark(runs: int, table: Optional[tables.Recording], title: str, ours: Flavour) -> bool:
    upstreams = tables.recorded(table, UPSTREAM) if table else tables.synthetic(100_000, UPSTREAM)
    largest = tables.largest(upstreams)
    variants = {"stock": STOCK, title: ours}
    counts: dict[str, list[int]] = {name: [] for name in variants}
    for _ in range(runs):
        for name, flavour in variants.items():
            counts[name].append(sum(count(flavour, largest)))
            progress(f"{name}: {counts[name][-1]:,} instructions")
    rows = [["Load and loss", "Instructions", "Of stock's"]]
    for name, each in counts.items():
        rows.append([name, f"{median(each):,.0f}", f"{median(each) / median(counts['stock']):.3f}"])
    print_rows(rows)
    return True
