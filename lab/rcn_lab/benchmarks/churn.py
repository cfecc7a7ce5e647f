"""What a flood of updates costs one router, with each mechanism and with none."""

from pathlib import Path
from statistics import median, median_low
from typing import Optional

from ..bgp.mrt import read_updates
from ..net.daemon import MODULE_ONLY, STOCK
from ..net.feeding import Feed, Result, churn, feed_router, replay
from ..output.terminal import print_rows, progress

MECHANISMS = {
    "batching": ["bgp rcn batching"],
    "dynamic MRAI": ["bgp rcn mrai dynamic"],
    "degree MRAI": ["bgp rcn mrai degree"],
    "all three": ["bgp rcn batching", "bgp rcn mrai dynamic", "bgp rcn mrai degree"],
}


def compare(title: str, feeds: list[Feed], runs: int, only: str) -> bool:
    variants = {"stock": (STOCK, list[str]())}
    variants |= {name: (MODULE_ONLY, lines) for name, lines in MECHANISMS.items() if only in name}
    results: dict[str, list[Result]] = {name: [] for name in variants}
    for _ in range(runs):
        for name, (flavour, settings) in variants.items():
            results[name].append(feed_router(flavour, settings, feeds))
            progress(f"{title}, {name}: {results[name][-1].cpu_seconds:.2f} s of CPU")

    cpu = {name: median(run.cpu_seconds for run in each) for name, each in results.items()}
    stock_tables = results["stock"][0].tables
    same = {name: all(r.tables == stock_tables for r in each) for name, each in results.items()}
    rows = [[title, "CPU", "of stock's", "Time", "UPDATEs sent", "Final tables"]]
    for name, each in results.items():
        rows.append(
            [
                name,
                f"{cpu[name]:.2f} s",
                f"{cpu[name] / cpu['stock']:.2f}" if cpu["stock"] else "-",
                f"{median(run.seconds for run in each):.2f} s",
                f"{median_low(run.updates_sent for run in each):,}",
                "same" if same[name] else "DIFFER",
            ]
        )
    print_rows(rows)
    return all(same.values())


def benchmark(runs: int, only: str, mrt: Optional[Path]) -> bool:
    workloads = {"20,000 prefixes ten times": churn()}
    if mrt:
        workloads[mrt.name] = replay(read_updates(mrt))
    return all([compare(title, feeds, runs, only) for title, feeds in workloads.items()])
