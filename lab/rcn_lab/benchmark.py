"""Measures against the unpatched bgpd, as docs/performance.md describes."""

import argparse
from collections.abc import Callable
from pathlib import Path

from . import convergence, false_alarms, feeds, large_failures, many_paths, notices
from .report import run_command

PARTS = "convergence", "notices", "churn", "large-failures", "many-paths", "false-alarms"


def main() -> bool:
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="default: all")
    parser.add_argument("--runs", type=int, default=5, help="of each; default 5")
    parser.add_argument("--only", default="", help="rows with this in their title")
    parser.add_argument("--mrt", type=Path, help="for churn and false-alarms: updates to replay")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    titles = [
        *(s.title for s in convergence.SCENARIOS),
        *notices.PARTS,
        *feeds.MECHANISMS,
        *large_failures.VARIANTS,
    ]
    if not any(options.only in title for title in titles):
        parser.error(f"--only matches none of: {'; '.join(dict.fromkeys(titles))}")
    if options.part == "false-alarms" and not options.mrt:
        parser.error("false-alarms needs recorded updates: name a file with --mrt")

    parts: dict[str, Callable[[], bool]] = {
        "convergence": lambda: convergence.benchmark(options.runs, options.only),
        "notices": lambda: notices.benchmark(options.runs, options.only),
        "churn": lambda: feeds.benchmark(options.runs, options.only, options.mrt),
        "large-failures": lambda: large_failures.benchmark(options.runs, options.only),
        "many-paths": lambda: many_paths.benchmark(options.runs),
        "false-alarms": lambda: not options.mrt or false_alarms.benchmark(options.mrt),
    }
    return all([parts[name]() for name in PARTS if options.part in (name, None)])


if __name__ == "__main__":
    run_command(main)
