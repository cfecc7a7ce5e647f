"""An instance's settings, each as one line of configuration."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from .statements import Statement, parse

HELP = "rcn:cli-help"
# A container's own switch, which adds no word to its command.
ENABLED = "enabled"


class ModelError(Exception):
    pass


class Kind(Enum):
    SWITCH = auto()
    NUMBER = auto()
    PATH = auto()
    ADDRESS = auto()


KINDS = {
    "boolean": Kind.SWITCH,
    "string": Kind.PATH,
    "inet:ip-address-no-zone": Kind.ADDRESS,
    **dict.fromkeys(["uint8", "uint16", "uint32", "inet:port-number"], Kind.NUMBER),
}
WHOLE_RANGES = {f"uint{bits}": f"0..{(1 << bits) - 1}" for bits in (8, 16, 32)}


@dataclass(frozen=True)
class Leaf:
    path: tuple[str, ...]  # below the instance
    kind: Kind
    default: int
    least: int
    most: int
    units: str
    help: str


@dataclass(frozen=True)
class Setting:
    words: tuple[str, ...]  # after "bgp rcn"
    helps: tuple[str, ...]  # one for each word
    leaves: tuple[Leaf, ...]


def _leaf(module: Statement, node: Statement, path: tuple[str, ...]) -> Leaf:
    limits, units, base = "", "", ""
    holder: Statement | None = node
    while holder and (of_type := holder.find("type")):
        limits, units = limits or of_type.value("range"), units or holder.value("units")
        base = of_type.argument
        holder = module.find("typedef", base)
    if base not in KINDS:
        raise ModelError(f"{'/'.join(path)}: no command can take a {base}")
    least, most = map(int, (limits or WHOLE_RANGES.get(base, "0..0")).split(".."))
    default = node.value("default")
    number = int(default) if default.isdecimal() else int(default == "true")
    return Leaf(path, KINDS[base], number, least, most, units, node.value(HELP))


def _configurable(node: Statement) -> Iterator[Statement]:
    for child in node.children:
        if child.keyword in ("choice", "case"):
            yield from _configurable(child)
        elif child.keyword in ("leaf", "container") and child.value("config") != "false":
            if child.argument != node.value("key"):
                yield child


def _is_tuple(node: Statement) -> bool:
    """Its leaves are given together, in order. frr/config/lines.c has the same test."""
    has_parts = node.find("container") or node.find("choice") or node.find("leaf", ENABLED)
    return node.keyword == "container" and not has_parts


def _settings(module: Statement, parent: Statement, above: Setting) -> Iterator[Setting]:
    for node in _configurable(parent):
        path = (*above.words, node.argument)
        if node.argument == ENABLED:
            yield Setting(above.words, above.helps, (_leaf(module, node, path),))
            continue
        if not node.value(HELP):
            raise ModelError(f"{'/'.join(path)} has no {HELP}")
        helps = (*above.helps, node.value(HELP))
        if node.keyword == "leaf":
            yield Setting(path, helps, (_leaf(module, node, path),))
        elif _is_tuple(node):
            leaves = (_leaf(module, each, (*path, each.argument)) for each in _configurable(node))
            yield Setting(path, helps, tuple(leaves))
        else:
            yield from _settings(module, node, Setting(path, helps, ()))


def instance_in(module: Statement) -> Statement:
    top = module.find("container", "rcn")
    instance = top.find("list", "instance") if top else None
    if not instance:
        raise ModelError("there is no list rcn/instance")
    return instance


def read(model: Path) -> list[Setting]:
    module = parse(model.read_text())
    return list(_settings(module, instance_in(module), Setting((), (), ())))
