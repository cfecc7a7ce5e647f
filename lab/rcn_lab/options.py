"""The command line of tools/rcn-lab."""

import argparse
import os
import re
from collections.abc import Callable
from pathlib import Path

from .graphs.formats import READ
from .graphs.generators import USAGES
from .papers import PAPERS
from .study.naming import EVENTS
from .study.trial import MECHANISMS, Timing

Refusal = argparse.ArgumentTypeError
MOST_PREFIXES = 2_000_000


def _number(least: float, most: float, unit: str = "") -> Callable[[str], float]:
    def parse(text: str) -> float:
        found = re.fullmatch(r"(\d+\.?\d*|\.\d+)(e-?\d)?(\D*)", text.strip(), re.ASCII)
        scales = {"": 1.0, unit: 1.0, **({"ms": 1e-3, "us": 1e-6} if unit == "s" else {})}
        if found and found[3] in scales:
            if least <= (value := float(found[1] + (found[2] or "")) * scales[found[3]]) <= most:
                return value
        raise Refusal(f"{text!r} is not a number from {least:g} to {most:g} {unit}".strip())

    return parse


def _whole(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (re.fullmatch("[0-9]{1,10}", text) and least <= int(text) <= most):
            raise Refusal(f"{text!r} is not a whole number from {least} to {most}")
        return int(text)

    return parse


_seconds = _number(0, 600, "s")


def _range_of_seconds(text: str) -> tuple[float, float]:
    values = [_seconds(each) for each in re.split("(?<!e)-", text, maxsplit=1)]
    return min(values), max(values)


def _table_size(text: str) -> int:
    found = re.fullmatch(
        r"([0-9]{1,9}(?:\.[0-9]{1,3}(?=[km]))?)([km]?)", re.sub("[,_]", "", text.lower())
    )
    size = round(float(found[1]) * {"": 1, "k": 1e3, "m": 1e6}[found[2]]) if found else 0
    if not 1 <= size <= MOST_PREFIXES:
        raise Refusal(f"{text!r} is not a number of prefixes from 1 to {MOST_PREFIXES:,}")
    return size


def _mechanisms(text: str) -> tuple[str, ...]:
    names = set(re.split("[,+]", text.lower()))
    if unknown := names - MECHANISMS.keys():
        raise Refusal(f"{unknown.pop()!r} is none of {', '.join(MECHANISMS)}")
    return tuple(name for name in MECHANISMS if name in names)


def _file_to_write(text: str) -> Path:
    """Checked now, so that no long run is lost."""
    path = Path(text)
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise Refusal(f"cannot write the file {text}")
    return path


def _directory_to_write(text: str) -> Path:
    if not (Path(text).is_dir() and os.access(text, os.W_OK)):
        raise Refusal(f"{text} is no directory that can be written to")
    return Path(text)


def _add_network(parser: argparse.ArgumentParser, is_real: bool) -> None:
    add = parser.add_argument
    add("topology", metavar="TOPOLOGY", help=f"{USAGES}; or a file: {READ}")
    add("--configs", type=Path, metavar="DIR", help="each router's NAME.conf or NAME/frr.conf")
    add(
        "--prefixes",
        type=_table_size,
        metavar="N",
        help="the size of the table, which the origins share; as 100000, 100k or 1M",
    )
    add(
        "--with",
        dest="mechanisms",
        action="append",
        type=_mechanisms,
        metavar="A[,B...]",
        help=f"compare stock with this mix of {', '.join(MECHANISMS)}; repeatable",
    )
    add("--origin", metavar="ROUTER", help="where the table comes in; default the first router")
    add(
        "--origins",
        type=lambda text: 2**32 if text == "all" else _whole(1, 2**32)(text),
        metavar="N|all",
        help="how many ASes originate prefixes; default 1, and all for a region or a sweep",
    )
    add("--multipath-relax", action="store_true", help="ECMP across different ASes, everywhere")
    add(
        "--mrai",
        type=_whole(0, 600) if is_real else _seconds,
        default=0,
        metavar="SECONDS",
        help="on eBGP sessions; default 0",
    )
    add(
        "--policy",
        choices=["shortest-path", "valley-free"],
        help="default valley-free if the file has relationships; without them, the router with"
        " more links is the provider",
    )
    add("--loop-detection", action="store_true", help="sender-as-path-loop-detection everywhere")
    add("--routers-per-as", type=_whole(1, 100), default=1, metavar="N", help="in an iBGP mesh")
    add(
        "--tune",
        action="append",
        default=[],
        metavar="LINE",
        help="a setting of the module, such as 'hold-time 120'; repeatable",
    )
    add("--seed", type=_whole(0, 2**31), default=1, help="of the first run; default 1")


def _add_study(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--event", help=f"{EVENTS}; by default, a link near the origin and then a withdrawal")
    add(
        "--from",
        dest="senders",
        action="append",
        default=[],
        metavar="ROUTER",
        help="sends traffic; repeatable; default up to eight, near the failure and far from it",
    )
    add(
        "--deployed",
        type=lambda text: [_number(0, 100, "%")(each) for each in text.split(",")],
        default=[100],
        metavar="PERCENT[,...]",
        help="of the ASes run the mechanisms, chosen at random for each run; default 100",
    )
    add("--largest-first", action="store_true", help="deploy to the ASes with the most links")
    add("--loss", action="store_true", help="count lost pings to the origin")
    add("--runs", type=_whole(1, 100_000), metavar="N", help="default 5, or 1 if they are long")


def _add_timing(parser: argparse.ArgumentParser) -> None:
    title = "timing, in seconds or with ms or us; the defaults are bgpd's"
    add = parser.add_argument_group(title, argument_default=argparse.SUPPRESS).add_argument
    add(
        "--cores",
        type=lambda text: 0 if text == "each" else _whole(1, 1024)(text),
        metavar="N|each",
        help="that all routers share; default 2 where sim can be compared with run, otherwise each",
    )
    add("--link-delay", type=_seconds, metavar="TIME", help=f"default {Timing.link_delay}")
    add(
        "--processing",
        type=_range_of_seconds,
        metavar="LEAST[-MOST]",
        help="for each route that comes; default 50us-100us",
    )
    add("--selection-wait", type=_seconds, metavar="TIME", help=f"default {Timing.selection_wait}")
    add(
        "--detection",
        type=_seconds,
        metavar="TIME",
        help=f"within which each neighbour of a dead router notices; default {Timing.detection}",
    )
    add(
        "--jitter",
        type=lambda text: _number(0, 100, "%")(text) / 100,
        metavar="PERCENT",
        help="by which MRAI may be shorter; default 0",
    )
    add(
        "--unpaced-withdrawals",
        dest="paced_withdrawals",
        action="store_false",
        help="MRAI holds only announcements",
    )


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        prog="rcn-lab",
        description="What would RCN do for a network, and do the papers' results hold?",
        epilog="The exit status is 1 on an error, or if final routes differ from stock's.",
    )
    commands = main.add_subparsers(dest="command", required=True, metavar="COMMAND")
    run, sim, sweep, papers = (
        commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        for name, purpose in (
            ("run", "compare on real bgpd processes"),
            ("sim", "compare on the simulator"),
            ("sweep", "fail every link and router in turn on the simulator, and give advice"),
            ("papers", "repeat the five papers' experiments on the simulator"),
        )
    )
    for each in run, sim, sweep:
        _add_network(each, is_real=each is run)
    for each in run, sim:
        _add_study(each)
    for each in sim, sweep:
        _add_timing(each)
    papers.add_argument("--only", action="append", choices=PAPERS, help="repeatable; default all")
    papers.add_argument("--runs", type=_whole(1, 100_000), metavar="N", help="at most, for a point")
    for each in run, sim, sweep, papers:
        each.add_argument("--json", action="store_true", help="print JSON instead of a table")
        each.add_argument("--html", type=_file_to_write, metavar="FILE", help="write a report")
        each.add_argument("--plots", type=_directory_to_write, metavar="DIR", help="write its PNGs")
    return main
