"""Many trials, with a progress bar."""

import os
import sys
from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import zip_longest
from typing import TypeVar

from tqdm import tqdm

from ..base.places import ensure_built
from . import real, simulated
from .trial import Result, Trial

Key = TypeVar("Key", bound=Hashable)


def _run_all(
    cells: Mapping[Key, list[Trial]], title: str, run: Callable[[Trial], Result], workers: int
) -> dict[Key, list[Result]]:
    """The cells take turns, since a machine's speed drifts."""
    rounds = zip_longest(*([(key, trial) for trial in cell] for key, cell in cells.items()))
    order = [each for one_round in rounds for each in one_round if each]
    results: dict[Key, list[Result]] = {key: [] for key in cells}
    pool, trials = ThreadPoolExecutor(workers), [trial for _, trial in order]
    try:
        done = pool.map(run, trials) if workers > 1 else map(run, trials)
        in_a_log = {"mininterval": 30, "maxinterval": 3600, "bar_format": "{l_bar}{r_bar}\n"}
        style = {"leave": False} if sys.stderr.isatty() else in_a_log
        bar = tqdm(done, title, len(order), unit="run", delay=2, miniters=1, **style)
        for result, (key, _) in zip(bar, order):
            results[key].append(result)
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def simulate(cells: Mapping[Key, list[Trial]], title: str) -> dict[Key, list[Result]]:
    ensure_built("lib/build-simulator")
    return _run_all(cells, title, simulated.run, len(os.sched_getaffinity(0)))


def measure(cells: Mapping[Key, list[Trial]], title: str) -> dict[Key, list[Result]]:
    """One at a time, or they would slow each other."""
    ensure_built("setup")
    return _run_all(cells, title, real.run, 1)
