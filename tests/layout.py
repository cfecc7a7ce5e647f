"""Which folder may include, or import, which; and that no files do so in a circle."""

import ast
import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

TOP = Path(__file__).resolve().parents[1]

# A folder may use itself, those listed for it, and all that they may use.
MAY_USE = {
    "core/base": [],
    "core/wire": ["core/base"],
    "core/history": ["core/base"],
    "core/assertions": ["core/base"],
    "core/reroute": ["core/base"],
    "core/overload": ["core/wire"],
    "core/rcn": ["core/wire", "core/history"],
    "core/notices": ["core/rcn"],
    "core/routing": ["core/notices", "core/assertions", "core/reroute"],
    "sim": ["core/routing", "core/overload"],
    "capi": ["core/routing", "core/overload"],
    "stream": ["capi"],
    "frr/base": ["stream"],
    "frr/state": ["frr/base"],
    "frr/routing": ["frr/base"],
    "frr/overload": ["frr/routing", "frr/state"],
    "frr/reroute": ["frr/base"],
    "frr/sessions": ["frr/overload", "frr/reroute"],
    "frr/show": ["frr/state"],
    "frr/config": ["frr/sessions", "frr/show"],
    "frr/northbound": ["frr/config"],
    "frr/programs": ["frr/config"],
    "frr": ["frr/northbound"],
    "rcn_model": [],
    "rcn_events": [],
    "rcn_exporter": ["rcn_model"],
    "rcn_lab/base": [],
    "rcn_lab/bgp": ["rcn_lab/base"],
    "rcn_lab/output": ["rcn_lab/base"],
    "rcn_lab/graphs": ["rcn_lab/output", "rcn_events"],
    "rcn_lab/net": ["rcn_lab/bgp", "rcn_lab/output"],
    "rcn_lab/configs": ["rcn_lab/net", "rcn_lab/graphs"],
    "rcn_lab/study": ["rcn_lab/configs", "rcn_lab/traffic", "rcn_model"],
    "rcn_lab/papers": ["rcn_lab/study"],
    "rcn_lab/ordinary": ["rcn_lab/net"],
    "rcn_lab/traffic": ["rcn_lab/ordinary"],
    "rcn_lab/benchmarks": ["rcn_lab/traffic", "rcn_lab/graphs"],
    "rcn_lab": ["rcn_lab/papers"],
}
ROOTS = TOP / "bgpd-rcn", TOP / "lab"
# Headers that a build makes, or finds in FRR, and who may have them.
FOREIGN = {
    r"generated/": ("core/base", "frr/config"),
    r"bgpd_rcn\.pb\.h": ("stream",),
    r"program\.h": ("frr/programs",),
    r"(lib|bgpd|vtysh)/|zebra\.h": ("frr",),
}


def allowed(folder):
    return {folder}.union(*map(allowed, MAY_USE[folder]))


def find(name):
    return next((root / name for root in ROOTS if (root / name).is_file()), None)


def name_of(path):
    return next(path.relative_to(root) for root in ROOTS if root in path.parents)


def included(path):
    return re.findall(r'^#include (?:"(.*)"|<(zebra\.h)>)', path.read_text(), re.M)


def imported(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            stems = [each.name.replace(".", "/") for each in node.names]
        elif isinstance(node, ast.ImportFrom):
            package = name_of(path).parts[: -node.level] if node.level else ()
            base = "/".join([*package, *filter(None, (node.module or "").split("."))])
            stems = [f"{base}/{each.name}" for each in node.names]
            stems = [stem if module_file(stem) else base for stem in stems]
        else:
            continue
        yield from filter(None, map(module_file, stems))


def module_file(stem):
    return next((name for name in (f"{stem}.py", f"{stem}/__init__.py") if find(name)), None)


def uses(path):
    return imported(path) if path.suffix == ".py" else map("".join, included(path))


def objection(folder, used):
    if find(used):
        return str(Path(used).parent) not in allowed(folder)
    return not any(re.match(p, used) and folder.startswith(who) for p, who in FOREIGN.items())


def faults():
    # A header and its source file count as one.
    graph = {}
    for path in sorted(path for root in ROOTS for path in root.rglob("*")):
        if path.suffix not in (".c", ".cpp", ".h", ".py"):
            continue
        name = name_of(path)
        folder, unit = str(name.parent), name.with_suffix("")
        if folder not in MAY_USE:
            yield f"{name}: tests/layout.py does not say what {folder}/ may use"
            continue
        for used in uses(path):
            if objection(folder, used):
                yield f"{name} may not use {used}"
            graph.setdefault(unit, set()).update({Path(used).with_suffix("")} - {unit})
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as circle:
        yield "a circle: " + " < ".join(map(str, circle.args[1]))


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
