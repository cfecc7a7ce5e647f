"""UDP flows from one router, sent and received by a process of their own."""

import multiprocessing
import os
import signal
import socket
import struct
import time
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection

from ..net.kernel import SO_RCVBUFFORCE
from ..net.namespace import Namespace

PORT = 9000
INTERVAL = 0.001
PACKET = struct.Struct("IId")  # the flow, the round, and when it was sent


@dataclass(frozen=True)
class Loss:
    """In seconds, of the flow that fared worst. A flow is out from the first packet that it loses
    to the next that arrives."""

    longest: float
    besides: float  # in all its other outages


class _Flows:
    def __init__(self, sender: socket.socket, sinks: list[socket.socket], hosts: list[str]) -> None:
        self.sender, self.sinks = sender, sinks
        self.targets = [(host, PORT) for host in hosts]
        self.sent_at: list[float] = []
        self.last_round = [-1] * len(hosts)
        self.outages: list[list[float]] = [[] for _ in hosts]
        self.deaf: set[int] = set()

    def send(self) -> None:
        number, now = len(self.sent_at), time.monotonic()
        self.sent_at.append(now)
        for flow, target in enumerate(self.targets):
            try:
                self.sender.sendto(PACKET.pack(flow, number, now), target)
            except OSError:
                continue  # no route

    def receive(self) -> None:
        for index, sink in enumerate(self.sinks):
            with suppress(BlockingIOError):
                while True:
                    flow, number, sent = PACKET.unpack(sink.recv(PACKET.size))
                    if index not in self.deaf and number > (last := self.last_round[flow]):
                        if number > last + 1:
                            self.outages[flow].append(sent - self.sent_at[last + 1])
                        self.last_round[flow] = number

    def take_loss(self) -> Loss | None:
        if min(self.last_round) < max(len(self.sent_at) - 2, 0):
            return None
        outages, self.outages = self.outages, [[] for _ in self.outages]
        return Loss(
            max(max(each, default=0) for each in outages),
            max(sum(each) - max(each, default=0) for each in outages),
        )

    def serve(self, pipe: Connection) -> None:
        with suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
        while True:
            self.send()
            self.receive()
            if pipe.poll():
                self.deaf = pipe.recv()
                pipe.send(self.take_loss())
            time.sleep(max(0.0001, self.sent_at[-1] + INTERVAL - time.monotonic()))


class Probe:
    """A flow for each host. It is delivered if it gets to any of the sinks."""

    def __init__(self, sender: Namespace, sinks: list[Namespace], hosts: list[str]) -> None:
        family, anywhere = (socket.AF_INET6, "::") if ":" in hosts[0] else (socket.AF_INET, "")
        sockets = []
        for namespace in sender, *sinks:
            with namespace.entered():
                sockets.append(socket.socket(family, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK))
        for namespace, sink in zip(sinks, sockets[1:]):
            namespace.ip(*(f"address add {host} dev lo" for host in hosts))
            with suppress(OSError):
                sink.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 24)
            sink.bind((anywhere, PORT))
        self._pipe, far_end = multiprocessing.Pipe()
        flows = _Flows(sockets[0], sockets[1:], hosts)
        self._process = multiprocessing.get_context("fork").Process(
            target=flows.serve, args=(far_end,), daemon=True
        )
        self._process.start()
        for each in sockets:
            each.close()
        self._deaf: set[int] = set()

    def set_deaf(self, sink: int, is_deaf: bool) -> None:
        """What gets there counts as lost, as at a router that has stopped forwarding."""
        self._deaf = self._deaf - {sink} | ({sink} if is_deaf else set())
        self.take_loss()

    def take_loss(self) -> Loss | None:
        """Since it was last taken. None while some flow is out."""
        self._pipe.send(self._deaf)
        loss: Loss | None = self._pipe.recv()
        return loss

    def pause(self) -> None:
        """Leaves the processors to another network."""
        self._signal(signal.SIGSTOP)

    def resume(self) -> None:
        self._signal(signal.SIGCONT)

    def _signal(self, number: int) -> None:
        assert self._process.pid
        os.kill(self._process.pid, number)

    def close(self) -> None:
        self._process.kill()
        self._process.join()
