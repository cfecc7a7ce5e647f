"""Just enough of BGP's format (RFC 4271) to see what crossed a wire."""

from dataclasses import dataclass
from socket import inet_ntoa
from typing import Iterator

HEADER_SIZE = 19
OPEN, UPDATE, NOTIFICATION, KEEPALIVE, ROUTE_REFRESH = 1, 2, 3, 4, 5
NOTICE = 239
EXTENDED_LENGTH = 0x10


@dataclass(frozen=True)
class Attribute:
    flags: int
    type: int
    value: bytes


@dataclass(frozen=True)
class Update:
    """Only IPv4 unicast prefixes without add-path are decoded."""

    withdrawn: list[str]
    attributes: list[Attribute]
    announced: list[str]


def take_messages(stream: bytearray) -> Iterator[tuple[int, bytes]]:
    """Removes each whole message from the stream, and yields its type and body."""
    while len(stream) >= HEADER_SIZE:
        size = max(int.from_bytes(stream[16:18], "big"), HEADER_SIZE)
        if len(stream) < size:
            return
        message = bytes(stream[:size])
        del stream[:size]
        yield message[18], message[HEADER_SIZE:]


def _sized_field(data: bytes, length_size: int) -> tuple[bytes, bytes]:
    end = length_size + int.from_bytes(data[:length_size], "big")
    return data[length_size:end], data[end:]


def _prefixes(data: bytes) -> Iterator[str]:
    start = 0
    while start < len(data):
        end = start + 1 + (data[start] + 7) // 8
        yield inet_ntoa(data[start + 1 : end].ljust(4, b"\0")) + f"/{data[start]}"
        start = end


def parse_attributes(data: bytes) -> Iterator[Attribute]:
    while data:
        flags, kind = data[:2]
        value, data = _sized_field(data[2:], 2 if flags & EXTENDED_LENGTH else 1)
        yield Attribute(flags, kind, value)


def parse_update(body: bytes) -> Update:
    withdrawn, rest = _sized_field(body, 2)
    attributes, announced = _sized_field(rest, 2)
    return Update(
        list(_prefixes(withdrawn)),
        list(parse_attributes(attributes)),
        list(_prefixes(announced)),
    )
