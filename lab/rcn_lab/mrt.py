"""Reads recorded UPDATEs from an MRT file (RFC 6396)."""

import bz2
import gzip
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import dpkt

from .messages import HEADER_SIZE, UPDATE
from .waiting import LabError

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


def _message_of(time: int, body: bytes) -> Recorded:
    asn, family = int.from_bytes(body[:4], "big"), int.from_bytes(body[10:12], "big")
    size = ADDRESS_SIZES[family]
    message = body[12 + 2 * size :]
    if len(message) < HEADER_SIZE or int.from_bytes(message[16:18], "big") != len(message):
        raise ValueError
    return Recorded(time, asn, body[12 : 12 + size], message)


def _messages(path: Path) -> Iterator[Recorded]:
    data, start, header_size = _content(path), 0, dpkt.mrt.MRTHeader.__hdr_len__
    try:
        while start < len(data):
            header = dpkt.mrt.MRTHeader(data[start : start + header_size])
            body = data[start + header_size : start + header_size + header.len]
            if len(body) < header.len:
                raise ValueError
            if header.type in (BGP4MP, BGP4MP_ET) and header.subtype == MESSAGE_AS4:
                yield _message_of(header.ts, body[MICROSECONDS_SIZE * (header.type == BGP4MP_ET) :])
            start += header_size + header.len
    except (dpkt.UnpackError, KeyError, ValueError) as error:
        raise LabError(f"{path} is cut short or is not MRT, at byte {start} of its data") from error


def read_updates(path: Path) -> list[Recorded]:
    updates = [each for each in _messages(path) if each.message[18] == UPDATE]
    if not updates:
        raise LabError(f"{path} has no UPDATEs recorded with 4-byte AS numbers")
    return updates
