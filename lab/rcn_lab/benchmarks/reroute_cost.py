"""What fast reroute costs bgpd and zebra, while they load a table into the kernel."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Optional

import networkx as nx

from ..net.daemon import RCN, STOCK, Flavour, cpu_seconds_of, memory_of
from ..net.feeding import FOR_TABLES
from ..net.scripted import ScriptedPeer
from ..net.wired import WiredNetwork
from ..output.terminal import progress
from ..traffic.proving import FAST_REROUTE, wait_until_idle
from . import tables
from .cost import MIB, RECORDED, Figures, print_ratios

WITH_BACKUP, WITH_ECMP = "two upstreams", "two equal upstreams"
TITLES = [WITH_BACKUP, WITH_ECMP]


def load(flavour: Flavour, upstreams: list[tables.Upstream], paths: int) -> Figures:
    graph = nx.star_graph(len(upstreams))
    graph.add_nodes_from((each.router, {"asn": each.asn}) for each in upstreams)
    lines = [*FOR_TABLES, f"maximum-paths {paths}", *[FAST_REROUTE] * flavour.rcn]
    lines += ["neighbor {neighbor} route-map nothing out"]

    with WiredNetwork(graph, lambda n: None if n else flavour, lambda n: lines) as network:
        daemon = network.routers[0]
        network.namespaces[0].sysctl("ipv4/nexthop_compat_mode", 0)
        network.wait_for_zebra(0)
        peers = [ScriptedPeer(network, each.router, 0, own_asn=each.asn) for each in upstreams]
        feeds = [each.via(peer.address).announcements() for each, peer in zip(upstreams, peers)]
        processes = [each.pid for each in daemon.processes()]
        before = sum(map(cpu_seconds_of, processes))
        with ThreadPoolExecutor(len(peers)) as pool:
            list(pool.map(ScriptedPeer.send, peers, feeds))
        wait_until_idle(processes, [daemon])
        with network.namespaces[0].entered():
            routes = Path("/proc/thread-self/net/fib_triestat").read_text().split("Prefixes:")[1]
        return {
            "processor time, s": sum(map(cpu_seconds_of, processes)) - before,
            "resident, MiB": sum(map(memory_of, processes)) / MIB,
            "kernel routes": int(routes.split()[0]),
        }


def compare(title: str, upstreams: list[tables.Upstream], paths: int, runs: int) -> None:
    results = []
    for run in range(runs):
        progress(f"{title}, run {run + 1}")
        order = -1 if run % 2 else 1
        results.append([load(each, upstreams, paths) for each in (STOCK, RCN)[::order]][::order])
    print_ratios(title, results)


def benchmark(runs: int, only: str, sizes: list[int], table: Optional[tables.Recording]) -> bool:
    if table and only in RECORDED:
        compare(table.path.name, tables.recorded(table, 1), 64, runs)
    for title, paths in (WITH_BACKUP, 1), (WITH_ECMP, 2):
        for size in sizes if only in title else []:
            (first,) = tables.synthetic(size, 1)
            compare(f"{title}, {size:,}", [first, replace(first, router=2)], paths, runs)
    return True
