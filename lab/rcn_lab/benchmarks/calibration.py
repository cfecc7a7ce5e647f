"""How near the times of `rcn-lab sim` are to those of `rcn-lab run`."""

import json
import subprocess
import sys
from typing import Any

from ..base.waiting import LabError
from ..output.terminal import print_rows, rounded

SIZES = [1, 1000, 10_000, 100_000]
LINKS = "fabric:4,2", "ring:5", "clique:5"
WITHDRAWALS = "clique:2", "clique:8", "fabric:4,2", "ring:5"
TITLES = [*LINKS, "withdrawals"]


def _milliseconds(command: str, arguments: list[str]) -> dict[tuple[str, str], float]:
    """By variant and figure."""
    line = [sys.executable, "-P", "-m", "rcn_lab", command, *arguments, "--json"]
    done = subprocess.run(line, stdout=subprocess.PIPE)
    if done.returncode:
        raise LabError(f"rcn-lab {command} {' '.join(arguments)} failed")
    answer: Any = json.loads(done.stdout)
    lost = answer["traffic"]["variants"] if answer["traffic"] else []
    return {
        **{(each["name"], "traffic lost"): each["worstMs"]["median"] for each in lost},
        **{(n["name"], "until quiet"): 1000 * n["seconds"]["median"] for n in answer["variants"]},
    }


def benchmark(runs: int, only: str, sizes: list[int]) -> bool:
    cases = [(each, "link", size) for each in LINKS if only in each for size in sizes]
    cases += [(each, "withdraw", 1) for each in WITHDRAWALS if only in "withdrawals"]
    rows = [["", "Prefixes", "With", "In ms", "run", "sim", "Ratio"]]
    for topology, event, size in cases:
        arguments = [topology, f"--event={event}", f"--prefixes={size}", f"--runs={runs}"]
        arguments += ["--with=rcn", *["--with=notices,fast-reroute"] * (event == "link")]
        measured, simulated = (_milliseconds(each, arguments) for each in ("run", "sim"))
        for key, real in measured.items():
            ratio = f"{simulated[key] / real:.2f}" if real else ""
            figures = rounded(real, 3), rounded(simulated[key], 3), ratio
            rows.append([f"{topology}, {event}", f"{size:,}", *key, *figures])
    print_rows(rows)
    return True
