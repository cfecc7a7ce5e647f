"""python3 -m rcn_model MODEL HEADER: prints settings.h or setting_commands.h."""

import json
import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from .settings import Kind, Leaf, ModelError, Setting, read

MEMBERS = {Kind.SWITCH: "bool {};", Kind.NUMBER: "uint32_t {};"}
TEXT_MEMBER = "char {}[256];"
ARGUMENTS = {
    Kind.PATH: ("FILENAME", ["Its absolute path"]),
    Kind.ADDRESS: ("<A.B.C.D|X:X::X:X>", ["IPv4 address", "IPv6 address"]),
}


def _macro(head: str, lines: Iterator[str]) -> str:
    return " \\\n    ".join([f"#define {head}", *lines]) + "\n"


def _identifier(name: str) -> str:
    return name.replace("-", "_")


def _members(leaves: list[Leaf], depth: int = 0) -> Iterator[str]:
    for name, group in groupby(leaves, lambda leaf: leaf.path[depth]):
        within = list(group)
        if len(within[0].path) == depth + 1:
            yield MEMBERS.get(within[0].kind, TEXT_MEMBER).format(_identifier(name))
        else:
            yield f"struct {{ {' '.join(_members(within, depth + 1))} }} {_identifier(name)};"


def _row(leaf: Leaf) -> str:
    where = f'{_identifier(".".join(leaf.path))}, "{"/".join(leaf.path)}"'
    if leaf.kind is Kind.SWITCH:
        return f"SWITCH({where}, {json.dumps(bool(leaf.default))})"
    return f"NUMBER({where}, {leaf.default})" if leaf.kind is Kind.NUMBER else f"TEXT({where})"


def _settings_header(settings: list[Setting]) -> str:
    leaves = [leaf for setting in settings for leaf in setting.leaves]
    return _macro("RCN_SETTING_MEMBERS", _members(leaves)) + _macro(
        "RCN_EACH_SETTING(SWITCH, NUMBER, TEXT)", map(_row, leaves)
    )


def _argument(leaf: Leaf, is_alone: bool) -> tuple[str, list[str]]:
    if leaf.kind in ARGUMENTS:
        return ARGUMENTS[leaf.kind]
    if is_alone or not leaf.help:
        meaning = leaf.units or leaf.path[-1].replace("-", " ")
    else:
        meaning = f"{leaf.help}, in {leaf.units}"
    return f"({leaf.least}-{leaf.most})", [meaning[0].upper() + meaning[1:]]


def _command(setting: Setting) -> str:
    texts, helps = [" ".join(setting.words)], list(setting.helps)
    is_switch = setting.leaves[0].kind is Kind.SWITCH
    if not is_switch:
        arguments = [_argument(leaf, len(setting.leaves) == 1) for leaf in setting.leaves]
        texts.append(" ".join(syntax for syntax, _ in arguments))
        helps += [line for _, lines in arguments for line in lines]
    quoted = map(json.dumps, [*texts, "".join(f"{line}\n" for line in helps)])
    return f"RCN_{'SWITCH' if is_switch else 'SETTING'}(X, {', '.join(quoted)})"


def _commands_header(settings: list[Setting]) -> str:
    return _macro("RCN_SETTING_COMMANDS(X)", map(_command, settings))


if __name__ == "__main__":
    write = {"settings.h": _settings_header, "setting_commands.h": _commands_header}[sys.argv[2]]
    try:
        macros = write(read(Path(sys.argv[1])))
    except ModelError as error:
        sys.exit(f"{sys.argv[1]}: {error}")
    print("/* Made from the YANG model by lab/rcn_model. */\n#pragma once\n", macros, sep="\n")
