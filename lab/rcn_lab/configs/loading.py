"""From what the user names to a graph: a generator, a file, or a folder of configurations."""

from pathlib import Path

import networkx as nx

from ..base.places import STOCK_BGPD, ensure_built
from ..base.waiting import LabError
from ..graphs import formats, generators
from ..graphs.building import Builder, as_number
from ..graphs.limits import memory_cap
from ..graphs.text import lines_of
from ..graphs.topology import name_of
from ..output.terminal import some_of
from . import applying, blocks, by_bgpd, files, router

# Each takes bgpd about a tenth of a second.
MOST_FOR_BGPD = 200
MOST_CONFIGURATIONS = 5000


def _attach(builder: Builder, folder: Path, adds_devices: bool) -> None:
    """By the file's name, or else by its `hostname`."""
    known = {name.casefold(): number for number, name in builder.graph.nodes(data="name")}
    found, strays = files.in_folder(folder), []
    for name, each in found.items():
        if adds_devices:
            known[name.casefold()] = builder.router(name)
        number = known.get(name.casefold())
        number = known.get(files.hostname(each).casefold()) if number is None else number
        if number is None:
            strays.append(name)
        elif not builder.graph.nodes[number].get("files"):
            builder.graph.nodes[number]["files"] = each
    if not found:
        raise LabError(f"{folder} has no configuration such as NAME.conf or NAME/frr.conf")
    if strays:
        builder.note(f"Left out: configurations of no device in the cabling: {some_of(strays)}.")


def _texts(builder: Builder) -> dict[int, str]:
    texts = {}
    missing: list[str] = []
    for number, node in builder.graph.nodes.items():
        if not node.get("files"):
            continue
        found = files.read(node["files"])
        missing += map(str, found.missing)
        if found.text or not found.runs_bgpd:
            texts[number] = found.text * found.runs_bgpd
        elif asn := as_number(files.foreign_as(node["files"]) or ""):
            node.setdefault("asn", asn)
        if len(texts) > MOST_CONFIGURATIONS:
            raise LabError(f"there are more than {MOST_CONFIGURATIONS:,} configurations, the limit")
    if missing:
        builder.note(f"Not there, and so not read: {some_of(missing, 3)}.")
    return texts


def _routers(builder: Builder, texts: dict[int, str], builds: bool) -> dict[int, router.Router]:
    given, parser = [blocks.split(text) for text in texts.values()], "rcn-lab"
    parsed: list[by_bgpd.Parsed] = [(each, []) for each in given]
    if builds:
        ensure_built("setup")
    if STOCK_BGPD.exists() and len(texts) <= MOST_FOR_BGPD:
        try:
            parsed, parser = by_bgpd.parse(given), "bgpd"
        except LabError as error:
            builder.note(f"bgpd could not be asked: {error}.")
    builder.graph.graph["format"] += f", with {len(texts):,} configurations parsed by {parser}"

    routers = {}
    for number, (own_blocks, refused) in zip(texts, parsed):
        routers[number] = router.read(own_blocks)
        for port, address in builder.graph.nodes[number].get("addresses", []):
            routers[number].add_address(port, address)
        if not routers[number].asn and " remote-as " in texts[number]:
            lack = "no line `router bgp AS` for the default VRF"
            builder.note(
                f"Warning: {name_of(builder.graph, number)} has BGP neighbours, but {lack}."
            )
        if refused:
            lines = some_of([repr(line) for line in refused], 3)
            builder.note(
                f"Left out: lines of {name_of(builder.graph, number)} that bgpd refused: {lines}."
            )
    return routers


def _read(topology: str, folder: Path | None, builds: bool) -> nx.Graph:
    cabling: Path | str | None = topology
    if Path(topology).is_dir():
        cabling = files.cabling_in(Path(topology))
        if not folder and (not cabling or files.in_folder(Path(topology))):
            folder = Path(topology)
    builder = formats.read(str(cabling)) if cabling else Builder()
    builder.graph.graph.setdefault("format", "a folder, cabled by its subnets")
    if folder:
        _attach(builder, folder, adds_devices=not cabling)
    if texts := _texts(builder):
        routers = _routers(builder, texts, builds)
        with lines_of(topology):
            if not cabling:
                applying.cable_by_subnets(builder, routers)
        applying.apply(builder, routers)
    return builder.finish()


def load(topology: str, configurations: Path | None = None, builds: bool = False) -> nx.Graph:
    """With `builds`, bgpd is built if there are configurations for it to parse."""
    if generators.looks_like_one(topology):
        if configurations:
            raise LabError(f"--configs needs a cabling file, and {topology} is generated")
        return generators.generate(topology)
    with memory_cap(topology):
        graph = _read(topology, configurations, builds)
    if not graph.number_of_edges():
        skipped = [f"Skipped, as {k}: {some_of(v)}." for k, v in graph.graph["skipped"].items()]
        fault = f"{topology} has no links between routers that speak BGP."
        raise LabError("\n".join([fault, *skipped, *graph.graph["notes"]]))
    return graph
