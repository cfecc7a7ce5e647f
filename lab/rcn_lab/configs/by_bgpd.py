"""Has bgpd read each configuration and print it again, which spells everything one way."""

import re
import tempfile
from contextlib import ExitStack
from pathlib import Path

from ..base.waiting import LabError
from ..net import daemon, sandboxed
from ..net.namespace import Namespace
from ..net.vty import Vty
from .blocks import Block, split

# These would make bgpd write files, or need a module. The lab sets our mechanisms itself.
NOT_FOR_BGPD = re.compile(r"(no )?(bgp rcn|neighbor \S+ (rcn|failure-withdrawals)|bmp|vnc|rfp)\b")

# The blocks, and the lines that bgpd refused.
Parsed = tuple[list[Block], list[str]]


def _accepted(vty: Vty, block: Block, refused: list[str]) -> Block | None:
    def takes(line: str) -> bool:
        try:
            vty.run(line)
        except LabError:
            refused.append(line)
            return False
        return True

    vty.run("configure terminal")
    taken = None
    if takes(block.head):
        lines = [line for line in block.lines if not NOT_FOR_BGPD.match(line)]
        while lines and re.fullmatch("exit.*|quit", lines[-1]):
            lines.pop()
        taken = Block(block.head, [])
        for line in lines:
            # One `exit` too many would leave the daemon.
            if takes(block.head if line in ("exit", "quit") else line) and line != "exit":
                taken.lines.append(line)
    vty.run("end")
    return taken


def _parse_one(blocks: list[Block]) -> Parsed:
    with ExitStack() as cleanup:
        home = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        namespace = Namespace.isolated("192.0.0.8/32")
        cleanup.callback(namespace.close)
        bgpd = daemon.Daemon(daemon.STOCK, "192.0.0.8", home / "bgpd", namespace, "critical")
        bgpd.config.write_text("".join(f"{b.head}\n" for b in blocks if "frr defaults" in b.head))
        cleanup.callback(bgpd.stop)
        bgpd.start()
        refused: list[str] = []
        kept = [
            _accepted(bgpd.vty, block, refused) if block.is_bgp or block.is_policy else block
            for block in blocks
        ]
        printed = split(bgpd.vty.run("show running-config"))
    others = [block for block in kept if block and not block.is_bgp]
    return [*others, *(block for block in printed if block.is_bgp)], refused


def _parse_each(configurations: list[list[Block]]) -> list[Parsed]:
    return list(map(_parse_one, configurations))


def parse(configurations: list[list[Block]]) -> list[Parsed]:
    """In a sandbox, where bgpd can reach none of the neighbours that they name."""
    return sandboxed.call(_parse_each, configurations, "parsing the configurations")
