"""How long it takes to configure and remove many neighbours, beside large prefix lists."""

import time
from statistics import median

import networkx as nx

from ..base.numbering import address
from ..net.daemon import MODULE_ONLY, STOCK, Flavour
from ..net.network import Network
from ..net.vty import Vty
from ..output.terminal import print_rows

NEIGHBORS, ENTRIES = 500, 100_000
PEERS = [address(n) for n in range(1, NEIGHBORS + 1)]
GROUP = ["neighbor G peer-group", "neighbor G remote-as external", "neighbor G passive"]
PREFIX_LISTS = [
    f"ip prefix-list L{n // 100} seq {n % 100 + 1} permit "
    f"{100 + (n >> 16)}.{n >> 8 & 255}.{n & 255}.0/24"
    for n in range(ENTRIES)
]


def seconds_for(vty: Vty, lines: list[str]) -> float:
    """As `vtysh -f` sends a file, and until bgpd answers again."""
    began = time.monotonic()
    vty.configure("XFRR_start_configuration", *lines, "XFRR_end_configuration")
    vty.run("show version")
    return time.monotonic() - began


def measure(flavour: Flavour) -> dict[str, float]:
    members = [f"neighbor {peer} peer-group G" for peer in PEERS]
    members += [f"neighbor {peer} rcn" for peer in PEERS if flavour.has_module]
    load = ["router bgp", *GROUP, *members, "exit"]
    one_by_one = ["router bgp", *(f"no neighbor {peer}" for peer in PEERS), "exit"]
    with Network(nx.empty_graph(1), lambda _: flavour) as network:
        vty = network.routers[0].vty
        lists = seconds_for(vty, PREFIX_LISTS)
        times = {"load the neighbours": seconds_for(vty, load)}
        times["load all, prefix lists included"] = lists + times["load the neighbours"]
        times["remove the group"] = seconds_for(vty, ["router bgp", f"no {GROUP[0]}", "exit"])
        seconds_for(vty, load)
        times["remove them one by one"] = seconds_for(vty, one_by_one)
    return times


def benchmark(runs: int) -> bool:
    stock, ours = zip(*((measure(STOCK), measure(MODULE_ONLY)) for _ in range(runs)))
    rows = [[f"{NEIGHBORS} neighbours, {ENTRIES:,} entries", "Stock", "With RCN", "of stock's"]]
    for step in stock[0]:
        theirs, with_rcn = (median(run[step] for run in each) for each in (stock, ours))
        rows.append([step, f"{theirs:.3f} s", f"{with_rcn:.3f} s", f"{with_rcn / theirs:.2f}"])
    print_rows(rows)
    return True
