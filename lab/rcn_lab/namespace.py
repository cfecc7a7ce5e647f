"""A network namespace that lasts as long as something uses it."""

import ctypes
import os
import subprocess
from contextlib import contextmanager
from typing import Iterator

from .waiting import LabError

CLONE_NEWNET = 0x40000000
_libc = ctypes.CDLL(None, use_errno=True)


def _check(result: int) -> None:
    if result != 0:
        reason = os.strerror(ctypes.get_errno())
        raise LabError(f"cannot make or enter a network namespace: {reason}")


def _current() -> int:
    return os.open("/proc/thread-self/ns/net", os.O_RDONLY)


@contextmanager
def _returning() -> Iterator[None]:
    home = _current()
    try:
        yield
    finally:
        _check(_libc.setns(home, CLONE_NEWNET))
        os.close(home)


class Namespace:
    """All of `subnet` is local here, and nothing else can be reached."""

    def __init__(self, subnet: str) -> None:
        with _returning():
            _check(_libc.unshare(CLONE_NEWNET))
            self._handle = _current()
            commands = f"link set lo up\nroute add local {subnet} dev lo\n"
            subprocess.run(["ip", "-batch", "-"], input=commands, text=True, check=True)

    def close(self) -> None:
        os.close(self._handle)

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Sockets and processes made meanwhile by this thread stay in the namespace."""
        with _returning():
            _check(_libc.setns(self._handle, CLONE_NEWNET))
            yield
