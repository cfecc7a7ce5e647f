"""UDP flows between routers, sent and received by a process of their own."""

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

# For each flow, how long each lasted; or None, while it is out.
Outages = list[list[float] | None]


@dataclass(frozen=True)
class Loss:
    """In seconds, of the flow that fared worst. A flow is out from the first packet that it loses
    to the next that arrives."""

    longest: float
    besides: float  # in all its other outages


class _Flows:
    def __init__(self, flows: list[tuple[socket.socket, str]], sinks: list[socket.socket]) -> None:
        self.flows, self.sinks = flows, sinks
        self.sent_at: list[float] = []
        self.last_round = [-1] * len(flows)
        self.outages: list[list[float]] = [[] for _ in flows]
        self.deaf: set[int] = set()

    def send(self) -> None:
        number, now = len(self.sent_at), time.monotonic()
        self.sent_at.append(now)
        for flow, (sender, host) in enumerate(self.flows):
            try:
                sender.sendto(PACKET.pack(flow, number, now), (host, PORT))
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

    def take_outages(self, only_if_all_flow: bool) -> Outages:
        flowing = [last >= max(len(self.sent_at) - 2, 0) for last in self.last_round]
        taken = [each if flows else None for each, flows in zip(self.outages, flowing)]
        if all(flowing) or not only_if_all_flow:
            self.outages = [[] for _ in self.outages]
        return taken

    def serve(self, pipe: Connection) -> None:
        with suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
        while True:
            self.send()
            self.receive()
            if pipe.poll():
                self.deaf, only_if_all_flow = pipe.recv()
                pipe.send(self.take_outages(only_if_all_flow))
            time.sleep(max(0.0001, self.sent_at[-1] + INTERVAL - time.monotonic()))


def _socket_in(namespace: Namespace, host: str) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    with namespace.entered():
        return socket.socket(family, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)


def _sink_in(namespace: Namespace, hosts: list[str]) -> socket.socket:
    sink = _socket_in(namespace, hosts[0])
    namespace.ip(*(f"address add {host} dev lo" for host in dict.fromkeys(hosts)))
    with suppress(OSError):
        sink.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 24)
    sink.bind(("", PORT))
    return sink


class Probe:
    """A flow goes from a sender to a host, and is delivered at any sink that has that host."""

    def __init__(self, wanted: list[tuple[Namespace, str]], sinks: dict[Namespace, list[str]]):
        senders = [(_socket_in(namespace, host), host) for namespace, host in wanted]
        flows = _Flows(senders, [_sink_in(*each) for each in sinks.items()])
        self._pipe, far_end = multiprocessing.Pipe()
        self._process = multiprocessing.get_context("fork").Process(
            target=flows.serve, args=(far_end,), daemon=True
        )
        self._process.start()
        for each in *dict(senders), *flows.sinks:
            each.close()
        self._deaf: set[int] = set()

    def set_deaf(self, sink: int, is_deaf: bool) -> None:
        """What gets there counts as lost, as at a router that has stopped forwarding."""
        self._deaf = self._deaf - {sink} | ({sink} if is_deaf else set())
        self.take_loss()

    def take_loss(self) -> Loss | None:
        """Since it was last taken. None while some flow is out."""
        taken = self.take_outages(only_if_all_flow=True)
        outages = [each for each in taken if each is not None]
        if len(outages) < len(taken):
            return None
        return Loss(
            max(max(each, default=0) for each in outages),
            max(sum(each) - max(each, default=0) for each in outages),
        )

    def take_outages(self, only_if_all_flow: bool = False) -> Outages:
        self._pipe.send((self._deaf, only_if_all_flow))
        outages: Outages = self._pipe.recv()
        return outages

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
