"""The stream reader, and events to give it."""

import json
import subprocess

from rcn_lab.base.places import TOP
from rcn_lab.bgp import rcn_wire

from .router import PREFIX
from .world import eventually

READER = TOP / "tools/rcn-events"


def rcn_events(*arguments, **options):
    return subprocess.run([READER, *arguments], capture_output=True, text=True, **options)


def parsed(lines):
    """Without a last line that is still being written."""
    return [json.loads(line) for line in lines.split("\n")[:-1]]


def records(*paths):
    return parsed(rcn_events("print", "--json", *paths).stdout)


def bodies(stream, kind="rootCause"):
    return [record[kind] for record in stream if kind in record]


def ticks(stream):
    return [int(cause["tick"]) for cause in bodies(stream) if not cause["isUpdate"]]


def tell(peer, *causes, prefixes=(PREFIX,)):
    """Each cause is a router and a tick."""
    for cause in causes:
        peer.withdraw(prefixes, rcn_wire.attribute(causes=[cause]))


def condemn_a_path(network, capabilities=rcn_wire.CAPABILITY):
    """Neighbour 2 blames router 9, which neighbour 1's path crosses and neighbour 3's does not."""
    first, second, third = network.peer(1), network.peer(2, capabilities), network.peer(3)
    third.announce([PREFIX], [7, 8], rcn_wire.attribute([(3, 5)]))
    eventually(network.best, "65003 7 8")
    tell(second, (9, 6))
    eventually(lambda: network.statistics()["liveCauses"], 1)
    first.announce([PREFIX], [65009], rcn_wire.attribute([(1, 5), (9, 5)]))
    eventually(lambda: [path["rcn"]["obsolete"] for path in network.paths()], [False, True])
    return first, second, third
