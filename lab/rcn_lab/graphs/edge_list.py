"""One link a line, from any spreadsheet; with a third column of -1 and 0, CAIDA's relationships.

networkx's reader knows one delimiter and no header, and does not say which line is wrong.
"""

import csv
import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache

import networkx as nx

from ..output.terminal import progress
from .building import Builder, normal_name
from .text import BadLine

Row = tuple[int, list[str]]  # a line's number, and its cells

END = "(?:as|asn|node|router|host|device|id|name)"
NEAR = rf"{END}?(?:source|src|from|provider|local|left|node1|as1){END}?"
FAR = rf"{END}?(?:target|dst|dest|destination|to|customer|remote|right|neighbou?r|node2|as2){END}?"
RELATIONSHIP = "rel|relation|relationship|type"
SPREADSHEET_ERROR = "#(?:N/A|[A-Z/0]+[!?])"
COMMENT = re.compile(rf"(?:^|\s)(?!{SPREADSHEET_ERROR})(?:#|//|%).*")
# What a spreadsheet leaves of a name that it has lost or rounded.
DAMAGED = re.compile(rf"{SPREADSHEET_ERROR}|\d(?:[.,]\d+)?E\+\d+")
# What may follow two names in a file without a header: a weight, or networkx's attributes.
EXTRA = re.compile(r"[-+]?[\d.,]+(?:e[-+]?\d+)?|\{.*", re.IGNORECASE)
PROVIDER, PEER = "-1", "0"


@dataclass(frozen=True)
class Columns:
    near: int = 0
    far: int = 1
    relationship: int | None = None
    named: bool = False

    def ends(self, cells: list[str]) -> list[str]:
        return [cells[index] for index in (self.near, self.far) if index < len(cells)]


def _delimiter(lines: list[str]) -> str:
    bare = [re.sub(r'"[^"]*"|\{.*', "", line) for line in lines[:200]]
    counts = {mark: sum(mark in line for line in bare) for mark in "|\t;,"}
    commonest = max(counts, key=lambda mark: counts[mark])
    return commonest if 2 * counts[commonest] > len(bare) else " "


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " " or (delimiter == "\t" and "\t" not in line):
        line, delimiter = re.sub(r"(?i)\bAS (?=\d)", "AS", " ".join(line.split())), " "
    if '"' not in line:
        return line.split(delimiter)
    return next(
        csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True)
    )


def _rows(text: str) -> tuple[list[Row], str]:
    lines = {
        number: COMMENT.sub("", line.replace("\xa0", " ")).rstrip()
        for number, line in enumerate(text.split("\n"), 1)
    }
    lines = {n: line for n, line in lines.items() if line and not re.match('"?sep=', line)}
    delimiter, rows = _delimiter(list(lines.values())), []
    for number, line in lines.items():
        cells = [cell.strip() for cell in _cells(line, delimiter)]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    # A table that does not begin in the first column.
    indent = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    return [(number, cells[indent:]) for number, cells in rows] if indent else rows, delimiter


def _is_number(cell: str) -> bool:
    return normal_name(cell).isdecimal()


def _is_numeric(cells: list[str]) -> bool:
    return len(cells) > 1 and all(map(_is_number, cells[:2]))


def _has_as_numbers(columns: Columns, rows: list[Row]) -> bool:
    """In most lines. Any other name is then a slip."""
    numeric = [_is_numeric(columns.ends(cells)) for _, cells in rows[:100]]
    return 2 * sum(numeric) > len(numeric)


def _names(columns: Columns, row: Row, has_as_numbers: bool) -> list[str]:
    number, cells = row
    names = [normal_name(cell) for cell in columns.ends(cells) if cell]
    if damaged := next(filter(DAMAGED.fullmatch, names), None):
        raise BadLine(number, f"{damaged} is a spreadsheet's doing; format the column as text")
    if len(names) < 2 or (has_as_numbers and not all(map(str.isdecimal, names))):
        wanted = "two AS numbers, as in the other lines" if has_as_numbers else "two routers"
        raise BadLine(number, f"expected {wanted}: {' '.join(cells)!r}")
    if names[0] == names[1]:
        raise BadLine(number, f"it links {names[0]!r} to itself")
    if cells[2:] and not (columns.named or columns.relationship or EXTRA.fullmatch(cells[2])):
        advice = "quote names with spaces, or add the header source,target"
        raise BadLine(number, f"{cells[2]!r} follows the two routers; {advice}")
    return names


def _header(cells: list[str]) -> Columns | None:
    words = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
    near, far, relationship = (
        next((index for index, word in enumerate(words) if re.fullmatch(pattern, word)), None)
        for pattern in (NEAR, FAR, RELATIONSHIP)
    )
    return None if near is None or far is None else Columns(near, far, relationship, True)


def _columns_and_links(rows: list[Row]) -> tuple[Columns, list[Row]]:
    """Whatever stands above a header is a title."""
    for index, (_, cells) in enumerate(rows[:10]):
        # AS1,AS2 and node1,node2 are links among others that are spelt so.
        spellings = {re.sub(r"\d+", "", row[0]) for _, row in rows[index : index + 10]}
        is_link = cells[0][-1:].isdigit() and len(spellings) == 1
        if not is_link and (columns := _header(cells)):
            if any(_is_numeric(above) for _, above in rows[:index]):
                break
            return columns, [row for row in rows[index + 1 :] if row[1] != cells]

    if _has_as_numbers(Columns(), rows[1:]) and not any(map(_is_number, rows[0][1])):
        progress(f"Taking line {rows[0][0]} for a heading.")
        return _columns_and_links(rows[1:])
    return Columns(), rows


def _relationship_column(columns: Columns, rows: list[Row], delimiter: str) -> int | None:
    column = columns.relationship if columns.named else 2
    if column is None:
        return None
    values = Counter(_relationship(cells[column]) for _, cells in rows if column < len(cells))
    is_caida = delimiter == "|" and not columns.named
    return column if values[PROVIDER] or (is_caida and values) else None


@cache
def _relationship(cell: str) -> str:
    plain = re.sub(r"[.,]0+$", "", cell.lower().replace("\u2212", "-"))
    return {"p2c": PROVIDER, "p2p": PEER}.get(plain, plain)


def _is_provider(columns: Columns, row: Row) -> bool:
    number, cells = row
    if columns.relationship is None:
        return False
    if columns.relationship >= len(cells):
        raise BadLine(number, f"expected two routers and their relationship: {' '.join(cells)!r}")
    kind = _relationship(cells[columns.relationship])
    if kind not in (PROVIDER, PEER):
        raise BadLine(number, f"the relationship is {kind!r}, not -1 (provider of) or 0 (peer)")
    return kind == PROVIDER


def parse(text: str) -> nx.Graph:
    all_rows, delimiter = _rows(text)
    columns, rows = _columns_and_links(all_rows)
    columns = replace(columns, relationship=_relationship_column(columns, rows, delimiter))
    has_as_numbers, builder = _has_as_numbers(columns, rows), Builder()
    graph = builder.graph
    graph.graph["has_relationships"] = columns.relationship is not None
    for row in rows:
        near, far = map(builder.router, _names(columns, row, has_as_numbers))
        provider = near if _is_provider(columns, row) else None
        if graph.has_edge(near, far) and graph.edges[near, far]["provider"] != provider:
            raise BadLine(row[0], "an earlier line gives these two another relationship")
        graph.add_edge(near, far, provider=provider)
    return builder.finish()
