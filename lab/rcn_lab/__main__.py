"""tools/rcn-lab."""

import json
import signal
import sys
import textwrap
from argparse import Namespace
from dataclasses import replace
from importlib import import_module
from typing import Any

from . import options
from .base.waiting import LabError
from .output import page
from .output.terminal import print_rows
from .papers import PAPERS
from .study import planning, running
from .study.findings import Findings
from .study.trial import Trial


def _plots(given: Namespace) -> Any:
    """Loaded only if wanted, as matplotlib takes a second."""
    return import_module(".study.plots", __package__) if given.html or given.plots else None


def _save(given: Namespace, sections: list[page.Section]) -> None:
    if given.html:
        given.html.write_text(page.html(sections), encoding="utf-8", errors="replace")
    for section in sections if given.plots else ():
        for name, png in section.pictures.items():
            (given.plots / f"{name}.png").write_bytes(png)


def study(given: Namespace) -> bool:
    setup = planning.plan(given)
    runs = given.runs or (5 if setup.graph.number_of_edges() <= 20_000 else 1)
    # Only the first run is drawn.
    setups = [setup, *[replace(setup, watched=())] * (runs - 1)]
    cells = {
        variant: [Trial(each, variant, seed) for seed, each in enumerate(setups, given.seed)]
        for variant in planning.variants(given)
    }
    run_all = running.simulate if given.command == "sim" else running.measure
    findings = Findings(
        given.command, given.topology, setup, given.seed, run_all(cells, given.command)
    )
    text, table = findings.description(), findings.table()
    if given.json:
        print(json.dumps(findings.json(), indent=2))
    else:
        print(*text, sep="\n")
        print_rows(table)
    if plots := _plots(given):
        _save(given, [page.Section(given.topology, text, table, plots.of_study(findings))])
    return all(map(findings.same_routes, cells))


def papers(given: Namespace) -> bool:
    sections, as_json, plots = [], {}, _plots(given)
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


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[attr-defined]
    try:
        arguments = options.parser().parse_args()
        kept_promise = (papers if arguments.command == "papers" else study)(arguments)
        sys.exit(0 if kept_promise else "rcn-lab: the final routes differ from stock's")
    except KeyboardInterrupt:
        sys.exit(130)
    except (LabError, OSError) as error:
        sys.exit(f"rcn-lab: {error}")
