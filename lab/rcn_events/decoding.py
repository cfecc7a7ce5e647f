"""Turns the bytes of a stream into records, and finds its way past damage."""

import unicodedata
from dataclasses import dataclass
from typing import Any, Iterator, Optional

from bgpd_rcn_pb2 import Record as Message
from google.protobuf import json_format
from google.protobuf.message import DecodeError

MARKER = b"\rRCN\xff"
LONGEST_LENGTH = 3
LARGEST_RECORD = 1 << 20
DIRECTION_CONTROLS = set("\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")

# A message in protobuf's own mapping to JSON.
Record = dict[str, Any]


@dataclass(frozen=True)
class Damage:
    offset: int
    size: int
    reason: str

    def __str__(self) -> str:
        return f"offset {self.offset}: {self.reason}; skipped {self.size} bytes"


class _Unreadable(Exception):
    pass


def plain(text: str) -> str:
    """As bgpd writes it. A stream from elsewhere may hold anything."""

    def escaped(character: str) -> str:
        is_control = unicodedata.category(character) in ("Cc", "Zl", "Zp")
        if not is_control and character not in DIRECTION_CONTROLS:
            return character
        return "".join(f"\\x{byte:02x}" for byte in character.encode())

    return text if text.isprintable() else "".join(map(escaped, text))


def _made_plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {plain(key): _made_plain(each) for key, each in value.items()}
    return plain(value) if isinstance(value, str) else value


def _parse(body: bytes) -> Record:
    try:
        message = Message.FromString(body)
        record: Record = json_format.MessageToDict(message, True)
    except (DecodeError, json_format.Error, ValueError, OverflowError):
        raise _Unreadable("a record is corrupt") from None
    cause = record.get("rootCause")
    is_whole = "time" in record and "speaker" in record.get("source", ())
    if not is_whole or (cause and not {"speaker", "firstSeen", "lastSeen"} <= cause.keys()):
        raise _Unreadable("a record is corrupt")
    del record["marker"]
    record = _made_plain(record)
    return record


class Decoder:
    def __init__(self) -> None:
        self._data = bytearray()
        self._offset = 0  # of the data, in the stream
        self._damaged: Optional[tuple[int, str]] = None

    def feed(self, chunk: bytes) -> Iterator[Record | Damage]:
        """An empty chunk is the end of the stream."""
        self._data += chunk
        while self._data:
            try:
                bounds = self._bounds()
                if bounds is None and chunk:
                    return
                if bounds is None:
                    raise _Unreadable("the stream ends in the middle of a record")
                record = _parse(bytes(self._data[bounds]))
            except _Unreadable as fault:
                self._damaged = self._damaged or (self._offset, str(fault))
                self._drop(self._distance_to_next_try())
                continue
            yield from self._end_damage()
            self._drop(bounds.stop)
            yield record
        if not chunk:
            yield from self._end_damage()

    def _bounds(self) -> Optional[slice]:
        """Of the first record's body, or None if more must come."""
        size = start = 0
        for start, byte in enumerate(self._data[:LONGEST_LENGTH], 1):
            size |= (byte & 0x7F) << 7 * (start - 1)
            if byte < 0x80:
                break
        opening = self._data[start : start + len(MARKER)]
        if not MARKER.startswith(opening) or (opening and not len(MARKER) < size < LARGEST_RECORD):
            raise _Unreadable("no record begins here")
        # The writer starts a record again after a failure, straight behind the part that it wrote.
        if self._data.find(MARKER, start + 1, start + size + len(MARKER)) >= 0:
            raise _Unreadable("a record is cut off")
        return slice(start, start + size) if opening and len(self._data) >= start + size else None

    def _distance_to_next_try(self) -> int:
        marker = self._data.find(MARKER, 2)
        earliest = marker if marker >= 0 else len(self._data) - len(MARKER)
        return max(earliest - LONGEST_LENGTH, 1)

    def _drop(self, size: int) -> None:
        del self._data[:size]
        self._offset += size

    def _end_damage(self) -> Iterator[Damage]:
        if self._damaged:
            (offset, reason), self._damaged = self._damaged, None
            yield Damage(offset, self._offset - offset, reason)
