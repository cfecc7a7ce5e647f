"""Tables and progress on the terminal, and the way out of a command."""

import sys
from decimal import Decimal
from typing import Callable, NoReturn

from ..base.waiting import LabError


def print_rows(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    print()
    for title, *cells in rows:
        print(title.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")


def counted(count: int, one: str, several: str = "") -> str:
    return f"{count:,} {one if count == 1 else several or one + 's'}"


def rounded(value: float, digits: int) -> str:
    """To so many significant digits."""
    return f"{Decimal(f'{value:.{digits}g}'):,f}"


def some_of(names: list[str], most: int = 8) -> str:
    if len(names) > most + 1:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return ", ".join(names)


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run_command(main: Callable[[], bool]) -> NoReturn:
    """`main` tells whether the final routes were stock's everywhere."""
    try:
        sys.exit(0 if main() else 1)
    except LabError as error:
        sys.exit(f"error: {error}")
