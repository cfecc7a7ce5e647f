"""Reads a running ping(8)."""

import os
import re

from rcn_lab.base.waiting import wait_for


class Ping:
    def __init__(self, process):
        os.set_blocking(process.stdout.fileno(), False)
        self._process = process
        self._output = ""
        self.wait_for(1)

    def _answered(self):
        self._output += "".join(self._process.stdout.readlines())
        return {int(n) for n in re.findall(r"bytes from .* icmp_seq=(\d+) ", self._output)}

    def wait_for(self, replies):
        """Until that many more have come."""
        wanted = len(self._answered()) + replies
        wait_for("replies to ping", lambda: len(self._answered()) >= wanted)

    def lost(self):
        self.wait_for(5)
        answered = self._answered()
        return max(answered) - len(answered)
