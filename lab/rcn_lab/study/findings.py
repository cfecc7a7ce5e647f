"""The results of a study, as a table and as JSON."""

from dataclasses import asdict, dataclass
from statistics import median, median_low
from typing import Any

from .planning import describe, name_of
from .trial import STOCK, Result, Setup, Variant

# Each figure's key in JSON, and its heading.
FIGURES = {
    "seconds": ("seconds", "Time (s)"),
    "updates": ("updates", "UPDATEs"),
    "other_messages": ("otherMessages", "Other messages"),
    "pings_lost": ("pingsLost", "Pings lost"),
}


def number(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:,.{4 if value < 0.1 else 3}f}"


@dataclass(frozen=True)
class Spread:
    median: float
    min: float
    max: float

    def __str__(self) -> str:
        middle, least, most = map(number, (self.median, self.min, self.max))
        return middle if least == most else f"{middle} ({least}-{most})"


@dataclass(frozen=True)
class Findings:
    command: str
    topology: str
    setup: Setup
    first_seed: int
    results: dict[Variant, list[Result]]

    @property
    def figures(self) -> list[str]:
        return [each for each in FIGURES if each != "pings_lost" or self.setup.ping_sources]

    def spread(self, variant: Variant, figure: str) -> Spread:
        values = [getattr(result, figure) for result in self.results[variant]]
        middle = median(values) if figure == "seconds" else median_low(values)
        return Spread(middle, min(values), max(values))

    def gain(self, variant: Variant, figure: str) -> float | None:
        ours = self.spread(variant, figure).median
        return self.spread(STOCK, figure).median / ours if ours else None

    def same_routes(self, variant: Variant) -> bool:
        return {each.digest for each in self.results[variant]} == {self.results[STOCK][0].digest}

    @property
    def policy(self) -> str:
        return "valley-free" if self.setup.valley_free else "shortest-path"

    def description(self) -> list[str]:
        setup, stock = self.setup, self.results[STOCK]
        size = f"{len(setup.graph):,} routers, {setup.graph.number_of_edges():,} links"
        prefixes = f", {len(setup.origins):,} prefixes" * (len(setup.origins) > 1)
        lines = [f"{self.topology}: {size}{prefixes}, {self.policy}, MRAI {setup.timing.mrai:g} s."]
        lines.append(describe(setup))
        if stock[0].routers_reached < len(setup.graph):
            lines.append(f"The origin's prefix had reached {stock[0].routers_reached:,} routers.")
        if setup.ping_sources:
            rate = f"{1 / setup.ping_interval:g} times a second"
            lines.append(f"{len(setup.ping_sources)} routers ping the origin, each {rate}.")
        how = "Simulated" if self.command == "sim" else "On real bgpd processes"
        runs = f"median (least-most) of {len(stock)} runs" if len(stock) > 1 else "one run"
        lines.append(f"{how}; {runs}.")
        if self.command == "sim" and any(
            self.spread(v, "seconds").median < 0.05 for v in self.results
        ):
            lines.append(
                "Sending takes no time in the simulator, so the shortest times are too low."
            )
        return lines

    def table(self) -> list[list[str]]:
        rows = [
            ["", *(FIGURES[each][1] for each in self.figures), "Faster", "Fewer", "Final routes"]
        ]
        for variant in self.results:
            gains = (self.gain(variant, figure) for figure in ("seconds", "updates"))
            rows.append(
                [
                    variant.name,
                    *(str(self.spread(variant, figure)) for figure in self.figures),
                    *(f"{gain:,.1f}x" if gain and variant != STOCK else "" for gain in gains),
                    "same" if self.same_routes(variant) else "DIFFER",
                ]
            )
        return rows

    def _variant_json(self, variant: Variant) -> dict[str, Any]:
        return {
            "name": variant.name,
            "mechanisms": variant.mechanisms,
            "deployedPercent": variant.percent if variant.mechanisms else 0,
            **{FIGURES[each][0]: asdict(self.spread(variant, each)) for each in self.figures},
            "timesFaster": self.gain(variant, "seconds"),
            "timesFewerUpdates": self.gain(variant, "updates"),
            "sameRoutes": self.same_routes(variant),
            "runs": [
                {"seed": seed, **{FIGURES[each][0]: getattr(run, each) for each in self.figures}}
                for seed, run in enumerate(self.results[variant], self.first_seed)
            ],
        }

    def json(self) -> dict[str, Any]:
        setup = self.setup
        return {
            "command": self.command,
            "routers": len(setup.graph),
            "links": setup.graph.number_of_edges(),
            "policy": self.policy,
            "mrai": setup.timing.mrai,
            "origin": name_of(setup.graph, setup.origins[0]),
            "prefixes": len(setup.origins),
            "routersReached": self.results[STOCK][0].routers_reached,
            "event": describe(setup),
            "variants": [self._variant_json(variant) for variant in self.results],
        }
