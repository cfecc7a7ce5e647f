"""Traffic lost to one failed link: stock FRR, fast reroute and BIRD."""

from statistics import median
from typing import Callable

from ..net.daemon import RCN, STOCK, cpu_seconds_of, memory_of
from ..net.rivals import BIRD3, PEERS
from ..ordinary.listening import NOTICES
from ..output.terminal import print_rows, progress
from ..traffic.layouts import LAYOUTS, Layout
from ..traffic.proving import FAST_REROUTE, LINK_PROTECTION, BirdProving, FrrProving, Proving
from ..traffic.proving import WithDeadLinks

TITLES = list(LAYOUTS)
OURS = [NOTICES, FAST_REROUTE]
CONTESTANTS: dict[str, Callable[[Layout, int, bool], Proving]] = {
    "stock": lambda layout, *table: FrrProving(layout, STOCK, [], *table),
    "fast-reroute": lambda layout, *table: FrrProving(layout, RCN, OURS, *table),
    "without-linkdown": lambda layout, *table: WithDeadLinks(layout, RCN, OURS, *table),
    "link-protection": lambda layout, *table: FrrProving(
        layout, RCN, [*OURS, LINK_PROTECTION], *table
    ),
    "fib-pending": lambda layout, *table: FrrProving(
        layout, RCN, [*OURS, "bgp suppress-fib-pending"], *table
    ),
    "bird": lambda layout, *table: BirdProving(layout, PEERS / "sbin/bird", *table),
    "bird3": lambda layout, *table: BirdProving(layout, BIRD3, *table),
}


def _cells(network: Proving, runs: int) -> list[str]:
    load = sum(map(cpu_seconds_of, network.processes())), sum(map(memory_of, network.processes()))
    losses = [(network.fail(), network.repair()) for _ in range(runs)]
    outages = [failure.longest for failure, _ in losses]
    later = median(failure.besides for failure, _ in losses)
    returns = [repair.longest + repair.besides for _, repair in losses]
    figures = median(outages), min(outages), max(outages), later, median(returns), max(returns)
    return [f"{1000 * seconds:,.1f}" for seconds in figures] + [
        f"{load[0]:.1f}",
        f"{load[1] >> 20:,}",
    ]


def benchmark(runs: int, only: str, sizes: list[int], ipv6: bool, names: list[str]) -> bool:
    rows = [["Milliseconds", "Prefixes", "With", "Outage", "least", "most", "Later", "On return"]]
    rows[0] += ["most", "Load, s", "MiB"]
    for title in (title for title in TITLES if only in title):
        for size in sizes:
            for name in names:
                if name.startswith("bird") and LAYOUTS[title]().has_vxlan:
                    continue
                with CONTESTANTS[name](LAYOUTS[title](), size, ipv6) as network:
                    rows.append([title, f"{size:,}", name, *_cells(network, runs)])
                progress("  ".join(rows[-1]))
    print_rows(rows)
    return True
