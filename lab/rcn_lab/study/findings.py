"""How BGP converged in a study, as a table and as JSON."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from statistics import median, median_low
from typing import Any

from ..graphs.topology import count_links, name_of
from ..output.terminal import counted, rounded
from .naming import describe
from .reading import names
from .trial import STOCK, Result, Setup, Variant

# Each figure's key in JSON, and its heading.
FIGURES = {
    "seconds": ("seconds", "Time (s)"),
    "updates": ("updates", "UPDATEs"),
    "other_messages": ("otherMessages", "Other messages"),
    "pings_lost": ("pingsLost", "Pings lost"),
}


@dataclass(frozen=True)
class Spread:
    median: float
    min: float
    max: float

    def text(self, number: Callable[[float], str]) -> str:
        middle, least, most = map(number, (self.median, self.min, self.max))
        return middle if least == most else f"{middle} ({least}-{most})"


@dataclass(frozen=True)
class Findings:
    command: str
    setup: Setup
    first_seed: int
    results: dict[Variant, list[Result]]

    @property
    def is_simulated(self) -> bool:
        return self.command == "sim"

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

    def method(self) -> str:
        runs, cores = len(self.results[STOCK]), self.setup.machine.cores
        if not self.is_simulated:
            how = f"median (least-most) of {runs} runs" if runs > 1 else "one run"
            return f"On real bgpd processes, which share this machine; {how}."
        where = f"on {counted(cores, 'shared core')}, as under run" if cores else "with a CPU each"
        how = f"median of {runs} runs" if runs > 1 else "one run"
        return f"Simulated {where}; {how}. Losses are right to about a factor of two."

    def description(self, is_continued: bool) -> list[str]:
        """If it is continued, the event and the method have been told."""
        setup, unreached = self.setup, self.results[STOCK][0].unreached
        mrai = max(map(setup.mrai_of, setup.graph))
        terms = f"{counted(setup.prefixes, 'prefix', 'prefixes')}, {self.policy}, MRAI {mrai:g} s"
        lines = [] if is_continued else [describe(setup), self.method()]
        lines.append(f"Until BGP is quiet, with {terms}:")
        if unreached:
            lines.insert(
                -1, f"The origin's prefix had not reached {names(setup.graph, unreached)}."
            )
        if setup.ping_sources:
            rate = f"{1 / setup.ping_interval:g} times a second"
            lines.insert(-1, f"{len(setup.ping_sources)} routers ping the origin, each {rate}.")
        return lines

    def number(self, value: float) -> str:
        if isinstance(value, int):
            return f"{value:,}"
        return rounded(value, 1) if self.is_simulated else f"{value:,.{4 if value < 0.1 else 3}f}"

    def _gain_text(self, variant: Variant, figure: str) -> str:
        gain = self.gain(variant, figure)
        if not gain or variant == STOCK:
            return ""
        return f"{rounded(gain, 1 if self.is_simulated and figure == 'seconds' else 2)}x"

    def table(self) -> list[list[str]]:
        rows = [
            ["", *(FIGURES[each][1] for each in self.figures), "Faster", "Fewer", "Final routes"]
        ]
        for variant in self.results:
            rows.append(
                [
                    variant.name,
                    *(self.spread(variant, figure).text(self.number) for figure in self.figures),
                    *(self._gain_text(variant, figure) for figure in ("seconds", "updates")),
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

    def json(self, variants: list[Variant]) -> dict[str, Any]:
        setup = self.setup
        return {
            "command": self.command,
            "routers": len(setup.graph),
            "links": count_links(setup.graph),
            "policy": self.policy,
            "mrai": setup.timing.mrai,
            "origin": name_of(setup.graph, setup.origin),
            "prefixes": setup.prefixes,
            "routersReached": len(setup.graph) - len(self.results[STOCK][0].unreached),
            "event": describe(setup),
            "variants": [self._variant_json(variant) for variant in variants],
        }
