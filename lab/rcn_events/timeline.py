"""Merges what several routers say into one timeline for each root cause."""

from collections import defaultdict
from datetime import datetime
from typing import Iterable, Iterator

from . import words
from .decoding import Record

DESCRIPTION = "kind", "speaker", "tick", "farEnd", "reportedBy"


def _identity(cause: Record) -> tuple[str, ...]:
    """Notices about links and routers have ticks of their own."""
    kind = cause["kind"] if cause["kind"] in ("LINK", "ROUTER") else ""
    return words.speaker(cause["speaker"]), cause["tick"], kind, words.speaker(cause.get("farEnd"))


def _first_seen(report: Record) -> datetime:
    return words.moment(report["firstSeen"])


def _timeline(reports: Iterable[Record]) -> Record:
    ordered = sorted(reports, key=lambda each: (_first_seen(each), words.router(each["source"])))
    # The speaker itself knows the most.
    best = max(ordered, key=lambda each: each["kind"] in words.FIRST_HAND)
    return {
        **{key: best[key] for key in DESCRIPTION if key in best},
        "text": words.happening(best),
        "firstSeen": ordered[0]["firstSeen"],
        "routers": ordered,
    }


def merge(records: Iterable[Record]) -> list[Record]:
    """Each router's last word on each cause counts, in whatever order the files come."""
    causes: dict[tuple[str, ...], dict[str, Record]] = defaultdict(dict)
    for record in records:
        if "rootCause" not in record:
            continue
        report = {"source": record["source"], "time": record["time"], **record["rootCause"]}
        reports, router = causes[_identity(report)], words.router(record["source"])
        known = reports.get(router, report)
        reports[router] = max(report, known, key=lambda each: words.moment(each["time"]))
    return sorted((_timeline(each.values()) for each in causes.values()), key=_first_seen)


def lines(timeline: Record) -> Iterator[str]:
    yield f"{words.clock(timeline['firstSeen'])}  {timeline['text']}"
    names = [words.router(report["source"]) for report in timeline["routers"]]
    for name, report in zip(names, timeline["routers"]):
        delay = (_first_seen(report) - _first_seen(timeline)).total_seconds()
        yield f"  {delay:+8.3f} s  {name:{max(map(len, names))}}  {words.effects(report)}"
