"""Single failures at MRAI 0: RCN beside stock FRR, BIRD and GoBGP."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import median, median_low

import networkx as nx

from ..base.waiting import GaveUp
from ..graphs.topology import bclique, clique, clos, power_law
from ..net.daemon import RCN, STOCK
from ..net.experiment import PREFIX, Failure, Outcome, converge, fail_link_to, kill_origin, measure
from ..net.experiment import withdraw
from ..net.network import Network, Routes
from ..net.rivals import BirdNetwork, GoBgpNetwork
from ..output.terminal import print_rows, progress


@dataclass(frozen=True)
class Scenario:
    graph: nx.Graph
    failure: Failure
    prefixes: tuple[str, ...] = (PREFIX,)


THOUSAND = tuple(f"30.{n >> 8}.{n & 255}.0/24" for n in range(1000))
SCENARIOS = {
    "clique of 16, withdrawal": Scenario(clique(16), withdraw),
    "power law of 40, withdrawal": Scenario(power_law(40, seed=1), withdraw),
    "Clos of 16 and 4, withdrawal": Scenario(clos(16, 4), withdraw),
    "clique of 16, origin killed": Scenario(clique(16), kill_origin),
    "B-clique of 8, failover": Scenario(bclique(8), fail_link_to(8)),
    "clique of 16, 1,000 withdrawn": Scenario(
        clique(16), lambda network: withdraw(network, THOUSAND), THOUSAND
    ),
}
LOOP_DETECTION = ["neighbor {neighbor} sender-as-path-loop-detection"]
CONTENDERS: dict[str, Callable[[nx.Graph], Network]] = {
    "stock": lambda graph: Network(graph, lambda _: STOCK),
    "RCN": lambda graph: Network(graph, lambda _: RCN),
    "loop detection": lambda graph: Network(graph, lambda _: STOCK, lambda _: LOOP_DETECTION),
    "BIRD": BirdNetwork,
    "GoBGP": GoBgpNetwork,
}
OURS = ["stock", "RCN"]


def run(scenario: Scenario, contender: str) -> Outcome:
    with CONTENDERS[contender](scenario.graph) as network:
        converge(network, 0, scenario.prefixes)
        outcome = measure(network, scenario.failure)
    if contender == "GoBGP" and scenario.failure is not kill_origin:
        # Its commands take a process of their own, whose start is no part of convergence.
        return replace(outcome, seconds=outcome.seconds - outcome.silence)
    return outcome


def best_paths(outcome: Outcome) -> dict[int, Routes]:
    return {
        router: {prefix: [p for p in paths if p.endswith("*")] for prefix, paths in held.items()}
        for router, held in outcome.routes.items()
    }


def compare(title: str, runs: int, contenders: list[str]) -> bool:
    outcomes: dict[str, list[Outcome]] = {name: [] for name in contenders}
    unfinished = []
    for _ in range(runs):
        for name, each in list(outcomes.items()):
            try:
                each.append(run(SCENARIOS[title], name))
                progress(f"{title}, {name}: {each[-1].seconds:.3f} s, {each[-1].updates} UPDATEs")
            except GaveUp as error:
                if name in OURS:
                    raise
                unfinished.append(f"{name}, run {len(each) + 1}: {error}")
                del outcomes[name]

    def has_stock_routes(name: str) -> bool:
        view = (lambda outcome: outcome.routes) if name == "RCN" else best_paths
        return all(view(run) == view(outcomes["stock"][0]) for run in outcomes[name])

    stock = median(run.seconds for run in outcomes["stock"])
    rows = [[title, "Time", "least", "most", "Faster", "UPDATEs", "least", "most", "Final routes"]]
    for name, each in outcomes.items():
        times, counts = [run.seconds for run in each], [run.updates for run in each]
        rows.append(
            [
                name,
                *(f"{1000 * time:,.1f} ms" for time in (median(times), min(times), max(times))),
                f"{stock / median(times):.1f}x",
                *(f"{count:,}" for count in (median_low(counts), min(counts), max(counts))),
                "same" if has_stock_routes(name) else "DIFFER",
            ]
        )
    print_rows(rows)
    print(*unfinished, sep="\n")
    return all(map(has_stock_routes, OURS))


def benchmark(runs: int, only: str, rivals: bool) -> bool:
    contenders = list(CONTENDERS) if rivals else OURS
    return all([compare(title, runs, contenders) for title in SCENARIOS if only in title])
