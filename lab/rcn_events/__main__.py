"""The command line."""

import argparse
import json
import signal
import sys

from . import inputs, timeline, words
from .reader import Reader


def port_number(text: str) -> int:
    if not 0 < int(text) < 65536:
        raise ValueError(text)
    return int(text)


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        prog="rcn-events",
        description="Reads the event streams of bgpd-rcn. Times are in UTC.",
        epilog="The exit status is 1 if anything could not be read.",
    )
    commands = main.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose)
        added.add_argument("--json", action="store_true", help="one JSON object a line")
        return added

    files = "plain, gz, bz2 or xz; - is the standard input"
    for name, purpose in (
        ("print", "print every record"),
        ("timeline", "merge several routers' streams into one timeline for each root cause"),
    ):
        command(name, purpose).add_argument("files", nargs="+", metavar="FILE", help=files)
    command("follow", "print a file and then what is added, across rotations").add_argument("file")
    listen = command("listen", "be the collector, and print what routers send")
    listen.add_argument("address", help="an IP address, or the path of a Unix socket")
    listen.add_argument("port", nargs="?", type=port_number, help="with an IP address")
    return main


def chunks_for(arguments: argparse.Namespace) -> inputs.Chunks:
    if arguments.command == "follow":
        return inputs.follow(arguments.file)
    if arguments.command != "listen":
        return inputs.read(arguments.files)
    if arguments.port is None and "/" not in arguments.address:
        parser().error("give an address and a port, or a path with a / in it")
    return inputs.listen(arguments.address, arguments.port)


def main() -> int:
    arguments = parser().parse_args()
    reader = Reader()
    records = reader.records(chunks_for(arguments))
    if arguments.command == "timeline":
        for each in timeline.merge(records):
            print(json.dumps(each) if arguments.json else "\n".join([*timeline.lines(each), ""]))
    else:
        for record in records:
            print(
                json.dumps(record, sort_keys=True) if arguments.json else words.line(record),
                flush=True,
            )
    return int(reader.met_damage)


if __name__ == "__main__":
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[attr-defined]
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as fault:
        sys.exit(
            f"rcn-events: {': '.join(filter(None, (fault.filename, fault.strerror or str(fault))))}"
        )
