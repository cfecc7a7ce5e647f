"""The instructions that bgpd runs with the module loaded and nothing configured."""

import re
from pathlib import Path
from statistics import median
from typing import Optional

import networkx as nx

from ..daemon import MODULE_ONLY, STOCK, Flavour
from ..network import Network, address
from ..report import print_rows, progress
from ..scripted import ScriptedPeer
from ..waiting import LabError, wait_for
from . import tables

LISTENER, UPSTREAM = 1, 2
COUNTER = "valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"


def instructions(flavour: Flavour, upstream: tables.Upstream) -> int:
    """From bgpd's start to its end, between which it passes on a table and then loses it."""
    graph = nx.Graph([(0, LISTENER), (0, upstream.router)])
    graph.nodes[upstream.router]["asn"] = upstream.asn
    counted = Flavour((*COUNTER, *flavour.command), rcn=False)
    with Network(graph, lambda n: None if n else counted, lambda _: ["coalesce-time 0"]) as network:
        daemon = network.routers[0]

        def wait_until_sent(prefixes: int) -> None:
            def is_done() -> bool:
                return bool(daemon.summary()["peers"][address(LISTENER)]["pfxSnt"] == prefixes)

            wait_for(f"the listener to have {prefixes:,} prefixes", is_done, 600, every=1)

        ScriptedPeer(network, LISTENER, 0)
        feeder = ScriptedPeer(network, upstream.router, 0, own_asn=upstream.asn)
        feeder.send(upstream.announcements())
        wait_until_sent(sum(map(len, upstream.routes.values())))
        feeder.close()
        wait_until_sent(0)
        daemon.stop(gracefully=True)
        if not (total := re.search(r"I\s+refs:\s+([\d,]+)", daemon.log.read_text())):
            raise LabError(f"valgrind gave no count:\n{daemon.log.read_text()[-2000:]}")
        return int(total[1].replace(",", ""))


def benchmark(runs: int, table: Optional[Path]) -> bool:
    upstreams = tables.recorded(table, UPSTREAM) if table else tables.synthetic(100_000, UPSTREAM)
    largest = max(upstreams, key=lambda upstream: len(upstream.routes))
    variants = {"stock": STOCK, "module loaded": MODULE_ONLY}
    counts: dict[str, list[int]] = {name: [] for name in variants}
    for _ in range(runs):
        for name, flavour in variants.items():
            counts[name].append(instructions(flavour, largest))
            progress(f"idle, {name}: {counts[name][-1]:,} instructions")
    rows = [["Nothing configured", "Instructions", "Of stock's"]]
    for name, each in counts.items():
        rows.append([name, f"{median(each):,.0f}", f"{median(each) / median(counts['stock']):.3f}"])
    print_rows(rows)
    return True
