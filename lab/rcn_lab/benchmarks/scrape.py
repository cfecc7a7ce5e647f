"""What it costs bgpd to answer the Prometheus exporter, with a small table and a large one."""

import time
from statistics import median

from ..net.daemon import RCN
from ..output.terminal import print_rows
from ..traffic.layouts import edge
from ..traffic.proving import FrrProving
from .reroute import OURS

ASKS_A_RUN = 200


def benchmark(runs: int, sizes: list[int]) -> bool:
    rows = [["Prefixes", "Microseconds", "Bytes"]]
    for size in sizes:
        with FrrProving(edge(False), RCN, OURS, size) as network:
            network.probe.pause()
            vty, took = network.routers[network.layout.sender].vty, []
            for _ in range(runs * ASKS_A_RUN):
                began = time.perf_counter()
                answer = vty.run("show bgp vrf all rcn metrics json")
                took.append(time.perf_counter() - began)
        rows.append([f"{size:,}", f"{1e6 * median(took):,.0f}", f"{len(answer):,}"])
    print_rows(rows)
    return True
