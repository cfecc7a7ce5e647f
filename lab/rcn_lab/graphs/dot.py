"""Graphviz DOT, as in Cumulus's topology.dot.

pydot's time doubles with each level of subgraphs, and it does not say which line is wrong.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, product

from .building import HOSTS, Builder, End, normal_name
from .limits import DEEPEST, TOO_DEEP
from .text import BadLine

_BLANK = r"\s|//[^\n]*+|#[^\n]*+|/\*(?s:.*?)\*/"
OPENING = re.compile(rf'(?i)(?:{_BLANK})*+(strict\s+)?(di)?graph\b\s*("[^"\n]*"|[\w.-]+)?\s*\{{')
TOKEN = re.compile(
    rf"""(?:{_BLANK})++ | (?P<mark>--|->|[][{{}}=;,:]) | "(?P<quoted>(?:\\.|[^"\\])*+)"
    | (?P<bare>(?:[\w.]|-(?![->]))++ | <(?:[^<>]|<[^<>]*+>)*+>) | (?P<stray>.)""".replace(
        "#", r"\#"
    ),
    re.VERBOSE | re.DOTALL,
)
AS_KEYS = "asn", "as", "bgp_as", "bgp_asn"
NO_ROUTERS = re.compile(r"host|server|oob.*|fake|pxehost", re.IGNORECASE)
COMPASS_POINTS = "n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_"

Attributes = dict[str, str]


@dataclass(frozen=True)
class Token:
    text: str
    kind: str
    line: int


def _tokens(text: str) -> Iterator[Token]:
    line = 1
    for found in TOKEN.finditer(text):
        if found.lastgroup:
            yield Token(found[found.lastgroup].replace('\\"', '"'), found.lastgroup, line)
        line += found[0].count("\n")
    while True:
        yield Token("the end of the file", "end", line - text.endswith("\n"))


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens, self.builder = _tokens(text), Builder()
        self._next = next(self._tokens)
        self._seen: Counter[tuple[int, int]] = Counter()
        self._is_strict = self._takes("strict")
        self._is_directed = self._name().lower() == "digraph"
        while not self._takes("{"):
            self._name()
        self._block({}, 0)

    def _takes(self, *texts: str) -> bool:
        matches = self._next.kind != "quoted" and self._next.text.lower() in texts
        if matches:
            self._next = next(self._tokens)
        return matches

    def _name(self) -> str:
        token, self._next = self._next, next(self._tokens)
        if token.kind not in ("quoted", "bare"):
            raise BadLine(token.line, f"not valid DOT: expected a name, not {token.text!r}")
        return token.text

    def _attributes(self) -> Attributes:
        found = {}
        while self._takes("["):
            while not self._takes("]"):
                key = self._name().lower()
                found[key] = self._name() if self._takes("=") else ""
                self._takes(",", ";")
        return found

    def _describe(self, name: str, attributes: Attributes) -> None:
        node = self.builder.graph.nodes[self.builder.numbers[name]]
        for key, value in attributes.items():
            if key in AS_KEYS and value:
                node.pop("asn", None)
                self.builder.set_asn(name, value, self._next.line)
            elif key in ("function", "role"):
                node["skipped"] = HOSTS if NO_ROUTERS.fullmatch(value) else None

    def _operand(self, defaults: Attributes, depth: int) -> list[tuple[str, str]]:
        if self._takes("subgraph") and self._next.kind != "mark":
            self._name()
        if self._takes("{"):
            return [(name, "") for name in self._block(dict(defaults), depth + 1)]
        name, port = normal_name(self._name()), ""
        if self._takes("="):
            self._name()
            return []
        while self._takes(":"):
            part = self._name()
            port = port or part
        if name not in self.builder.numbers:
            self.builder.router(name)
            self._describe(name, defaults)
        return [(name, "" if port in COMPASS_POINTS else port)]

    def _link(self, near: End, far: End) -> None:
        """An arrow each way is one link."""
        there, back = (near[0], far[0]), (far[0], near[0])
        self._seen[there] += 1
        is_repeat = self._is_strict and self.builder.graph.has_edge(*there)
        is_return = self._is_directed and self._seen[there] <= self._seen[back]
        if near[1] or far[1] or not (is_repeat or is_return):
            self.builder.cable(near, far, self._next.line)

    def _block(self, defaults: Attributes, depth: int) -> list[str]:
        """Returns the nodes that it names."""
        if depth > DEEPEST:
            raise BadLine(self._next.line, TOO_DEEP)
        named: dict[str, None] = {}
        while not self._takes("}"):
            if self._takes("node"):
                defaults |= self._attributes()
            elif self._takes("graph", "edge"):
                self._attributes()
            elif not self._takes(";", ","):
                named |= dict.fromkeys(self._statement(defaults, depth))
        return list(named)

    def _statement(self, defaults: Attributes, depth: int) -> list[str]:
        chain, numbers = [self._operand(defaults, depth)], self.builder.numbers
        while self._takes("--", "->"):
            chain.append(self._operand(defaults, depth))
        attributes = self._attributes()
        for name, _ in chain[0] if len(chain) == 1 else ():
            self._describe(name, attributes)
        for tails, heads in pairwise(chain):
            self.builder.expect_links(len(tails) * len(heads), self._next.line)
            for (tail, tail_port), (head, head_port) in product(tails, heads):
                self._link(
                    (numbers[tail], tail_port or attributes.get("tailport", "")),
                    (numbers[head], head_port or attributes.get("headport", "")),
                )
        return [name for operand in chain for name, _ in operand]


def parse(text: str) -> Builder:
    return _Parser(text).builder
