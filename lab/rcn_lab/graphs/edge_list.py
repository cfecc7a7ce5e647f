"""One link a line, from any spreadsheet; with a third column of -1 and 0, CAIDA's relationships.

networkx's reader knows one delimiter and no header, and does not say which line is wrong.
"""

import csv
import re
from collections import Counter
from dataclasses import replace
from functools import cache

from .building import Builder, normal_name
from .columns import NEITHER, Columns, cell_at, header
from .limits import MOST_LINKS, TOO_MANY_LINKS
from .text import BadLine

Row = tuple[int, list[str]]  # a line's number, and its cells

SPREADSHEET_ERROR = "#(?:N/A|[A-Z/0]+[!?])"
COMMENT = re.compile(rf"(?:^|\s)(?!{SPREADSHEET_ERROR})(?:#|//|%).*")
# What a spreadsheet leaves of a name that it has lost or rounded.
DAMAGED = re.compile(rf"{SPREADSHEET_ERROR}|\d(?:[.,]\d+)?E\+\d+")
# What may follow two names in a file without a header: a weight, or networkx's attributes.
EXTRA = re.compile(r"[-+]?[\d.,]+(?:e[-+]?\d+)?|\{.*", re.IGNORECASE)
PROVIDER, PEER = "-1", "0"
HAS_DIGIT = re.compile(r"\d")
PORT = re.compile(
    r"(?i)(swp|e|et|eth|ethernet|en[ops]|[gx]e|gi|te|hu|\w+ethernet|port)[- ]?\d[\w/.:]*"
)
# But not an IPv6 address.
WITH_PORT = re.compile(r"([^:]+):([^:]+(?::\d)?)")
MOST_OTHER_LINES = 100_000
MOST_CELLS = 20_000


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
        if line.count(delimiter) > MOST_CELLS:
            raise BadLine(number, f"it has more than {MOST_CELLS:,} columns, which is the limit")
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


def _looks_like_a_link(rows: list[Row]) -> bool:
    """The first does. AS1,AS2 and node1,node2 are links among others that are spelt so."""
    first = rows[0][1]
    spellings = {re.sub(r"\d+", "", cells[0]) for _, cells in rows[:10]}
    is_named_again = any(set(first[:2]) & set(cells) for _, cells in rows[1:] if cells != first)
    return (first[0][-1:].isdigit() and len(spellings) == 1) or is_named_again


def _is_heading(rows: list[Row]) -> bool:
    """Of words that we do not know: it has no digit, where the lines below have."""
    first, below = rows[0][1], [cells[:2] for _, cells in rows[1:100]]
    numbered = [len(cells) > 1 and all(map(HAS_DIGIT.search, cells)) for cells in below]
    has_no_number = not any(map(_is_number, first))
    if _has_as_numbers(Columns(), rows[1:]):
        return has_no_number
    is_plain = not HAS_DIGIT.search("".join(first)) and not _looks_like_a_link(rows[:1000])
    return is_plain and len(below) > 1 and all(numbered)


def _columns_and_links(rows: list[Row], builder: Builder) -> tuple[Columns, list[Row]]:
    """Whatever stands above a header is a title."""
    for index, (_, cells) in enumerate(rows[:10]):
        columns = header(cells)
        if columns and not _looks_like_a_link(rows[index : index + 1000]):
            if any(_is_numeric(above) for _, above in rows[:index]):
                break
            builder.note(
                "The links' ends are the columns {!r} and {!r}.".format(*columns.ends(cells))
            )
            return columns, [row for row in rows[index + 1 :] if row[1] != cells]

    for _ in range(10):
        if not rows or not _is_heading(rows):
            break
        builder.note(f"Line {rows[0][0]} was taken for a heading.")
        rows = rows[1:]
    # Device, port, device, port.
    if rows and all(
        len(cells) > 3 and PORT.fullmatch(cells[1]) and PORT.fullmatch(cells[3])
        for _, cells in rows[:10]
    ):
        return Columns(0, 2, ports=(1, 3), named=True), rows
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


def _with_ports_apart(columns: Columns, rows: list[Row]) -> tuple[Columns, list[Row]]:
    """leaf1:swp1 is a device and its port, if most ends are written so."""
    ends = [end for _, cells in rows[:100] for end in columns.ends(cells)]
    if columns.ports != NEITHER or 2 * sum(map(bool, map(WITH_PORT.fullmatch, ends))) <= len(ends):
        return columns, rows
    for _, cells in rows:
        ports = []
        for index in columns.near, columns.far:
            found = WITH_PORT.fullmatch(cell_at(cells, index))
            ports.append(found[2] if found else "")
            if found:
                cells[index] = found[1]
        cells += ports
    return replace(columns, ports=(-2, -1), named=True), rows


def _add_link(builder: Builder, columns: Columns, row: Row, names: list[str]) -> bool:
    """False if it repeats one."""
    (line, cells), graph = row, builder.graph
    near, far = map(builder.router, names)
    provider = near if _is_provider(columns, row) else None
    is_new = not graph.has_edge(near, far)
    if not is_new and graph.edges[near, far]["provider"] != provider:
        raise BadLine(line, "an earlier line gives these two another relationship")
    graph.add_edge(near, far, provider=provider)
    if columns.asns != NEITHER:
        for name, index in zip(names, columns.asns):
            if asn := cell_at(cells, index):
                builder.set_asn(name, asn, line, may_be_float=True)
    if columns.ports != NEITHER and any(ports := [cell_at(cells, n) for n in columns.ports]):
        builder.cable((near, ports[0]), (far, ports[1]), line)
        return True
    return is_new


def parse(text: str) -> Builder:
    if text.count("\n") > MOST_LINKS + MOST_OTHER_LINES:
        raise BadLine(MOST_LINKS + 1, TOO_MANY_LINKS)
    builder = Builder()
    all_rows, delimiter = _rows(text)
    columns, rows = _columns_and_links(all_rows, builder)
    columns = replace(columns, relationship=_relationship_column(columns, rows, delimiter))
    columns, rows = _with_ports_apart(columns, rows)
    has_as_numbers = _has_as_numbers(columns, rows)
    builder.graph.graph["has_relationships"] = columns.relationship is not None
    repeats = sum(
        not _add_link(builder, columns, row, _names(columns, row, has_as_numbers)) for row in rows
    )
    if repeats:
        builder.note(f"Lines that repeat a link and name no ports, and so add none: {repeats:,}.")
    return builder
