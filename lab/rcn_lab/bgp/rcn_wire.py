"""RCN's wire format, written from docs/wire-format.md and sharing nothing with the module."""

import struct
from ipaddress import IPv4Address
from typing import Optional, Sequence

from ..base.numbering import address, asn
from . import encoding
from .messages import NOTICE, Update

PREAMBLE = b"RCN!\x01"
QUERY, WITH_CUTS = 2, 4
CAPABILITY_VALUE = PREAMBLE + b"\xff\0\0"
CAPABILITY = encoding.capability(239, CAPABILITY_VALUE)
WITH_NOTICES = encoding.capability(239, PREAMBLE + b"\xff\0\1")
SINGLY_CONNECTED, MULTIPLY_CONNECTED, LINK, NETWORK, FAIL_CHECK, ROUTER_OK = range(1, 7)
TRAIL_LIST, SWITCHES = 7, 8
# What bgpd offers without notices and allowas-in.
OFFERED = encoding.capability(239, PREAMBLE + b"\xff\0\x0e")
OFFERS_CUTS = encoding.capability(239, PREAMBLE + b"\xff\0\2")

# A router's number and a tick: a stamp, or a cause.
Readings = Sequence[tuple[int, int]]


def speaker(router: int) -> bytes:
    return struct.pack("!I4s", asn(router), IPv4Address(address(router)).packed)


def value(stamps: Readings = (), causes: Readings = (), life_ms: int = 60_000) -> bytes:
    fields = [PREAMBLE, bytes([0, len(stamps), len(causes)])]
    fields += [speaker(router) + struct.pack("!Q", tick) for router, tick in stamps]
    fields += [speaker(router) + struct.pack("!QI", tick, life_ms) for router, tick in causes]
    return b"".join(fields)


def framed(content: bytes, flags: int = encoding.OPTIONAL) -> bytes:
    return encoding.attribute(flags, 255, content)


def attribute(stamps: Readings = (), causes: Readings = (), life_ms: int = 60_000) -> bytes:
    return framed(value(stamps, causes, life_ms))


def query(stamps: Readings, causes: Readings, life_ms: int = 60_000) -> bytes:
    """A whole UPDATE that asks about 192.0.2.0/24."""
    content = bytearray(value(stamps, causes, life_ms) + bytes([1, 24, 192, 0, 2]) + bytes(13))
    content[5] = QUERY
    return encoding.update(attributes=framed(bytes(content)))


def notice(
    subtype: int, originator: int, subject: int, tick: int, life_ms: int = 60_000, tail: bytes = b""
) -> bytes:
    """A whole message, with eight hops left."""
    header = PREAMBLE + bytes([subtype, 0, 8]) + speaker(originator) + speaker(subject)
    return encoding.message(NOTICE, header + struct.pack("!QI", tick, life_ms) + tail)


def trail_list(hops: Sequence[Readings], prefixes: Sequence[str]) -> bytes:
    """A whole message, with one trail, for IPv4 prefixes."""
    stamps = [
        speaker(router) + struct.pack("!QHB", tick, 0, place > 0)
        for hop in hops
        for place, (router, tick) in enumerate(hop)
    ]
    head = PREAMBLE + struct.pack("!BBH", TRAIL_LIST, len(stamps), len(prefixes))
    listed = (b"\1" + encoding.nlri([prefix]) for prefix in prefixes)
    return encoding.message(NOTICE, b"".join([head, *stamps, *listed]))


def switches(rcn: bool, notices: bool = False) -> bytes:
    """A whole message."""
    return encoding.message(NOTICE, PREAMBLE + bytes([SWITCHES, rcn | notices << 1]))


def is_notice(kind: int, body: bytes) -> bool:
    return kind == NOTICE and body[5] not in (TRAIL_LIST, SWITCHES)


def decode_notice(body: bytes) -> tuple[int, int, int, int]:
    """Its subtype, originator, subject and tick."""
    subtype, originator, subject, tick = struct.unpack_from("!5xB2xI4xI4xQ", body)
    return subtype, originator - asn(0), subject - asn(0), tick


def decode(update: Update) -> Optional[tuple[Readings, ...]]:
    """The stamps and causes of an UPDATE, or None if it has no attribute of ours."""
    found = [each.value for each in update.attributes if each.type == 255]
    if not found:
        return None
    (content,) = found
    assert content.startswith(PREAMBLE)
    has_cuts = content[5] & WITH_CUTS
    stamp, cause = ("!IIQHB", "!IIQHI") if has_cuts else ("!IIQ", "!IIQI")
    causes_start = 8 + struct.calcsize(stamp) * content[6]
    causes_end = causes_start + struct.calcsize(cause) * content[7]
    assert len(content) == causes_end + (18 if content[5] & QUERY else 0)
    stamps = struct.iter_unpack(stamp, content[8:causes_start])
    causes = struct.iter_unpack(cause, content[causes_start:causes_end])
    return tuple([(each[0] - asn(0), each[2]) for each in part] for part in (stamps, causes))
