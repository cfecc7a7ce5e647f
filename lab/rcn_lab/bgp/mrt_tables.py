"""Reads the IPv4 routes of a recorded table, in either of MRT's formats (RFC 6396, RFC 8050)."""

import importlib
import signal
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from socket import inet_aton
from typing import Any

from ..base.waiting import LabError
from . import encoding
from .messages import Attribute, parse_attributes

TABLE_DUMP, TABLE_DUMP_V2 = 12, 13
OLD_IPV4, PEER_INDEX = (TABLE_DUMP, 1), (TABLE_DUMP_V2, 1)
IPV4_UNICAST = (TABLE_DUMP_V2, 2), (TABLE_DUMP_V2, 8)  # without add-path, and with it
HEADER_SIZE = 12
AGGREGATOR = 7


@dataclass(frozen=True)
class TableEntry:
    asn: int
    address: str
    prefix: bytes  # as an UPDATE has it
    attributes: list[Attribute]  # with 4-byte AS numbers


def _records(path: Path) -> Iterator[Any]:
    # On import the library makes SIGPIPE fatal, and a closed session would end the benchmark.
    handler = signal.getsignal(signal.SIGPIPE)
    mrtparse = importlib.import_module("mrtparse")
    signal.signal(signal.SIGPIPE, handler)

    start = 0
    for reader in mrtparse.Reader(str(path)):
        record = reader.mrt
        is_needed = (record.type, record.subtype) in (OLD_IPV4, PEER_INDEX, *IPV4_UNICAST)
        if record.len is None or len(record.buf) < HEADER_SIZE + record.len:
            raise LabError(f"{path} is cut short or is not MRT, at byte {start} of its data")
        if is_needed and record.err:
            raise LabError(f"{path} has a broken record at byte {start}: {record.err_msg}")
        if is_needed:
            yield record
        start += len(record.buf)


def _with_long_asns(each: Attribute) -> Attribute:
    value, rest = each.value, each.value
    if each.type == AGGREGATOR:
        value = value.rjust(8, b"\0")
    elif each.type == encoding.AS_PATH:
        value = b""
        while rest:
            kind, count = rest[:2]
            value += encoding.segment(kind, list(struct.unpack_from(f"!{count}H", rest, 2)))
            rest = rest[2 + 2 * count :]
    return Attribute(each.flags, each.type, value)


def _attributes(route: Any) -> Iterator[Attribute]:
    return parse_attributes(b"".join(each.buf[: each.p] for each in route.attr))


def _prefix(route: Any) -> bytes:
    if route.plen > 32:
        raise ValueError(f"the prefix {route.prefix}/{route.plen} is too long")
    return bytes([route.plen]) + inet_aton(route.prefix)[: (route.plen + 7) // 8]


def _entries(path: Path) -> Iterator[TableEntry]:
    peers = []
    for record in _records(path):
        if (record.type, record.subtype) == PEER_INDEX:
            peers = record.peer.entry
        elif old := record.td:
            attributes = list(map(_with_long_asns, _attributes(old)))
            yield TableEntry(int(old.peer_as), old.peer_ip, _prefix(old), attributes)
        else:
            for route in record.rib.entry:
                if route.peer_index >= len(peers):
                    raise ValueError("a route is from a peer that no PEER_INDEX_TABLE lists")
                peer = peers[route.peer_index]
                yield TableEntry(int(peer.asn), peer.ip, _prefix(record.rib), [*_attributes(route)])


def read_table(path: Path) -> Iterator[TableEntry]:
    is_empty = True
    try:
        for entry in _entries(path):
            is_empty = False
            yield entry
    except (OSError, EOFError, ValueError, struct.error, zlib.error) as error:
        raise LabError(f"cannot read {path}: {error}") from error
    if is_empty:
        raise LabError(f"{path} has no IPv4 routes in the format TABLE_DUMP or TABLE_DUMP_V2")
