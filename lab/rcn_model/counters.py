"""An instance's counters and gauges."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .settings import instance_in
from .statements import Statement, parse

ONLY_RISES = {"yang:counter64": True, "yang:gauge64": False}


@dataclass(frozen=True)
class Counter:
    path: str  # without "state/", as in the event stream: "batching/depth"
    only_rises: bool
    units: str
    description: str


def _counters(module: Statement, parent: Statement, above: tuple[str, ...]) -> Iterator[Counter]:
    for node in parent.children:
        if node.keyword == "uses" and (grouping := module.find("grouping", node.argument)):
            yield from _counters(module, grouping, above)
        elif node.keyword == "container":
            yield from _counters(module, node, (*above, node.argument))
        elif node.keyword == "leaf" and node.value("type") in ONLY_RISES:
            path = "/".join(name for name in (*above, node.argument) if name != "state")
            only_rises = ONLY_RISES[node.value("type")]
            yield Counter(path, only_rises, node.value("units"), node.value("description"))


def read(model: Path) -> list[Counter]:
    module = parse(model.read_text())
    return list(_counters(module, instance_in(module), ()))
