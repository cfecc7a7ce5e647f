"""A BGP neighbour that sends what it is told to, and records what it gets."""

import socket
import threading
import time
from contextlib import suppress
from typing import Iterable, Optional

from ..base.numbering import address, asn
from ..base.waiting import wait_for
from ..bgp import encoding
from ..bgp.messages import KEEPALIVE, UPDATE, Update, parse_update, take_messages
from .network import Network

BGP_PORT = 179


class ScriptedPeer:
    """Plays `router` toward the daemon `target`, which must have the lower number."""

    def __init__(
        self,
        network: Network,
        router: int,
        target: int,
        capabilities: bytes = b"",
        hold_time: int = 180,
        own_asn: Optional[int] = None,
        keeps_messages: bool = True,
    ) -> None:
        self.address, self.asn = network.address_of(router, target), own_asn or asn(router)
        self.messages: list[tuple[int, bytes]] = []
        self.keepalives: list[float] = []  # when each came
        self.last_update = 0.0  # when it came
        self.is_up = False
        self._keeps_messages = keeps_messages
        self._sending = threading.Lock()
        self._closed = threading.Event()
        greeting = encoding.open_message(self.asn, address(router), hold_time, capabilities)

        def connect() -> bool:
            with network.namespaces[router].entered():
                self._socket = socket.socket()
            # bgpd refuses connections for a moment after its start and after a reset.
            with suppress(OSError):
                self._socket.bind((self.address, 0))
                self._socket.connect((network.address_of(target, router), BGP_PORT))
                self._socket.sendall(greeting + encoding.message(KEEPALIVE))
                if self._socket.recv(1, socket.MSG_PEEK):
                    return True
            self._socket.close()
            return False

        wait_for(f"router {target} to accept a connection", connect, every=0.2)
        self.is_up = True
        network.callback(self.close)
        threading.Thread(target=self._listen, daemon=True).start()
        if hold_time:
            threading.Thread(target=self._keep_alive, daemon=True).start()

    def _listen(self) -> None:
        stream = bytearray()
        with suppress(OSError):
            while chunk := self._socket.recv(1 << 20):
                stream += chunk * self._keeps_messages
                fresh = list(take_messages(stream))
                self.keepalives += [time.monotonic() for kind, _ in fresh if kind == KEEPALIVE]
                if any(kind == UPDATE for kind, _ in fresh):
                    self.last_update = time.monotonic()
                self.messages += fresh
        self.is_up = False

    def _keep_alive(self) -> None:
        with suppress(OSError):
            while not self._closed.wait(1):
                self.send(encoding.message(KEEPALIVE))

    def close(self) -> None:
        self._closed.set()
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)
        self._socket.close()

    def hang_up(self) -> None:
        """Unlike close(), causes no reset that could overtake what was sent."""
        self._closed.set()
        self._socket.shutdown(socket.SHUT_WR)

    def send(self, data: bytes) -> None:
        with self._sending:
            self._socket.sendall(data)

    def announcement(
        self, prefixes: Iterable[str], path: Iterable[int] = (), more: bytes = b""
    ) -> bytes:
        """`path` follows our own AS number, and `more` the mandatory attributes."""
        attributes = encoding.route_attributes([self.asn, *path], self.address) + more
        return encoding.update(attributes=attributes, announced=encoding.nlri(prefixes))

    def announce(
        self, prefixes: Iterable[str], path: Iterable[int] = (), more: bytes = b""
    ) -> None:
        self.send(self.announcement(prefixes, path, more))

    def withdraw(self, prefixes: Iterable[str], attributes: bytes = b"") -> None:
        self.send(encoding.update(encoding.nlri(prefixes), attributes))

    def updates(self) -> list[Update]:
        return [parse_update(body) for kind, body in self.messages[:] if kind == UPDATE]

    def table(self) -> dict[str, Update]:
        """For each prefix held, the UPDATE that brought it."""
        held: dict[str, Update] = {}
        for update in self.updates():
            for prefix in update.withdrawn:
                held.pop(prefix, None)
            held.update(dict.fromkeys(update.announced, update))
        return held
