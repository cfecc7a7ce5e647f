"""Single failures under MRAI, and with the mechanisms that need no RCN."""

import time
from dataclasses import dataclass

import networkx as nx

from ..graphs.topology import bclique, clique
from ..net.comparison import Comparison, print_table
from ..net.daemon import MODULE_ONLY, RCN, STOCK, Flavour
from ..net.experiment import Failure, Outcome, converge, fail_link_to, measure, withdraw
from ..net.network import Network
from ..output.terminal import progress


@dataclass(frozen=True)
class Scenario:
    title: str
    graph: nx.Graph
    failure: Failure
    stock_mrai: int = 0
    rcn_mrai: int = 0
    # In place of RCN; "{neighbor}" makes a line for each.
    settings: tuple[str, ...] = ()


ASSERTIONS = ("bgp rcn assertions",)
DECLARED = (*ASSERTIONS, "neighbor {neighbor} failure-withdrawals")
FLUSHING = ("bgp rcn ghost-flushing",)
SCENARIOS = [
    # Stock would take minutes at MRAI 30, so it keeps its best setting.
    Scenario("clique of 16, RCN at MRAI 30", clique(16), withdraw, rcn_mrai=30),
    Scenario("B-clique of 8, failover, MRAI 2", bclique(8), fail_link_to(8), 2, 2),
    Scenario("clique, assertions alone", clique(16), withdraw, settings=ASSERTIONS),
    Scenario("those alone, failure withdrawals", clique(16), withdraw, settings=DECLARED),
    Scenario("clique, MRAI 2, ghost flushing alone", clique(16), withdraw, 2, 2, FLUSHING),
]


def run(scenario: Scenario, flavour: Flavour) -> Outcome:
    def settings(router: int) -> list[str]:
        return list(scenario.settings) if flavour.has_module else []

    with Network(scenario.graph, lambda router: flavour, settings) as network:
        converge(network, scenario.rcn_mrai if flavour.has_module else scenario.stock_mrai)
        time.sleep(scenario.stock_mrai)  # so that the failure meets idle timers
        return measure(network, scenario.failure)


def compare(scenario: Scenario, runs: int) -> Comparison:
    comparison = Comparison(scenario.title, [], [])
    for _ in range(runs):
        stock, rcn = run(scenario, STOCK), run(scenario, MODULE_ONLY if scenario.settings else RCN)
        comparison.stock.append(stock)
        comparison.rcn.append(rcn)
        progress(
            f"{scenario.title}: stock {stock.seconds:.3f} s, {stock.updates} UPDATEs;"
            f" RCN {rcn.seconds:.3f} s, {rcn.updates} UPDATEs,"
            f" {rcn.announcements} of them announcements"
        )
    return comparison


def benchmark(runs: int, only: str) -> bool:
    comparisons = [compare(scenario, runs) for scenario in SCENARIOS if only in scenario.title]
    print_table(comparisons)
    print(f"\nMedians of {runs}, from the failure to the last UPDATE on the wire.")
    return all(comparison.same_routes for comparison in comparisons)
