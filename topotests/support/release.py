"""What a release stores and sends: made by its bgpd, or read back from topotests/recorded/."""

import subprocess
from pathlib import Path

from rcn_lab.base.numbering import asn
from rcn_lab.base.places import BUILD
from rcn_lab.bgp import encoding, rcn_wire
from rcn_lab.bgp.messages import KEEPALIVE, NOTICE, UPDATE, parse_update
from rcn_lab.net.daemon import Flavour

from .events import bodies, records
from .noticing import NOTICES
from .router import PREFIX
from .star import Star, prefixes
from .world import eventually

BGPD = Flavour((str(BUILD / "released/sbin/bgpd"), "-M", "rcn"), rcn=True)
RECORDED = Path(__file__).parents[1] / "recorded"
CONFIGURATION, STREAM, STREAM_AS_READ, WIRE = "bgpd.conf", "events", "events.jsonl", "wire.hex"
WITHDRAWN, DOUBTED, OWN, CUT_OFF = prefixes(4)
EVERY_LINE = """
neighbor fabric peer-group
neighbor fabric remote-as external
neighbor fabric rcn
neighbor fabric failure-withdrawals
neighbor 2001:db8::1 remote-as 1
neighbor 2001:db8::1 rcn notices
neighbor eth7 interface remote-as 2
neighbor eth7 rcn
bgp rcn watch-only
bgp rcn hold-time 5
bgp rcn cause-limit 7
bgp rcn capability-code 240
bgp rcn attribute-type 250
bgp rcn notices rate 3
bgp rcn notices limit 4
bgp rcn notices probe-timeout 50
bgp rcn notices hop-limit 6
bgp rcn assertions
bgp rcn assertions watch-only
bgp rcn assertions hold-time 9
bgp rcn assertions limit 8
bgp rcn ghost-flushing
bgp rcn batching
bgp rcn batching limit 9
bgp rcn batching max-wait 11
bgp rcn mrai dynamic
bgp rcn mrai dynamic levels 0 3000 4000
bgp rcn mrai dynamic thresholds 1 2
bgp rcn mrai degree
bgp rcn mrai degree threshold 5
bgp rcn mrai degree intervals 250 300
bgp rcn event-limit 12
bgp rcn history-limit 13
bgp rcn stream tcp 10.0.0.9 4242
bgp rcn stream buffer 64
bgp rcn stream counter-interval 14
router bgp 65000 view filed
bgp rcn stream file /var/log/frr/rcn.events
router bgp 65000 view collected
bgp rcn stream unix-socket /run/collector
""".strip().splitlines()


def instances(network):
    """The `router bgp` blocks, as `write` would save them."""
    running = network.vty.run("show running-config")
    return running[running.index("router bgp") :]


def gist(kind, body):
    """What a message of RCN's says, without the ticks of router 0, which follow the wall clock."""
    if kind == NOTICE:
        return "notice", len(body), *rcn_wire.decode_notice(body)[:3]
    update = parse_update(body) if kind == UPDATE else None
    if parts := update and rcn_wire.decode(update):
        readings = (tuple((who, who and tick) for who, tick in part) for part in parts)
        return "update", tuple(update.announced), tuple(update.withdrawn), *readings
    return None


def converse(network, capability):
    """Has router 0 send neighbour 2 each kind of message, and returns them all."""
    source, witness, leaver = (network.peer(n, capability) for n in (1, 2, 3))

    def wait_for_gist(*beginning):
        def has_come():
            gists = (gist(*message) or () for message in witness.messages[:])
            return any(each[: len(beginning)] == beginning for each in gists)

        eventually(has_come, True)

    for prefix in PREFIX, WITHDRAWN:
        source.announce([prefix], [asn(9)], rcn_wire.attribute([(1, 5), (9, 5)]))
        wait_for_gist("update", (prefix,))
    source.withdraw([WITHDRAWN], rcn_wire.attribute(causes=[(9, 6)]))
    wait_for_gist("update", (), (WITHDRAWN,))

    witness.announce([DOUBTED], [asn(8)], rcn_wire.attribute([(2, 5), (8, 5)]))
    wait_for_gist("update", (DOUBTED,))
    source.withdraw([DOUBTED], rcn_wire.attribute(causes=[(8, 6)]))
    wait_for_gist("update", (), (), ((2, 5), (8, 5)))

    network.originate(0, [OWN])
    wait_for_gist("update", (OWN,))
    network.withdraw(0, [OWN])
    wait_for_gist("update", (), (OWN,))

    source.send(rcn_wire.notice(rcn_wire.MULTIPLY_CONNECTED, 1, 7, 6))
    leaver.announce([CUT_OFF], more=rcn_wire.attribute([(3, 5)]))
    wait_for_gist("update", (CUT_OFF,))
    leaver.close()
    wait_for_gist("update", (), (CUT_OFF,))
    return [message for message in witness.messages if message[0] != KEEPALIVE]


def record(flavour, directory):
    directory.mkdir(exist_ok=True)
    with Star(flavour, EVERY_LINE, neighbors=1) as network:
        (directory / CONFIGURATION).write_text(instances(network))

    stream = directory / STREAM
    stream.unlink(missing_ok=True)
    config = [NOTICES, f"bgp rcn stream file {stream}", "bgp rcn stream counter-interval 1"]
    with Star(flavour, config, neighbors=3) as network:
        messages = converse(network, rcn_wire.WITH_NOTICES)
        eventually(lambda: bool(bodies(records(stream), "counters")), True)
        network.daemon.stop(gracefully=True)
    (directory / WIRE).write_text("".join(f"{encoding.message(*m).hex()}\n" for m in messages))
    reader = [BUILD / "src/released-project/tools/rcn-events", "print", "--json", stream]
    (directory / STREAM_AS_READ).write_bytes(subprocess.check_output(reader))
