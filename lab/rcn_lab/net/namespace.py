"""A network namespace that lasts as long as something uses it."""

import ctypes
import fcntl
import os
import socket
import struct
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Iterator

from ..base.waiting import LabError

CLONE_NEWNET = 0x40000000
SIOCSIFFLAGS, IFF_UP = 0x8914, 1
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
    def __init__(self, handle: int) -> None:
        self._handle = handle
        self.path = f"/proc/{os.getpid()}/fd/{handle}"

    @classmethod
    def isolated(cls, subnet: str) -> "Namespace":
        """A new one, where all of `subnet` is local and nothing else can be reached."""
        with _returning():
            _check(_libc.unshare(CLONE_NEWNET))
            namespace = cls(_current())
        namespace.ip("link set lo up", f"route add local {subnet} dev lo")
        return namespace

    def close(self) -> None:
        os.close(self._handle)

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Sockets and processes made meanwhile by this thread stay in the namespace."""
        with _returning():
            _check(_libc.setns(self._handle, CLONE_NEWNET))
            yield

    def set_link(self, name: str, up: bool) -> None:
        """Without ip(8), whose start would count toward a measured time."""
        with self.entered(), socket.socket(type=socket.SOCK_DGRAM) as any_socket:
            fcntl.ioctl(
                any_socket, SIOCSIFFLAGS, struct.pack("16sH22x", name.encode(), IFF_UP * up)
            )

    def sysctl(self, name: str, value: int) -> None:
        """The name is a path below net/."""
        with self.entered():
            Path("/proc/sys/net", name).write_text(str(value))

    def skip_dead_links(self, is_on: bool = True) -> None:
        """The sysctls that let fast reroute install bare routes."""
        # Older kernels hide it from a user who is not the real root. Only IPv6 needs it.
        with suppress(FileNotFoundError):
            self.sysctl("ipv6/route/skip_notify_on_dev_down", int(is_on))
        for family in "ipv4", "ipv6":
            self.sysctl(f"{family}/conf/all/ignore_routes_with_linkdown", int(is_on))

    def set_advised_sysctls(self, skips_dead_links: bool = True) -> None:
        self.sysctl("ipv4/nexthop_compat_mode", 0)
        self.skip_dead_links(skips_dead_links)

    def ip(self, *commands: str) -> str:
        """Runs ip(8) commands, whose output is JSON."""
        with self.entered():
            batch = "\n".join([*commands, ""])
            return subprocess.check_output(["ip", "-j", "-batch", "-"], input=batch, text=True)
