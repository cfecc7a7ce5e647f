"""Records the BGP messages that arrive in network namespaces, with the kernel's timestamps.

The kernel fills a ring (packet(7), TPACKET_V3), so nothing has to run beside the
daemons while they are being timed.
"""

import ctypes
import mmap
import socket
import struct
from collections import defaultdict
from dataclasses import dataclass
from typing import Iterable, Iterator

import dpkt

from ..base.waiting import LabError
from ..bgp.messages import (
    KEEPALIVE,
    NOTIFICATION,
    OPEN,
    UPDATE,
    Update,
    parse_update,
    take_messages,
)
from .namespace import Namespace

ETH_P_IP = 0x0800
SOL_PACKET = 263
PACKET_RX_RING, PACKET_STATISTICS, PACKET_VERSION = 5, 6, 10
TPACKET_V3 = 2
BLOCK_SIZE, BLOCKS, BLOCK_TIMEOUT_MS = 1 << 17, 512, 50
FEWEST_BLOCKS = 32
BLOCK_STATUS_OFFSET = 8
# IP and TCP headers with timestamps, and a KEEPALIVE: smaller than any UPDATE.
KEEPALIVE_PACKET = 52 + 19
SO_ATTACH_FILTER = 26
# Classic BPF: load the IP header's protocol, and keep the packet if that is TCP.
ONLY_TCP = [
    (0x30, 0, 0, 9),
    (0x15, 0, 1, socket.IPPROTO_TCP),
    (0x06, 0, 0, 1 << 18),
    (0x06, 0, 0, 0),
]
MARKER = b"\xff" * 16


def _may_carry_routes(packet: bytes) -> bool:
    """A session that one end has shut down goes on trying to open."""
    if len(packet) <= KEEPALIVE_PACKET or packet[9] != socket.IPPROTO_TCP:
        return False
    segment = packet[(packet[0] & 15) * 4 :]
    payload = segment[(segment[12] >> 4) * 4 :]
    return payload[:16] != MARKER or payload[18:19] not in (bytes([OPEN]), bytes([NOTIFICATION]))


@dataclass(frozen=True)
class SeenUpdate:
    time: float
    sender: str
    receiver: str
    update: Update


@dataclass(frozen=True)
class SeenMessage:
    time: float
    sender: str
    receiver: str
    kind: int
    body: bytes


class _Stream:
    """One direction of a TCP connection. Even on loopback, segments repeat and overtake."""

    def __init__(self) -> None:
        self.data = bytearray()
        self.early: list[tuple[int, bytes]] = []
        self._expected: int | None = None

    def add(self, sequence: int, payload: bytes) -> None:
        expected = sequence if self._expected is None else self._expected
        waiting, self.early = [*self.early, (sequence, payload)], []
        for start, segment in sorted(
            waiting, key=lambda each: (each[0] - expected + 2**31) % 2**32
        ):
            repeated = (expected - start) % 2**32
            if repeated >= 2**31:
                self.early.append((start, segment))
            else:
                self.data += segment[repeated:]
                expected += len(segment[repeated:])
        self._expected = expected


class _Ring:
    def __init__(self, blocks: int) -> None:
        # With one protocol named, the socket sees a packet once: on its way in.
        protocol = socket.htons(ETH_P_IP)
        self._socket = socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM, protocol)
        code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *n) for n in ONLY_TCP))
        program = struct.pack("HP", len(ONLY_TCP), ctypes.addressof(code))
        self._socket.setsockopt(socket.SOL_SOCKET, SO_ATTACH_FILTER, program)
        self._socket.setsockopt(SOL_PACKET, PACKET_VERSION, TPACKET_V3)
        ring = (BLOCK_SIZE, blocks, BLOCK_SIZE, blocks, BLOCK_TIMEOUT_MS, 0, 0)
        self._socket.setsockopt(SOL_PACKET, PACKET_RX_RING, struct.pack("7I", *ring))
        self._ring = mmap.mmap(self._socket.fileno(), BLOCK_SIZE * blocks)
        self._block, self._blocks = 0, blocks
        # Asking resets the count, which has what came before the filter, such as probe traffic.
        self.has_lost_packets()

    def close(self) -> None:
        self._ring.close()
        self._socket.close()

    def read(self) -> Iterator[tuple[float, bytes]]:
        while True:
            start = self._block * BLOCK_SIZE
            status = start + BLOCK_STATUS_OFFSET
            ready, count, offset = struct.unpack_from("3I", self._ring, status)
            if not ready & 1:
                return
            for _ in range(count):
                start += offset
                header = struct.unpack_from("6I2H", self._ring, start)
                offset, seconds, nanoseconds, size = header[:4]
                data = start + header[7]
                yield seconds + nanoseconds / 1e9, self._ring[data : data + size]
            struct.pack_into("I", self._ring, status, 0)
            self._block = (self._block + 1) % self._blocks

    def has_lost_packets(self) -> bool:
        statistics = self._socket.getsockopt(SOL_PACKET, PACKET_STATISTICS, 12)
        return bool(struct.unpack("3I", statistics)[1])


class Capture:
    def __init__(self, namespaces: Iterable[Namespace]) -> None:
        places = list(namespaces)
        self._rings = []
        self._packets: list[tuple[float, bytes]] = []
        for namespace in places:
            with namespace.entered():
                self._rings.append(_Ring(max(BLOCKS // len(places), FEWEST_BLOCKS)))

    def close(self) -> None:
        for ring in self._rings:
            ring.close()

    def poll(self) -> bool:
        """True if anything that may carry routes came since the last call."""
        packets = [packet for ring in self._rings for packet in ring.read()]
        self._packets += packets
        return any(_may_carry_routes(data) for _, data in packets)

    def packets(self) -> list[tuple[float, bytes]]:
        """Each IP packet so far, and when it came."""
        self.poll()
        return self._packets

    def updates(self) -> list[SeenUpdate]:
        return [
            SeenUpdate(each.time, each.sender, each.receiver, parse_update(each.body))
            for each in self.messages()
            if each.kind == UPDATE
        ]

    def messages(self) -> list[SeenMessage]:
        """All but KEEPALIVEs. The sessions must have been idle when the capture began."""
        self.poll()
        if any(ring.has_lost_packets() for ring in self._rings):
            raise LabError("the capture lost packets, so its counts would be wrong")

        streams: dict[object, _Stream] = defaultdict(_Stream)
        seen = []
        for when, data in self._packets:
            ip = dpkt.ip.IP(data)
            tcp = ip.data
            if not isinstance(tcp, dpkt.tcp.TCP) or not tcp.data:
                continue
            stream = streams[ip.src, tcp.sport, ip.dst, tcp.dport]
            stream.add(tcp.seq, tcp.data)
            ends = socket.inet_ntoa(ip.src), socket.inet_ntoa(ip.dst)
            for kind, body in take_messages(stream.data):
                if kind != KEEPALIVE:
                    seen.append(SeenMessage(when, *ends, kind, body))
        if any(stream.early for stream in streams.values()):
            raise LabError("the capture has a gap in a session, so its counts would be wrong")
        return seen
