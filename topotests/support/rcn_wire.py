"""RCN's wire format, written from docs/wire-format.md and sharing nothing with the module."""

import struct
from ipaddress import IPv4Address

from rcn_lab import encoding
from rcn_lab.network import address, asn

PREAMBLE = b"RCN!\x01"
QUERY = 2
CAPABILITY_VALUE = PREAMBLE + b"\xff\0\0"
CAPABILITY = encoding.capability(239, CAPABILITY_VALUE)


def _reading(router, tick):
    return struct.pack("!I4sQ", asn(router), IPv4Address(address(router)).packed, tick)


def value(stamps=(), causes=(), life_ms=60_000):
    """Stamps and causes are pairs of a router's number and a tick."""
    fields = [PREAMBLE, bytes([0, len(stamps), len(causes)])]
    fields += [_reading(*stamp) for stamp in stamps]
    fields += [_reading(*cause) + struct.pack("!I", life_ms) for cause in causes]
    return b"".join(fields)


def framed(content, flags=encoding.OPTIONAL):
    return encoding.attribute(flags, 255, content)


def attribute(stamps=(), causes=(), life_ms=60_000):
    return framed(value(stamps, causes, life_ms))


def query(stamps, causes):
    """A whole UPDATE that asks about 192.0.2.0/24."""
    content = bytearray(value(stamps, causes) + bytes([1, 24, 192, 0, 2]) + bytes(13))
    content[5] = QUERY
    return encoding.update(attributes=framed(bytes(content)))


def decode(update):
    """The stamps and causes of an UPDATE, or None if it has no attribute of ours."""
    found = [each.value for each in update.attributes if each.type == 255]
    if not found:
        return None
    (content,) = found
    assert content.startswith(PREAMBLE)
    causes_start = 8 + 16 * content[6]
    causes_end = causes_start + 20 * content[7]
    assert len(content) == causes_end + (18 if content[5] & QUERY else 0)
    stamps = struct.iter_unpack("!IIQ", content[8:causes_start])
    causes = struct.iter_unpack("!IIQI", content[causes_start:causes_end])
    return tuple([(each[0] - asn(0), each[2]) for each in part] for part in (stamps, causes))
