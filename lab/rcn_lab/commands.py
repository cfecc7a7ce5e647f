"""What each command of tools/rcn-lab does. Each tells whether the final routes were stock's."""

import json
import sys
import textwrap
from argparse import Namespace
from dataclasses import replace
from importlib import import_module
from typing import Any

import networkx as nx

from .output import page
from .output.terminal import print_rows
from .papers import PAPERS
from .study import advice, planning, reading, running
from .study import sweep as sweeping
from .study.findings import Findings
from .study.loss import Loss
from .study.trial import Setup, Trial, Variant

NO_TRAFFIC = "No traffic is measured: that takes a failure with a way around it, as --event link."


def _drawing(given: Namespace, module: str) -> Any:
    """Loaded only if wanted, as matplotlib takes a second."""
    return import_module(f".study.{module}", __package__) if given.html or given.plots else None


def _save(given: Namespace, sections: list[page.Section]) -> None:
    if given.html:
        given.html.write_text(page.html(sections), encoding="utf-8", errors="replace")
    for section in sections if given.plots else ():
        for name, png in section.pictures.items():
            (given.plots / f"{name}.png").write_bytes(png)


def _show(given: Namespace, section: page.Section) -> page.Section:
    if not given.json:
        print("", *section.text, sep="\n") if section.text else None
        print_rows(section.table) if section.table else None
    return section


def _what_was_read(given: Namespace, graph: nx.Graph) -> list[str]:
    text = reading.lines(given.topology, graph, is_simulated=given.command != "run")
    if not given.json:
        print(*text, sep="\n", flush=True)
    return text


def _network_section(given: Namespace, text: list[str], setup: Setup) -> page.Section:
    drawing = _drawing(given, "drawing")
    pictures = {"network": drawing.network(setup)} if drawing else {}
    return page.Section(given.topology, text, [], pictures)


def _findings(given: Namespace, setup: Setup, variants: list[Variant]) -> Findings:
    is_long = planning.is_large(setup) or (given.command == "run" and setup.prefixes > 10_000)
    # Only the first run is drawn.
    setups = [setup, *[replace(setup, watched=())] * ((given.runs or (1 if is_long else 5)) - 1)]
    cells = {
        variant: [Trial(each, variant, seed) for seed, each in enumerate(setups, given.seed)]
        for variant in variants
    }
    run_all = running.simulate if given.command == "sim" else running.measure
    return Findings(given.command, setup, given.seed, run_all(cells, given.command))


def _loss(given: Namespace, setup: Setup, usual: list[tuple[str, ...]]) -> Loss:
    variants, own_cores = planning.variants(given, usual), None
    if given.command == "sim" and setup.machine.cores:
        apart = replace(setup, machine=replace(setup.machine, cores=0), watched=())
        own_cores = Loss(_findings(given, apart, variants))
    return Loss(_findings(given, setup, variants), own_cores)


def study(given: Namespace) -> bool:
    graph = planning.graph_of(given)
    setup = planning.plan(given, graph)
    with_traffic = planning.plan_traffic(given, setup)
    text = _what_was_read(given, graph)

    asked, loss = planning.variants(given, [("rcn",)]), None
    lost = page.Section("Traffic lost", [NO_TRAFFIC], [], {})
    if with_traffic:
        loss = _loss(given, with_traffic, planning.WITH_TRAFFIC)
        lost = replace(lost, text=loss.description(), table=loss.table())
    _show(given, lost)
    is_one_event = loss is not None and with_traffic is setup
    findings = loss.findings if loss and is_one_event else _findings(given, setup, asked)
    description = findings.description(is_continued=is_one_event)
    quiet = _show(given, page.Section("Until BGP is quiet", description, findings.table(), {}))

    if given.json:
        more = {"read": reading.json(graph, text), "traffic": loss and loss.json()}
        print(json.dumps(findings.json(asked) | more, indent=2))
    if plots := _drawing(given, "plots"):
        network = _network_section(given, text, with_traffic or setup)
        _save(given, [network, lost, replace(quiet, pictures=plots.of_study(findings))])
    compared = [findings, *([loss.findings] if loss else [])]
    return all(each.same_routes(variant) for each in compared for variant in each.results)


def sweep(given: Namespace) -> bool:
    graph = planning.graph_of(given)
    setups = sweeping.plan(given, graph)
    text = _what_was_read(given, graph)
    found = sweeping.run(given, setups)
    sections = [
        page.Section("Every failure in turn", found.description(), found.table(), {}),
        page.Section("The worst cases", [], found.worst_cases(), {}),
        page.Section("Unprotected prefixes", found.unprotected(), [], {}),
        page.Section("Advice", advice.advice(found), [], {}),
    ]
    for section in sections:
        _show(given, section)
    if given.json:
        more = {"read": reading.json(graph, text), "advice": sections[-1].text}
        print(json.dumps({"command": "sweep"} | found.json() | more, indent=2))
    at_rest = replace(setups[0], event=Setup.event)
    _save(given, [_network_section(given, text, at_rest), *sections])
    return all(map(found.same_routes, found.results))


def papers(given: Namespace) -> bool:
    sections, as_json, plots = [], {}, _drawing(given, "plots")
    for name in given.only or PAPERS:
        paper = PAPERS[name](given.runs or sys.maxsize)
        as_json[name] = paper.json()
        if not given.json:
            print(paper.title, textwrap.fill(paper.method, 100), sep="\n")
            print_rows(paper.table())
            print(flush=True)
        pictures = {name: plots.lines(paper.panels)} if plots else {}
        sections.append(page.Section(paper.title, [paper.method], paper.table(), pictures))
    if given.json:
        print(json.dumps(as_json, indent=2))
    _save(given, sections)
    return True


COMMANDS = {"run": study, "sim": study, "sweep": sweep, "papers": papers}
