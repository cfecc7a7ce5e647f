"""Waiting for a condition, with a deadline."""

import time
from typing import Callable, Optional, TypeVar

Value = TypeVar("Value")


class LabError(Exception):
    """Something that the user should read, without a traceback."""


class GaveUp(LabError):
    """A condition did not come true in time."""


def wait_for(
    what: str,
    condition: Callable[[], Optional[Value]],
    seconds: float = 60,
    every: float = 0.05,
) -> Value:
    """Returns the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise GaveUp(f"gave up after {seconds:g} s of waiting for {what}")
        time.sleep(every)
    return value
