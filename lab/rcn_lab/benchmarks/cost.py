"""What RCN costs a chain of routers with a full table, where there is no path to explore."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from threading import Barrier
from typing import Optional

from ..net.daemon import RCN, STOCK
from ..output.terminal import print_rows, progress
from . import tables
from .chain import FIRST_UPSTREAM, PATIENCE, Chain, Cost

MIB = 1 << 20
SMALL, LARGE = "100,000 prefixes", "1,000,000 prefixes"
SIZES = {SMALL: 100_000, LARGE: 1_000_000}
RECORDED = "recorded table"

Figures = dict[str, float]


def _of_loading(title: str, cost: Cost) -> Figures:
    return {
        f"{title}: processor time, s": cost.cpu_seconds,
        f"{title}: resident, MiB": cost.resident / MIB,
        f"{title}: UPDATEs": cost.updates,
    }


def _until_loss(chain: Chain, with_churn: bool, in_step: Callable[[], object]) -> Figures:
    in_step()
    figures = _of_loading("load", chain.load())
    if with_churn:
        in_step()
        figures |= _of_loading("churn", chain.churn())
        chain.wait_for_causes_to_expire()
        chain.restart_last_router()
        in_step()
        figures |= _of_loading("load after churn", chain.reload())
    return figures


def _of_loss(cost: Cost) -> Figures:
    return {
        "loss: time, s": cost.seconds,
        "loss: processor time, s": cost.cpu_seconds,
        "loss: peak memory, MiB": cost.peak / MIB,
        "loss: UPDATEs": cost.updates,
    }


def trial(upstreams: list[tables.Upstream], with_churn: bool, stock_first: bool) -> list[Figures]:
    """Stock's figures, and RCN's.

    A virtual machine's speed drifts by more than RCN costs, so the two chains load at the same
    time. A loss is timed, and so each has the machine to itself for that.
    """
    barrier = Barrier(2, timeout=PATIENCE)
    with Chain(STOCK, upstreams) as stock, Chain(RCN, upstreams) as rcn:
        chains = stock, rcn
        with ThreadPoolExecutor(2) as pool:
            both = list(pool.map(lambda each: _until_loss(each, with_churn, barrier.wait), chains))
        for index in (0, 1) if stock_first else (1, 0):
            both[index] |= _of_loss(chains[index].lose_upstreams())
        for chain, figures in zip(chains, both):
            chain.wait_for_causes_to_expire()
            figures["after the hold time: resident, MiB"] = chain.memory() / MIB
            figures["after the hold time: heap in use, MiB"] = chain.heap_in_use() / MIB
        return both


def print_ratios(title: str, runs: list[list[Figures]]) -> None:
    def cell(figure: float) -> str:
        return f"{figure:,.{2 if figure < 100 else 0}f}"

    rows = [[title, "Stock", "RCN", "Of stock's", "least", "most"]]
    for name in runs[0][0]:
        medians = (median(run[side][name] for run in runs) for side in (0, 1))
        ratios = [rcn[name] / stock[name] for stock, rcn in runs]
        spread = (f"{ratio:.2f}" for ratio in (median(ratios), min(ratios), max(ratios)))
        rows.append([name, *map(cell, medians), *spread])
    print_rows(rows)


def compare(title: str, upstreams: list[tables.Upstream], runs: int) -> list[list[Figures]]:
    results = []
    for run in range(runs):
        progress(f"{title}, run {run + 1}")
        results.append(trial(upstreams, with_churn=title != SMALL, stock_first=run % 2 == 0))
    print_ratios(title, results)
    return results


def _growth(small: Figures, large: Figures) -> Figures:
    return {name: large[name] / small[name] for name in small}


def benchmark(runs: int, only: str, table: Optional[tables.Recording]) -> bool:
    if table and only in RECORDED:
        compare(table.path.name, tables.recorded(table, FIRST_UPSTREAM), runs)
    results = [
        compare(title, tables.synthetic(size, FIRST_UPSTREAM), runs)
        for title, size in SIZES.items()
        if only in title
    ]
    if len(results) == len(SIZES):
        growth = [list(map(_growth, small, large)) for small, large in zip(*results)]
        print_ratios("Growth with ten times the prefixes", growth)
    return True
