"""Reads recorded UPDATEs and tables from an MRT file (RFC 6396)."""

import bz2
import gzip
import struct
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional, TypeVar

import dpkt

from ..base.waiting import LabError
from .messages import HEADER_SIZE, UPDATE

BGP4MP, BGP4MP_ET, MESSAGE_AS4 = 16, 17, 4
TABLE_DUMP, IPV4 = 12, 1
MICROSECONDS_SIZE = 4
ADDRESS_SIZES = {1: 4, 2: 16}


@dataclass(frozen=True)
class Recorded:
    time: int
    asn: int
    address: bytes
    message: bytes


@dataclass(frozen=True)
class TableEntry:
    asn: int
    address: bytes
    prefix: bytes  # as an UPDATE has it
    attributes: bytes  # with 2-byte AS numbers


Record = TypeVar("Record")


def _content(path: Path) -> bytes:
    try:
        data = path.read_bytes()
        if data.startswith(b"\x1f\x8b"):
            return gzip.decompress(data)
        return bz2.decompress(data) if data.startswith(b"BZh") else data
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise LabError(f"cannot read {path}: {error}") from error


def _update_of(header: dpkt.mrt.MRTHeader, body: bytes) -> Optional[Recorded]:
    if header.type not in (BGP4MP, BGP4MP_ET) or header.subtype != MESSAGE_AS4:
        return None
    body = body[MICROSECONDS_SIZE * (header.type == BGP4MP_ET) :]
    asn, family = int.from_bytes(body[:4], "big"), int.from_bytes(body[10:12], "big")
    size = ADDRESS_SIZES[family]
    message = body[12 + 2 * size :]
    if len(message) < HEADER_SIZE or int.from_bytes(message[16:18], "big") != len(message):
        raise ValueError
    return (
        Recorded(header.ts, asn, body[12 : 12 + size], message) if message[18] == UPDATE else None
    )


def _entry_of(header: dpkt.mrt.MRTHeader, body: bytes) -> Optional[TableEntry]:
    if (header.type, header.subtype) != (TABLE_DUMP, IPV4):
        return None
    network, length, address, asn, size = struct.unpack_from("!4x4sB5x4sHH", body)
    if length > 32 or len(body) != 22 + size:
        raise ValueError
    return TableEntry(asn, address, bytes([length]) + network[: (length + 7) // 8], body[22:])


def _read(
    path: Path, what: str, decode: Callable[[dpkt.mrt.MRTHeader, bytes], Optional[Record]]
) -> list[Record]:
    data, start, header_size = _content(path), 0, dpkt.mrt.MRTHeader.__hdr_len__
    records = []
    try:
        while start < len(data):
            header = dpkt.mrt.MRTHeader(data[start : start + header_size])
            body = data[start + header_size : start + header_size + header.len]
            if len(body) < header.len:
                raise ValueError
            if record := decode(header, body):
                records.append(record)
            start += header_size + header.len
    except (dpkt.UnpackError, struct.error, KeyError, ValueError) as error:
        raise LabError(f"{path} is cut short or is not MRT, at byte {start} of its data") from error
    if not records:
        raise LabError(f"{path} has no {what}")
    return records


def read_updates(path: Path) -> list[Recorded]:
    return _read(path, "UPDATEs recorded with 4-byte AS numbers", _update_of)


def read_table(path: Path) -> list[TableEntry]:
    return _read(path, "IPv4 routes in the format TABLE_DUMP (not TABLE_DUMP_V2)", _entry_of)
