"""Breaks two networks of real daemons, each with stock FRR and with RCN."""

import argparse
import time

from .graphs.topology import bclique
from .net.comparison import Comparison, print_table
from .net.daemon import RCN, STOCK, Flavour
from .net.experiment import Outcome, converge, fail_link_to, measure, withdraw
from .net.network import Network
from .ordinary.listening import NOTICES
from .output.terminal import print_rows, progress, run_command
from .traffic.layouts import clos
from .traffic.proving import FAST_REROUTE, FrrProving

SIZE = 8
MRAI = 2
PREFIXES = 50_000


def traffic_lost(name: str, flavour: Flavour, lines: list[str]) -> list[str]:
    progress(f"{name}: loading the table into 4 kernels")
    with FrrProving(clos(pods=1, leaves=2), flavour, lines, PREFIXES) as network:
        progress(f"{name}: pulling the cable")
        return [name, f"{1000 * network.fail().longest:,.0f} ms"]


def run(name: str, flavour: Flavour) -> tuple[Outcome, Outcome]:
    progress(f"{name}: starting {2 * SIZE} bgpd processes")
    with Network(bclique(SIZE), lambda router: flavour) as network:
        converge(network, mrai=0)
        progress(f"{name}: withdrawing the prefix")
        withdrawal = measure(network, withdraw)
        converge(network, MRAI)
        time.sleep(MRAI)  # so that the failure meets idle timers
        progress(f"{name}: failing the direct link")
        return withdrawal, measure(network, fail_link_to(SIZE))


def main() -> bool:
    argparse.ArgumentParser(prog="tools/demo", description=__doc__).parse_args()
    print(f"A fabric carries traffic to {PREFIXES:,} prefixes. A cable of the far leaf is pulled.")
    print_rows(
        [
            ["", "Traffic lost"],
            traffic_lost("stock", STOCK, []),
            traffic_lost("fast reroute", RCN, [NOTICES, FAST_REROUTE]),
        ]
    )
    print(f"\nA clique of {SIZE} routers reaches a prefix by a direct link and a long chain.")
    titles = "prefix withdrawn, MRAI 0", f"direct link fails, MRAI {MRAI}"
    runs = zip(titles, run("stock", STOCK), run("RCN", RCN))
    comparisons = [Comparison(title, [stock], [rcn]) for title, stock, rcn in runs]
    print_table(comparisons)
    print("\nTime runs from the failure to the last UPDATE on the wire.")
    return all(comparison.same_routes for comparison in comparisons)


if __name__ == "__main__":
    run_command(main)
