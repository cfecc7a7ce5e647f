"""Where bytes come from: files, a growing file, or routers that connect."""

import bz2
import gzip
import io
import lzma
import os
import selectors
import socket
import stat
import sys
import time
import zlib
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from typing import Any, Callable, Iterator

CHUNK = 1 << 16
UNPACKERS: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
READ_ERRORS = OSError, EOFError, zlib.error, lzma.LZMAError

# The name of a stream and its next bytes, which are empty at its end; or why it has no more.
Chunks = Iterator[tuple[str, bytes | str]]


@contextmanager
def unpacked(path: str) -> Iterator[io.BufferedIOBase]:
    """- is the standard input. Opening and reading may raise any of READ_ERRORS."""
    with open(sys.stdin.fileno() if path == "-" else path, "rb") as file:
        opening = file.peek(8)
        unpack = next((UNPACKERS[each] for each in UNPACKERS if opening.startswith(each)), None)
        yield unpack(file) if unpack else file


def read(paths: list[str]) -> Chunks:
    for path in paths:
        try:
            with unpacked(path) as content:
                while chunk := content.read1(CHUNK):
                    yield path, chunk
        except READ_ERRORS as fault:
            yield path, getattr(fault, "strerror", None) or f"cannot unpack the rest: {fault}"
        yield path, b""


def _was_replaced(path: str, file: io.BufferedReader) -> bool:
    """As by logrotate. Until there is a new file, bgpd may write to the old one."""
    try:
        named = os.stat(path)
    except FileNotFoundError:
        return False
    return not os.path.samestat(named, os.fstat(file.fileno())) or named.st_size < file.tell()


def follow(path: str) -> Chunks:
    while True:
        with open(path, "rb") as file:
            if not file.seekable():
                yield from read([path])
                return
            replaced = False
            while not replaced:
                replaced = _was_replaced(path, file)
                while chunk := file.read1(CHUNK):
                    yield path, chunk
                time.sleep(0.1)
        yield path, b""


def _unix_server(path: str, cleanup: ExitStack) -> socket.socket:
    with suppress(FileNotFoundError), socket.socket(socket.AF_UNIX) as probe:
        is_left_over = stat.S_ISSOCK(os.stat(path).st_mode) and probe.connect_ex(path) != 0
        if is_left_over:
            os.unlink(path)
    server = socket.create_server(path, family=socket.AF_UNIX)
    cleanup.callback(os.unlink, path)
    return server


def listen(address: str, port: int | None) -> Chunks:
    """Without a port, the address is the path of a Unix socket."""
    with ExitStack() as cleanup, selectors.DefaultSelector() as selector:
        if port is None:
            server = _unix_server(address, cleanup)
        else:
            family = socket.AF_INET6 if ":" in address else socket.AF_INET
            server = socket.create_server((address, port), family=family)
        selector.register(cleanup.enter_context(server), selectors.EVENT_READ)
        numbers = count(1)
        while True:
            for key, _ in selector.select():
                if key.fileobj is server:
                    connection, peer = server.accept()
                    connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
                    name = f"connection {next(numbers)}" + (f" from {peer[0]}" if peer else "")
                    selector.register(connection, selectors.EVENT_READ, (connection, name))
                    continue
                (connection, name), chunk = key.data, b""
                with suppress(OSError):
                    chunk = connection.recv(CHUNK)
                if not chunk:
                    selector.unregister(connection)
                    connection.close()
                yield name, chunk
