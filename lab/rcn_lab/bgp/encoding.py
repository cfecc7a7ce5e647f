"""Writes the BGP messages that a scripted neighbour sends (RFC 4271)."""

import struct
from ipaddress import IPv4Address, IPv6Address, ip_network
from typing import Iterable, TypeVar

from .messages import EXTENDED_LENGTH, HEADER_SIZE, OPEN, UPDATE

WELL_KNOWN, OPTIONAL = 0x40, 0x80
ORIGIN, AS_PATH, NEXT_HOP, MP_REACH = 1, 2, 3, 14
AS_SET, AS_SEQUENCE = 1, 2
AS_TRANS = 23456
IPV6_UNICAST = b"\0\2\0\1"  # as the multiprotocol capability has it

Prefix = TypeVar("Prefix", str, bytes)


def message(kind: int, body: bytes = b"") -> bytes:
    return b"\xff" * 16 + struct.pack("!HB", HEADER_SIZE + len(body), kind) + body


def capability(code: int, value: bytes = b"") -> bytes:
    return bytes([code, len(value)]) + value


def open_message(asn: int, router_id: str, hold_time: int, capabilities: bytes) -> bytes:
    """Always offers IPv4 unicast, route refresh and 4-byte AS numbers."""
    usual = capability(1, b"\0\1\0\1") + capability(2) + capability(65, struct.pack("!I", asn))
    options = capability(2, usual + capabilities)  # a parameter has the same framing
    short_asn = asn if asn < 1 << 16 else AS_TRANS
    fixed = struct.pack("!BHH4s", 4, short_asn, hold_time, IPv4Address(router_id).packed)
    return message(OPEN, fixed + bytes([len(options)]) + options)


def attribute(flags: int, kind: int, value: bytes) -> bytes:
    if len(value) > 255 or flags & EXTENDED_LENGTH:
        return struct.pack("!BBH", flags | EXTENDED_LENGTH, kind, len(value)) + value
    return bytes([flags, kind, len(value)]) + value


def segment(kind: int, asns: list[int]) -> bytes:
    return struct.pack(f"!BB{len(asns)}I", kind, len(asns), *asns)


def route_attributes(path: list[int] | bytes, next_hop: str) -> bytes:
    segments = path if isinstance(path, bytes) else segment(AS_SEQUENCE, path)
    return (
        attribute(WELL_KNOWN, ORIGIN, b"\0")
        + attribute(WELL_KNOWN, AS_PATH, segments)
        + attribute(WELL_KNOWN, NEXT_HOP, IPv4Address(next_hop).packed)
    )


def nlri(prefixes: Iterable[str]) -> bytes:
    return b"".join(
        bytes([network.prefixlen]) + network.network_address.packed[: (network.prefixlen + 7) // 8]
        for network in map(ip_network, prefixes)
    )


def update(withdrawn: bytes = b"", attributes: bytes = b"", announced: bytes = b"") -> bytes:
    sized = (struct.pack("!H", len(field)) + field for field in (withdrawn, attributes))
    return message(UPDATE, b"".join(sized) + announced)


def ipv6_update(path: list[int], next_hop: str, prefixes: list[bytes]) -> bytes:
    reach = b"\0\2\1\x10" + IPv6Address(next_hop).packed + b"\0" + b"".join(prefixes)
    usual = attribute(WELL_KNOWN, ORIGIN, b"\0")
    usual += attribute(WELL_KNOWN, AS_PATH, segment(AS_SEQUENCE, path))
    return update(attributes=attribute(OPTIONAL, MP_REACH, reach) + usual)


def updatefuls(prefixes: list[Prefix]) -> list[list[Prefix]]:
    """IPv4 prefixes, in parts that leave an UPDATE of 4,096 bytes room for its attributes."""
    most = 700
    return [prefixes[first : first + most] for first in range(0, len(prefixes), most)]
