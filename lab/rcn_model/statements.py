"""YANG's syntax (RFC 7950, section 6), with no meaning attached."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Optional

TOKEN = re.compile(r"""//[^\n]*|/\*.*?\*/|("(?:\\.|[^"\\])*"|'[^']*'|[{};]|[^\s{};]+)""", re.S)


@dataclass(frozen=True)
class Statement:
    keyword: str
    argument: str
    children: list["Statement"]

    def find(self, keyword: str, argument: Optional[str] = None) -> Optional["Statement"]:
        for child in self.children:
            if child.keyword == keyword and argument in (None, child.argument):
                return child
        return None

    def value(self, keyword: str) -> str:
        """Empty if there is no such child."""
        found = self.find(keyword)
        return found.argument if found else ""


def _block(tokens: Iterator[str]) -> list[Statement]:
    statements = []
    while (keyword := next(tokens, "}")) != "}":
        argument = ""
        while (token := next(tokens)) not in ("{", ";"):
            if token != "+":
                argument += token[1:-1] if token[0] in "\"'" else token
        children = _block(tokens) if token == "{" else []
        statements.append(Statement(keyword, " ".join(argument.split()), children))
    return statements


def parse(text: str) -> Statement:
    (module,) = _block(filter(None, TOKEN.findall(text)))
    return module
