"""Asks bgpd for its metrics, on the socket that vtysh uses."""

import json
import socket
import time
from pathlib import Path
from typing import Any

COMMAND = b"show bgp vrf all rcn metrics json\0"
# Three zeros, and the command's status.
TRAILER_SIZE = 4
ADVICE = {
    FileNotFoundError: "Is bgpd running, and is that its socket?",
    ConnectionRefusedError: "Is bgpd running?",
    PermissionError: "Run this in the group frrvty.",
    TimeoutError: "bgpd is busy or hangs.",
}

# What bgpd says of each instance, by its name.
Instances = dict[str, Any]


class NoAnswer(Exception):
    pass


def _exchange(path: Path, timeout: float) -> bytes:
    deadline, reply = time.monotonic() + timeout, b""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(timeout)
        connection.connect(str(path))
        connection.sendall(COMMAND)
        while reply[-TRAILER_SIZE:-1] != b"\0\0\0":
            connection.settimeout(max(deadline - time.monotonic(), 0.001))
            if not (chunk := connection.recv(1 << 16)):
                raise NoAnswer(f"{path} was closed in the middle of the answer.")
            reply += chunk
    return reply


def ask(path: Path, timeout: float) -> Instances:
    try:
        reply = _exchange(path, timeout)
    except OSError as error:
        advice = ADVICE.get(type(error), "")
        raise NoAnswer(f"{path}: {error.strerror or error}. {advice}".strip()) from error
    if reply[-1] != 0:
        raise NoAnswer(f"{path} does not know the command. Does bgpd run this release's -M rcn?")
    try:
        instances: Instances = json.loads(reply[:-TRAILER_SIZE].decode(errors="replace"))
    except ValueError as error:
        raise NoAnswer(f"{path} did not answer in JSON: {error}") from error
    return instances
