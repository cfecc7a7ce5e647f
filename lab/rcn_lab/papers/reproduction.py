"""What the five experiments share."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from statistics import mean
from typing import Any

import networkx as nx

from ..base.waiting import LabError
from ..output.charts import Panel, Points
from ..study import running
from ..study.trial import Result, Timing, Trial

LABELS = {"seconds": "seconds", "updates": "UPDATEs", "pings_lost": "packets lost"}


def textbook(mrai: float, link_delay: float, processing: tuple[float, float]) -> Timing:
    """BGP as the papers' simulator has it: it decides after each message, and withdraws at once."""
    return Timing(
        mrai, 0.25, link_delay, processing, selection_wait=0, detection=0, paced_withdrawals=False
    )


def internet_like(size: int, seed: int) -> nx.Graph:
    """The stand-in for graphs cut from routing tables: 110 ASes have about 286 links, as there."""
    return nx.dual_barabasi_albert_graph(size, 2, 3, 0.33, seed=seed)


@dataclass(frozen=True)
class Row:
    figure: str
    theirs: float | None
    ours: float


@dataclass(frozen=True)
class Reproduction:
    title: str
    method: str
    rows: list[Row] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)

    def table(self) -> list[list[str]]:
        def text(value: float | None) -> str:
            return "" if value is None else f"{value:,.{int(value % 1 != 0 and value < 1000)}f}"

        table = [["", "Theirs", "Ours", "Ratio"]]
        for row in self.rows:
            ratio = f"{row.ours / row.theirs:.2f}" if row.theirs and row.ours > 0 else ""
            table.append([row.figure, text(row.theirs), text(row.ours), ratio])
        return table

    def json(self) -> dict[str, Any]:
        curves = [
            {"title": each.title, "x": each.x_label, "y": each.y_label, "lines": each.lines}
            for each in self.panels
        ]
        rows = list(map(asdict, self.rows))
        return {"title": self.title, "method": self.method, "figures": rows, "curves": curves}


class Sweep:
    """Trials by a line's name and a point on it. The papers give means."""

    def __init__(
        self, title: str, x_label: str, trials: Iterable[tuple[str, float, Trial]]
    ) -> None:
        self.title, self.x_label = title, x_label
        cells = defaultdict(list)
        for line, x, trial in trials:
            cells[line, x].append(trial)
        self.results: dict[tuple[str, float], list[Result]] = running.simulate(cells, title)
        for (line, x), results in self.results.items():
            first = next(each for (_, other), each in self.results.items() if other == x)
            if [each.digest for each in results] != [each.digest for each in first]:
                raise LabError(f"{title}: at {x:g}, the final routes of {line} differ from stock's")

    def mean(self, line: str, x: float, figure: str) -> float:
        return float(mean(getattr(each, figure) for each in self.results[line, x]))

    def panel(self, figure: str, published: dict[str, Points] | None = None) -> Panel:
        lines: dict[str, Points] = defaultdict(list)
        for line, x in self.results:
            lines[line].append((x, self.mean(line, x, figure)))
        return Panel(self.title, self.x_label, LABELS[figure], lines, True, published or {})

    def compare(
        self,
        paper: Reproduction,
        x: float,
        figure: str,
        theirs: dict[str, float],
        drawn: bool = True,
    ) -> None:
        """Adds a row for each line at this point, and a panel."""
        for line in dict.fromkeys(line for line, _ in self.results):
            title = f"{self.title}, {x:g}, {line}: {LABELS[figure]}"
            paper.rows.append(Row(title, theirs.get(line), self.mean(line, x, figure)))
        if drawn:
            paper.panels.append(self.panel(figure, {line: [(x, y)] for line, y in theirs.items()}))
