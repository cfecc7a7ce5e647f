"""Every link and every router fails in turn, on the simulator."""

from argparse import Namespace
from dataclasses import dataclass, replace
from statistics import mean
from typing import Any

import networkx as nx

from ..base.waiting import LabError
from ..graphs.topology import count_links, name_of
from ..output.terminal import counted, some_of
from . import origins, planning, running
from .loss import mean_ms, milliseconds, worst_ms
from .reading import names
from .simulated import blocks
from .trial import STOCK, Event, Result, Setup, Trial, Variant

# The simplest first.
MIXES: list[tuple[str, ...]] = [
    ("rcn",),
    ("fast-reroute",),
    ("notices", "fast-reroute"),
    ("notices", "link-protection"),
]
# Links times origins times failures: some minutes' worth.
MOST_WORK = 20_000_000
# What transport networks promise.
PROTECTED_MS = 50
# Less is not worth a new module.
LEAST_SHARE_SAVED, LEAST_MS = 0.25, 10
# A simpler mix is advised if it saves this much of what the best does.
NEARLY_ALL = 0.9
LISTED = 8


def plan(options: Namespace, graph: nx.Graph) -> list[Setup]:
    is_at_one = bool(options.origin or "table_at" in graph.graph) and not options.origins
    everywhere = Namespace(**vars(options) | {"origins": options.origins or len(graph)})
    events = [Event(links=((a, b),)) for a, b, routed in graph.edges(data="routed") if not routed]
    events += [Event(routers=(router,)) for router in graph if graph.degree[router]]
    most = MOST_WORK // (count_links(graph) * len(events))
    if not most:
        raise LabError(
            f"{options.topology} is too large to fail each part in turn; use sim --event"
        )
    setup = planning.at_rest(everywhere, graph, is_at_one)
    if sum(map(len, blocks(setup))) > most:
        raise LabError(f"that would take too long; give --origins {most} or fewer, or use sim")
    senders = origins.edge_routers(graph)
    return [
        replace(
            setup,
            event=event,
            senders=tuple(router for router in senders if router not in event.routers),
            destinations=len(setup.origins),
        )
        for event in events
    ]


def _label(setup: Setup) -> str:
    if setup.event.routers:
        return f"router:{name_of(setup.graph, setup.event.routers[0])}"
    return "link:" + ",".join(name_of(setup.graph, end) for end in setup.event.links[0])


def _ms(value: float) -> str:
    return milliseconds(value, is_simulated=True)


@dataclass(frozen=True)
class Exposure:
    """One origin's prefixes, and the failures that they are not protected against."""

    prefixes: str
    failures: list[str]
    senders: list[int]
    worst_ms: float


@dataclass(frozen=True)
class Sweep:
    setups: list[Setup]
    results: dict[Variant, list[Result]]  # for each setup

    def worst(self, variant: Variant) -> list[float]:
        return list(map(worst_ms, self.setups, self.results[variant]))

    def average(self, variant: Variant) -> float:
        return mean(map(mean_ms, self.setups, self.results[variant]))

    def same_routes(self, variant: Variant) -> bool:
        return all(a.digest == b.digest for a, b in zip(self.results[variant], self.results[STOCK]))

    def advised(self) -> Variant:
        stock = self.average(STOCK)
        saved = {
            each: stock - self.average(each) for each in self.results if self.same_routes(each)
        }
        best = max(saved.values())
        if best <= LEAST_SHARE_SAVED * stock or max(self.worst(STOCK)) < LEAST_MS:
            return STOCK
        return next(each for each in saved if saved[each] >= NEARLY_ALL * best)

    def exposures(self, cut_off: bool) -> list[Exposure]:
        """Either no way is left, or traffic waits for BGP."""
        graph, found = self.setups[0].graph, []
        outages = zip(*(result.outages for result in self.results[self.advised()]))
        for origin, own in zip(self.setups[0].origins, outages):
            hit = [
                (setup, each)
                for setup, each in zip(self.setups, own)
                if not {*origin.routers} <= {*setup.event.routers}
                and (each.cut_off if cut_off else 1000 * each.worst > PROTECTED_MS)
            ]
            unnamed = origin.count - len(origin.prefixes)
            listed = [*origin.prefixes, *[counted(unnamed, "prefix", "prefixes")] * (unnamed > 0)]
            senders = {n for _, o in hit for n in (o.cut_off if cut_off else [o.worst_sender])}
            if hit:
                prefixes = f"{some_of(listed, 3)} at {names(graph, list(origin.routers))}"
                worst = 1000 * max(each.worst for _, each in hit)
                found.append(
                    Exposure(prefixes, [_label(s) for s, _ in hit], sorted(senders), worst)
                )
        return sorted(found, key=lambda each: -len(each.failures) if cut_off else -each.worst_ms)

    def description(self) -> list[str]:
        setup = self.setups[0]
        links = sum(bool(each.event.links) for each in self.setups)
        failing = f"{counted(links, 'link')} and {counted(len(self.setups) - links, 'router')}"
        table = counted(setup.prefixes, "prefix", "prefixes")
        cores = (
            f"on {setup.machine.cores} shared cores"
            if setup.machine.cores
            else "with a CPU for each router"
        )
        return [
            f"{failing} fail in turn, with {table} from {counted(len(setup.origins), 'origin')}.",
            f"Simulated {cores}; losses are right to about a factor of two.",
        ]

    def table(self) -> list[list[str]]:
        rows = [
            [
                "Traffic lost (ms)",
                "Worst flow",
                "Average",
                f"Failures above {PROTECTED_MS} ms",
                "Final routes",
            ]
        ]
        for variant in self.results:
            worst = self.worst(variant)
            above = f"{sum(each > PROTECTED_MS for each in worst):,}"
            routes = "same" if self.same_routes(variant) else "DIFFER"
            rows.append([variant.name, _ms(max(worst)), _ms(self.average(variant)), above, routes])
        return rows

    def worst_cases(self) -> list[list[str]]:
        """Under the advised mix, and then under stock."""
        columns = [self.worst(variant) for variant in self.results]
        order = sorted(
            zip(self.worst(self.advised()), self.worst(STOCK), range(len(self.setups))),
            key=lambda each: (-float(_ms(each[0]).replace(",", "")), -each[1]),
        )
        return [
            ["Worst cases (ms)", *(variant.name for variant in self.results)],
            *(
                [_label(self.setups[index]), *(_ms(column[index]) for column in columns)]
                for *_, index in order[:LISTED]
            ),
        ]

    def unprotected(self) -> list[str]:
        graph, lines = self.setups[0].graph, []
        slow = f"Prefixes that lose more than {PROTECTED_MS} ms with {self.advised().name}"
        for title, cut_off in (slow, False), ("Prefixes to which a failure leaves no way", True):
            found = self.exposures(cut_off)
            lines.append(f"{title}:" + " none." * (not found))
            for each in found[:LISTED]:
                time = f"up to {_ms(each.worst_ms)} ms " * (not cut_off)
                senders, failures = names(graph, each.senders), some_of(each.failures, 3)
                who = "one or more of " * (len(each.senders) > 1 and len(each.failures) > 1)
                lines.append(f"  {each.prefixes}: {time}from {who}{senders}, after {failures}")
            lines += [f"  and {len(found) - LISTED:,} more, which --json lists"] * (
                len(found) > LISTED
            )
        return lines

    def json(self) -> dict[str, Any]:
        def listed(cut_off: bool) -> list[dict[str, Any]]:
            return [
                {
                    "prefixes": each.prefixes,
                    "failures": each.failures,
                    "senders": [name_of(self.setups[0].graph, n) for n in each.senders],
                    **({} if cut_off else {"worstMs": each.worst_ms}),
                }
                for each in self.exposures(cut_off)
            ]

        worst = {variant.name: self.worst(variant) for variant in self.results}
        return {
            "prefixes": self.setups[0].prefixes,
            "variants": [
                {
                    "name": variant.name,
                    "worstMs": max(worst[variant.name]),
                    "averageMs": self.average(variant),
                    "sameRoutes": self.same_routes(variant),
                }
                for variant in self.results
            ],
            "failures": [
                {"event": _label(setup), "worstMs": {name: worst[name][index] for name in worst}}
                for index, setup in enumerate(self.setups)
            ],
            "unprotected": listed(cut_off=False),
            "cutOff": listed(cut_off=True),
            "advised": self.advised().mechanisms,
        }


def run(options: Namespace, setups: list[Setup]) -> Sweep:
    variants = [STOCK, *map(Variant, dict.fromkeys(options.mechanisms or MIXES))]
    cells = {each: [Trial(setup, each, options.seed) for setup in setups] for each in variants}
    return Sweep(setups, running.simulate(cells, "sweep"))
