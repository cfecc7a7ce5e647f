"""Measures against the unpatched bgpd, as docs/performance.md describes."""

import argparse
from collections.abc import Callable
from pathlib import Path

from ..net.daemon import MODULE_ONLY, RCN
from ..output.terminal import run_command
from . import churn, convergence, cost, false_alarms, large_failures, many_paths, mechanisms
from . import configuration, fabrics, instructions, notices, reroute, reroute_cost, tables
from . import calibration, scrape, whole_tables

Options = argparse.Namespace

PARTS: dict[str, Callable[[Options], bool]] = {
    "reroute": lambda o: reroute.benchmark(
        o.runs, o.only, o.prefixes or [100_000], o.ipv6, o.contestants or list(reroute.CONTESTANTS)
    ),
    "reroute-cost": lambda o: reroute_cost.benchmark(
        o.runs, o.only, o.prefixes or [1_000_000], o.table
    ),
    "whole-tables": lambda o: whole_tables.benchmark(o.runs, o.only, o.prefixes),
    "convergence": lambda o: convergence.benchmark(o.runs, o.only, not o.no_rivals),
    "cost": lambda o: cost.benchmark(o.runs, o.only, o.table),
    "idle": lambda o: instructions.benchmark(o.runs, o.table, "nothing configured", MODULE_ONLY),
    "instructions": lambda o: instructions.benchmark(o.runs, o.table, "RCN", RCN),
    "fabrics": lambda o: fabrics.benchmark(o.runs, o.only),
    "mechanisms": lambda o: mechanisms.benchmark(o.runs, o.only),
    "notices": lambda o: notices.benchmark(o.runs, o.only),
    "churn": lambda o: churn.benchmark(o.runs, o.only, o.mrt),
    "large-failures": lambda o: large_failures.benchmark(o.runs, o.only),
    "many-paths": lambda o: many_paths.benchmark(o.runs),
    "configuration": lambda o: configuration.benchmark(o.runs),
    "scrape": lambda o: scrape.benchmark(o.runs, o.prefixes or [10, 1_000_000]),
    "calibration": lambda o: calibration.benchmark(o.runs, o.only, o.prefixes or calibration.SIZES),
    "false-alarms": lambda o: not o.mrt or false_alarms.benchmark(o.mrt),
}
TITLES = [
    *convergence.SCENARIOS,
    *reroute.TITLES,
    *reroute_cost.TITLES,
    *whole_tables.PARTS,
    *cost.SIZES,
    cost.RECORDED,
    *(scenario.title for scenario in mechanisms.SCENARIOS),
    *notices.PARTS,
    *fabrics.TITLES,
    *churn.MECHANISMS,
    *large_failures.VARIANTS,
    *calibration.TITLES,
]


def main() -> bool:
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; default all")
    parser.add_argument("--runs", type=int, default=5, help="of each; default 5")
    parser.add_argument("--only", default="", help="rows with this in their title")
    parser.add_argument("--no-rivals", action="store_true", help="for convergence: stock and RCN")
    parser.add_argument("--table", type=Path, help="for the parts on cost: an MRT table")
    parser.add_argument("--peers", type=int, help="with --table: take only so many of its peers")
    parser.add_argument("--mrt", type=Path, help="for churn and false-alarms: updates to replay")
    parser.add_argument(
        "--prefixes", type=int, nargs="+", help="for the first three parts, scrape and calibration"
    )
    parser.add_argument("--ipv6", action="store_true", help="for reroute: a table of /48s")
    parser.add_argument(
        "--with", dest="contestants", nargs="+", choices=reroute.CONTESTANTS, help="for reroute"
    )
    options = parser.parse_args()
    if not all(1 <= size <= 4_000_000 for size in options.prefixes or []):
        parser.error("--prefixes must be from 1 to 4000000")
    if unknown := [part for part in options.parts if part not in PARTS]:
        parser.error(f"there is no part '{unknown[0]}'; there are {', '.join(PARTS)}")
    for name in "runs", "peers":
        if (count := getattr(options, name)) is not None and count < 1:
            parser.error(f"--{name} must be at least 1")
    if not any(options.only in title for title in TITLES):
        parser.error(f"--only matches none of: {'; '.join(dict.fromkeys(TITLES))}")
    if "false-alarms" in options.parts and not options.mrt:
        parser.error("false-alarms needs recorded updates: name a file with --mrt")
    options.table = options.table and tables.Recording(options.table, options.peers)
    return all([PARTS[name](options) for name in options.parts or PARTS])


if __name__ == "__main__":
    run_command(main)
