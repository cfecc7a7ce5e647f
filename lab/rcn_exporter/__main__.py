"""The command line."""

import argparse
import signal
import sys
from collections.abc import Iterator
from pathlib import Path

from prometheus_client import CollectorRegistry, start_http_server
from prometheus_client.core import Metric
from prometheus_client.registry import Collector
from rcn_model import counters
from rcn_model.places import MODEL

from . import bgpd, metrics

ENDINGS = {signal.SIGINT, signal.SIGTERM}


def say(text: str) -> None:
    print(f"rcn-exporter: {text}", file=sys.stderr, flush=True)


class BgpdCollector(Collector):
    def __init__(self, socket: Path, timeout: float) -> None:
        self._socket, self._timeout = socket, timeout
        self._model = counters.read(MODEL)
        self._trouble = ""

    def _note(self, trouble: str) -> None:
        if trouble != self._trouble:
            say(trouble or "bgpd answers again.")
        self._trouble = trouble

    def collect(self) -> Iterator[Metric]:
        try:
            instances = bgpd.ask(self._socket, self._timeout)
        except bgpd.NoAnswer as error:
            self._note(str(error))
            yield metrics.up(False)
            return
        self._note("")
        yield metrics.up(True)
        yield from metrics.families(self._model, instances)


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="rcn-exporter",
        description="Serves the counters of bgpd-rcn to Prometheus, at /metrics.",
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
    )
    parser.add_argument("--address", default="127.0.0.1", help="to listen on; :: is every one")
    parser.add_argument("--port", type=int, default=9179, help="to listen on")
    parser.add_argument("--socket", type=Path, default="/var/run/frr/bgpd.vty", help="of bgpd")
    parser.add_argument("--timeout", type=float, default=5, help="seconds to wait for bgpd")
    given = parser.parse_args()
    if not given.address:
        parser.error("--address is empty; give :: or 0.0.0.0 for every address")
    if not 0 < given.port < 65536:
        parser.error("--port must be from 1 to 65535")
    if not 0 < given.timeout <= 3600:
        parser.error("--timeout must be above 0, and at most 3600")
    return given


def main() -> None:
    given = options()
    registry = CollectorRegistry()
    registry.register(BgpdCollector(given.socket, given.timeout))
    # Ahead of the server's threads, so that they leave these signals to this one.
    signal.pthread_sigmask(signal.SIG_BLOCK, ENDINGS)
    try:
        start_http_server(given.port, given.address, registry)
    except (OSError, UnicodeError) as error:
        sys.exit(f"rcn-exporter: cannot listen on {given.address} port {given.port}: {error}")
    say(f"listening on {given.address} port {given.port}.")
    signal.sigwait(ENDINGS)


if __name__ == "__main__":
    main()
