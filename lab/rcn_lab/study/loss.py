"""The traffic that a failure costs, as a table and as JSON."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from statistics import median
from typing import Any

from ..graphs.topology import name_of
from ..output.terminal import counted, rounded
from .findings import Findings, Spread
from .naming import describe
from .reading import names
from .trial import STOCK, Result, Setup, Variant


def worst_ms(_: Setup, result: Result) -> float:
    return 1000 * max(each.worst for each in result.outages)


def mean_ms(setup: Setup, result: Result) -> float:
    """Over senders and prefixes."""
    weighted = [(origin.count, each) for origin, each in zip(setup.origins, result.outages)]
    pairs = sum(count * each.senders for count, each in weighted)
    return 1000 * sum(count * each.total for count, each in weighted) / max(pairs, 1)


def milliseconds(value: float, is_simulated: bool) -> str:
    """The probe sends a packet each millisecond, and the simulator is right to a factor of two."""
    return rounded(max(round(value), value > 0), 1 if is_simulated else 2)


def table_size_hint(setup: Setup) -> list[str]:
    return ["Losses grow with the table: give its size with --prefixes."] * (setup.prefixes < 100)


@dataclass(frozen=True)
class Loss:
    findings: Findings
    with_own_cores: "Loss | None" = None

    def spread(
        self, variant: Variant, figure: Callable[[Setup, Result], float] = worst_ms
    ) -> Spread:
        values = [figure(self.findings.setup, each) for each in self.findings.results[variant]]
        return Spread(median(values), min(values), max(values))

    def _worst_sender(self, variant: Variant) -> str:
        outages = (each for result in self.findings.results[variant] for each in result.outages)
        worst = max(outages, key=lambda each: each.worst)
        return name_of(self.findings.setup.graph, worst.worst_sender) if worst.worst else ""

    def _cut_off(self) -> list[int]:
        return sorted({n for each in self.findings.results[STOCK][0].outages for n in each.cut_off})

    def description(self) -> list[str]:
        setup = self.findings.setup
        graph, destinations = setup.graph, setup.origins[: setup.destinations]
        table = counted(sum(each.count for each in destinations), "prefix", "prefixes")
        where = names(graph, [router for each in destinations for router in each.routers])
        lines = [
            describe(setup),
            f"Traffic goes from {names(graph, list(setup.senders))} to {table} at {where}.",
        ]
        lines += table_size_hint(setup)
        if cut_off := self._cut_off():
            lines.append(f"No way is left from {names(graph, cut_off)}, whatever the routers run.")
        elif not any(each.senders for each in self.findings.results[STOCK][0].outages):
            lines.append("None of it arrives even before the failure.")
        return [*lines, self.findings.method()]

    def table(self) -> list[list[str]]:
        def text(value: float) -> str:
            return milliseconds(value, self.findings.is_simulated)

        own = self.with_own_cores
        rows = [
            [
                "Traffic lost (ms)",
                "Worst flow",
                "From",
                "Average",
                *["Worst, a CPU each"] * bool(own),
            ]
        ]
        for variant in self.findings.results:
            worst, average = self.spread(variant), self.spread(variant, mean_ms)
            shown = text(worst.median) if self.findings.is_simulated else worst.text(text)
            rows.append([variant.name, shown, self._worst_sender(variant), text(average.median)])
            rows[-1] += [text(own.spread(variant).median)] if own else []
        return rows

    def json(self) -> dict[str, Any]:
        setup, own = self.findings.setup, self.with_own_cores
        return {
            "event": describe(setup),
            "prefixes": setup.prefixes,
            "senders": [name_of(setup.graph, router) for router in setup.senders],
            "cutOff": [name_of(setup.graph, router) for router in self._cut_off()],
            "variants": [
                {
                    "name": variant.name,
                    "worstMs": asdict(self.spread(variant)),
                    "averageMs": asdict(self.spread(variant, mean_ms)),
                    **({"worstMsWithOwnCores": asdict(own.spread(variant))} if own else {}),
                    "sameRoutes": self.findings.same_routes(variant),
                }
                for variant in self.findings.results
            ],
        }
