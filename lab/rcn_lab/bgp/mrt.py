"""Reads recorded UPDATEs from an MRT file (RFC 6396), byte for byte as they were sent."""

import bz2
import gzip
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

import dpkt

from ..base.waiting import LabError
from .messages import HEADER_SIZE, UPDATE

BGP4MP, BGP4MP_ET, MESSAGE_AS4 = 16, 17, 4
MICROSECONDS_SIZE = 4
ADDRESS_SIZES = {1: 4, 2: 16}


@dataclass(frozen=True)
class Recorded:
    time: int
    asn: int
    address: bytes
    message: bytes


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


def read_updates(path: Path) -> list[Recorded]:
    data, start, header_size = _content(path), 0, dpkt.mrt.MRTHeader.__hdr_len__
    records = []
    try:
        while start < len(data):
            header = dpkt.mrt.MRTHeader(data[start : start + header_size])
            body = data[start + header_size : start + header_size + header.len]
            if len(body) < header.len:
                raise ValueError
            if record := _update_of(header, body):
                records.append(record)
            start += header_size + header.len
    except (dpkt.UnpackError, KeyError, ValueError) as error:
        raise LabError(f"{path} is cut short or is not MRT, at byte {start} of its data") from error
    if not records:
        raise LabError(f"{path} has no UPDATEs recorded with 4-byte AS numbers")
    return records
