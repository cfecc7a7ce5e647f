"""The pictures, as PNG."""

import io
import math
from collections import defaultdict

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from ..graphs.topology import name_of
from ..output.charts import Panel, Points
from . import timeline
from .findings import FIGURES, Findings
from .trial import STOCK

# Okabe and Ito's, which the colour-blind can tell apart.
COLOURS = "#555555", "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"
MARKS = {
    timeline.DEAD: ("#d55e00", "x"),
    timeline.WORKING: ("#0072b2", "o"),
    timeline.WITHDRAWAL: ("#555555", "|"),
}
PLAIN_NUMBERS = FuncFormatter(lambda value, _: f"{value:,.10g}")


def png(figure: Figure) -> bytes:
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    data = io.BytesIO()
    figure.savefig(data, format="png", dpi=110, metadata={"Software": None})
    return data.getvalue()


def _add_legend(figure: Figure, handles: list[object], labels: list[str]) -> None:
    share = 0.35 / figure.get_figheight()
    figure.get_layout_engine().set(rect=(0, share, 1, 1 - share))
    figure.legend(handles, labels, loc="lower center", ncol=8, frameon=False)


def lines(panels: list[Panel]) -> bytes:
    columns = 2 if len(panels) <= 4 else 3
    rows = math.ceil(len(panels) / columns)
    figure = Figure((10, 0.3 + 3.1 * rows), layout="constrained")
    legend = {}
    for place, panel in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, place)
        for index, (name, points) in enumerate(panel.lines.items()):
            style = {"color": COLOURS[index % len(COLOURS)], "marker": "os^vDP<"[index % 7]}
            (legend[name],) = axes.plot(*zip(*points), markersize=4, **style)
            for x, y in panel.published.get(name, []):
                axes.plot(x, y, "*", markersize=13, color=style["color"], fillstyle="none")
        axes.set(title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label)
        axes.set_yscale("log") if panel.logarithmic else axes.axhline(color="black", linewidth=0.5)
        axes.yaxis.set_major_formatter(PLAIN_NUMBERS)
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.3)
    if any(panel.published for panel in panels):
        (legend["the paper's"],) = axes.plot([], [], "k*", markersize=11, fillstyle="none")
    _add_legend(figure, list(legend.values()), list(legend))
    return png(figure)


def _bars(findings: Findings) -> bytes:
    variants = list(findings.results)
    shown = [each for each in findings.figures if each != "other_messages"]
    figure = Figure((10, 1.2 + 0.4 * len(variants)), layout="constrained")
    for axes, name in zip(figure.subplots(1, len(shown), sharey=True), shown):
        spreads = [findings.spread(variant, name) for variant in variants]
        bars = axes.barh(
            [variant.name for variant in variants],
            [each.median for each in spreads],
            xerr=list(zip(*((s.median - s.min, s.max - s.median) for s in spreads))),
            color=["#999999" if variant == STOCK else COLOURS[1] for variant in variants],
            capsize=3,
        )
        axes.bar_label(bars, [findings.number(each.median) for each in spreads], padding=4)
        axes.set(title=FIGURES[name][1], xlim=(0, 1.25 * max(s.max for s in spreads) or 1))
        axes.xaxis.set_major_formatter(PLAIN_NUMBERS)
        axes.locator_params("x", nbins=5)
    axes.invert_yaxis()
    return png(figure)


def _timeline(findings: Findings) -> bytes:
    setup = findings.setup
    widest = {each.family: each for each in sorted(findings.results, key=lambda v: v.percent)}
    variants = [each for each in findings.results if each in widest.values()][:4]
    rows = {router: row for row, router in enumerate(setup.watched)}
    figure = Figure((10, 0.8 + len(variants) * (0.9 + 0.12 * len(rows))), layout="constrained")
    for axes, variant in zip(figure.subplots(len(variants), sharex=True), variants):
        result = findings.results[variant][0]
        moments = timeline.moments(setup, result)
        for kind, (colour, marker) in MARKS.items():
            times = [seconds for seconds, _ in moments[kind]]
            places = [rows[router] for _, router in moments[kind]]
            axes.plot(times, places, marker, color=colour, markersize=5, label=kind)
        exploring = len({router for _, router in moments[timeline.DEAD]})
        title = f"{variant.name}: {exploring} of {len(rows)} routers announce dead paths"
        axes.set_title(f"{title}; quiet after {findings.number(result.seconds)} s", loc="left")
        names = [name_of(setup.graph, router)[:20].replace("$", r"\$") for router in rows]
        axes.set_yticks(range(len(rows)), names, fontsize=7)
        axes.set(ylim=(len(rows), -1), ylabel="Router")
    axes.set_xlabel("Seconds after the event")
    _add_legend(figure, *axes.get_legend_handles_labels())
    return png(figure)


def _deployment(findings: Findings) -> bytes:
    panels = []
    for name, title in ("seconds", "Times faster than stock"), ("updates", "Times fewer UPDATEs"):
        curves: dict[str, Points] = defaultdict(list, stock=[(0, 1), (100, 1)])
        for variant in sorted(findings.results, key=lambda each: each.percent):
            if variant != STOCK and (gain := findings.gain(variant, name)):
                curves[variant.family].append((variant.percent, gain))
        panels.append(Panel(title, "Percent of the ASes that run it", "", curves, True))
    return lines(panels)


def of_study(findings: Findings) -> dict[str, bytes]:
    pictures = {"comparison": _bars(findings), "timeline": _timeline(findings)}
    if len({variant.percent for variant in findings.results if variant != STOCK}) > 1:
        pictures["deployment"] = _deployment(findings)
    return pictures
