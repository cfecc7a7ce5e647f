"""A file's text, however it was packed and encoded."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from rcn_events.inputs import READ_ERRORS, unpacked

from ..base.waiting import LabError
from .limits import MEGABYTE, MOST_BYTES

NOT_TEXT = {
    b"PK\3\4": "a spreadsheet, a Visio drawing or another zip archive; save the links as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel or Visio file; save the links as CSV",
    b"%PDF": "a PDF document, and not a topology as text",
    b"\x89PNG": "a PNG picture, and not a topology as text",
    b"\xff\xd8\xff": "a JPEG picture, and not a topology as text",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
}
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass
class BadLine(Exception):
    number: int
    cause: str


@contextmanager
def lines_of(path: str) -> Iterator[None]:
    try:
        yield
    except BadLine as fault:
        raise LabError(f"{path}, line {fault.number}: {fault.cause}") from None


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _decoded(data: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def read_text(path: str, most: int = MOST_BYTES) -> str:
    try:
        with unpacked(path) as content:
            data = content.read(most + 1)
    except READ_ERRORS as fault:
        reason = getattr(fault, "strerror", None) or f"cannot unpack it: {fault}"
        raise LabError(f"{path}: {reason}") from None
    if len(data) > most:
        raise LabError(f"{path} has more than {most // MEGABYTE} MB of text, which is the limit")
    for opening, what in NOT_TEXT.items():
        if data.startswith(opening):
            raise LabError(f"{path} is {what}")
    # Marks also stand where files were joined, and Ctrl-Z where DOS ended them.
    text = re.sub("\r+\n?", "\n", _decoded(data).replace("\ufeff", "").rstrip("\x1a"))
    if control := re.search("[\0-\x08\x0e-\x1f]", text):
        cause = f"it has the control character {control[0]!r}; save the topology as text"
        raise BadLine(line_at(text, control.start()), cause)
    return text
