"""Talks to an FRR daemon as vtysh does, without starting a process each time."""

import json
import socket
from pathlib import Path
from typing import Any

from ..base.waiting import LabError

END_OF_REPLY = b"\0\0\0"


class Vty:
    def __init__(self, path: Path) -> None:
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.settimeout(60)
        try:
            self._socket.connect(str(path))
            self.run("enable")
        except OSError:
            self.close()
            raise

    def close(self) -> None:
        self._socket.close()

    def run(self, command: str) -> str:
        self._socket.sendall(command.encode() + b"\0")
        reply = bytearray()
        while reply[-4:-1] != END_OF_REPLY:
            chunk = self._socket.recv(1 << 20)
            if not chunk:
                raise LabError(f"the daemon ended while running '{command}'")
            reply += chunk
        text = reply[:-4].decode(errors="replace")
        if reply[-1] != 0:
            raise LabError(f"'{command}' failed: {text.strip()}")
        return text

    def json(self, command: str) -> Any:
        return json.loads(self.run(f"{command} json"))

    def configure(self, *lines: str) -> None:
        self.run("configure terminal")
        try:
            for line in lines:
                self.run(line)
        finally:
            self.run("end")
