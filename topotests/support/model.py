"""The YANG model as libyang reads it."""

import json
import shutil
import subprocess
import tempfile
from xml.etree import ElementTree

from rcn_lab.base.places import BUILD
from rcn_model.places import MODEL

YANGLINT = shutil.which("yanglint", path=BUILD / "libyang/bin") or "yanglint"
YIN = "{urn:ietf:params:xml:ns:yang:yin:1}"


def _statements():
    return ElementTree.fromstring(subprocess.check_output([YANGLINT, "-f", "yin", MODEL]))


def leaves(is_state):
    """For each leaf under an instance but the keys, its path and its statement."""
    module = _statements()
    groupings = {each.get("name"): each for each in module.iter(f"{YIN}grouping")}

    def walk(node, path, in_state):
        in_state = in_state or node.find(f"{YIN}config") is not None
        keys = [key.get("value") for key in node.findall(f"{YIN}key")]
        for child in node:
            kind, name = child.tag.removeprefix(YIN), child.get("name")
            if kind == "leaf" and in_state == is_state and name not in keys:
                yield "/".join([*path, name]), child
            elif kind in ("container", "list"):
                yield from walk(child, [*path, name], in_state)
            elif kind in ("choice", "case", "uses"):
                yield from walk(groupings[name] if kind == "uses" else child, path, in_state)

    return dict(walk(module.find(f"{YIN}container/{YIN}list"), [], False))


def argument(statement, path, name="value"):
    found = statement.find("/".join(YIN + step for step in path.split("/")))
    return None if found is None else found.get(name)


def flattened(tree, path=()):
    """Data as paths without keys, and their values as text."""
    if isinstance(tree, dict):
        return {k: v for name in tree for k, v in flattened(tree[name], (*path, name)).items()}
    if isinstance(tree, list):
        return {k: v for entry in tree for k, v in flattened(entry, path).items()}
    return {"/".join(path): tree if isinstance(tree, str) else json.dumps(tree)}


def objections(data, kind):
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(data, file)
        file.flush()
        command = [YANGLINT, "-t", kind, MODEL, file.name]
        result = subprocess.run(command, capture_output=True, text=True)
    return result.returncode and result.stderr
