"""Several routers fail at once, in a network where every router originates prefixes."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median, median_low

from ..base.numbering import address
from ..graphs.topology import nearest, power_law
from ..net.daemon import MODULE_ONLY, STOCK
from ..net.experiment import Outcome, measure
from ..net.feeding import POLICY
from ..net.network import Network, Routes
from ..output.terminal import print_rows, progress

ROUTERS, PREFIXES_EACH = 40, 150
GRAPH = power_law(ROUTERS, seed=1)
CENTRE = ROUTERS - 1
SIZES = 1, 2, 4, 8
# One prefix of each router: reading all would take longer than the trial.
COMPARED = "30.0.0.0/16"
DYNAMIC = "bgp rcn mrai dynamic"


def fixed(milliseconds: int) -> list[str]:
    return [f"{DYNAMIC} levels {milliseconds} {milliseconds} {milliseconds}", DYNAMIC]


PAPER = [f"{DYNAMIC} levels 250 625 2000", f"{DYNAMIC} thresholds 50 650", DYNAMIC]
VARIANTS = {
    **{f"fixed {interval} ms": fixed(interval) for interval in (50, 250)},
    "dynamic": [DYNAMIC],
    "dynamic, the paper's values": PAPER,
    "degree": ["bgp rcn mrai degree"],
    "batching": ["bgp rcn batching"],
}

Outcomes = dict[int, list[Outcome]]


def config(router: int) -> list[str]:
    lines = [f"network 30.{n}.{router}.0/24" for n in range(PREFIXES_EACH)]
    lines += [f"neighbor {address(other)} route-map inbound in" for other in GRAPH[router]]
    return ["coalesce-time 0", *lines, "exit", "bgp route-map delay-timer 0", *POLICY]


def trial(network: Network, settings: list[str], size: int) -> Outcome:
    """The settings are on for the failure alone, since they would slow the repair."""
    region = nearest(GRAPH, CENTRE, size)
    for daemon in network.routers.values():
        daemon.configure(*settings)
    outcome = measure(network, lambda _: network.kill(region), COMPARED)
    for daemon in network.running().values():
        daemon.configure(*(f"no {line}" for line in settings))
    for router in region:
        network.routers[router].start()
    network.settle()
    return outcome


def run(variants: dict[str, list[str]], runs: int) -> dict[str, Outcomes]:
    """Stock takes its turn among the others, since the machine's speed drifts."""
    outcomes: dict[str, Outcomes] = {name: defaultdict(list) for name in ["stock", *variants]}
    with (
        Network(GRAPH, lambda _: STOCK, config) as stock,
        Network(GRAPH, lambda _: MODULE_ONLY, config) as ours,
    ):
        stock.settle()
        ours.settle()
        for size in SIZES * runs:
            for name in outcomes:
                outcome = trial(ours if name in variants else stock, variants.get(name, []), size)
                outcomes[name][size].append(outcome)
                progress(
                    f"{size} failed, {name}: {outcome.seconds:.2f} s, {outcome.updates} UPDATEs"
                )
    return outcomes


def _differences(outcome: Outcome, usual: dict[int, Routes]) -> Iterator[str]:
    for router, expected in usual.items():
        held = outcome.routes[router]
        for prefix in sorted(held.keys() | expected.keys()):
            if (paths := held.get(prefix)) != expected.get(prefix):
                yield f"router {router} has {paths} for {prefix}, not {expected.get(prefix)}"


def benchmark(runs: int, only: str) -> bool:
    outcomes = run({name: lines for name, lines in VARIANTS.items() if only in name}, runs)

    def cells(each: list[Outcome]) -> list[str]:
        seconds = median(outcome.seconds for outcome in each)
        return [f"{seconds:.2f} s", f"{median_low(outcome.updates for outcome in each):,}"]

    same = dict.fromkeys(outcomes, True)
    for size in SIZES:
        # A run of stock's can go wrong too, by the faults that the patches mend.
        of_stock = [outcome.routes for outcome in outcomes["stock"][size]]
        usual = max(of_stock, key=of_stock.count)
        for name, by_size in outcomes.items():
            for difference in (d for each in by_size[size] for d in _differences(each, usual)):
                progress(f"{size} failed, {name}: {difference}")
                same[name] = False
    rows = [["Routers failed", *(c for size in SIZES for c in (str(size), "UPDATEs")), "Routes"]]
    for name, by_size in outcomes.items():
        figures = (cell for size in SIZES for cell in cells(by_size[size]))
        rows.append([name, *figures, "same" if same[name] else "DIFFER"])
    print_rows(rows)
    return all(same.values())
