"""The Lua dissector, run by tshark on a capture of real daemons."""

import re
import subprocess

import dpkt
from rcn_lab.base.numbering import address, asn
from rcn_lab.base.places import TOP
from rcn_lab.bgp import encoding, rcn_wire
from rcn_lab.net.daemon import Flavour
from rcn_lab.net.experiment import withdraw
from support.noticing import Noticing
from support.router import PREFIX
from support.world import eventually

DISSECTOR = TOP / "wireshark/bgp-rcn.lua"


def dissect(capture, directory, *fields):
    """For each field, all its values in order."""
    with (directory / "pcap").open("wb") as file:
        writer = dpkt.pcap.Writer(file, 1 << 17, dpkt.pcap.DLT_RAW)
        for when, packet in capture.packets():
            writer.writepkt(packet, when)
    # Some builds run no Lua for root.
    command = ["setpriv", "--reuid=frr", "--regid=frr", "--clear-groups", "tshark"]
    command += ["-X", f"lua_script:{directory}/rcn.lua"]
    (directory / "rcn.lua").write_bytes(DISSECTOR.read_bytes())
    directory.chmod(0o755)
    command += ["-r", directory / "pcap", "-Tfields", "-e_ws.lua.error"]
    command += [f"-ebgp_rcn.{field}" for field in fields]
    rows = subprocess.check_output(command, text=True, env={"PATH": "/usr/bin", "HOME": directory})
    if not rows:
        return []  # the capture has yet to see it
    rows = re.sub(r"\b(False|True)\b", lambda word: str(int(word[0] == "True")), rows)  # since 4.2
    errors, *columns = zip(*(row.split("\t") for row in rows.splitlines()))
    assert not any(errors)
    return [[value for cell in column if cell for value in cell.split(",")] for column in columns]


def test_what_real_daemons_send(rcn):
    with Noticing(rcn, "0-1 1-2 0-2 2-3 2-4") as network:
        network.configure(3, "network 10.3.0.0/16")
        network.configure(4, "network 10.4.0.0/16")
        network.settle()
        capture = network.capture()
        network.fail_link(2, 4)
        network.fail_link(0, 1)
        eventually(lambda: network.counters(1)["routersFoundAlive"], 1)
        network.repair_link(0, 1)
        network.repair_link(2, 4)
        network.wait_for_sessions()
        withdraw(network)
        eventually(lambda: network.via(3), None)
        network.kill([3])
        network.wait_until_quiet(capture)

        def values(*fields):
            return list(zip(*dissect(capture, network.home, *fields)))

        offers = values("capability.attribute_type", "capability.notices")
        assert len(offers) >= 2 and set(offers) == {("255", "1")}

        attributes = list(filter(None, (rcn_wire.decode(s.update) for s in capture.updates())))
        stamps, causes = (
            [(address(n), str(tick)) for each in attributes for n, tick in each[index]]
            for index in (0, 1)
        )
        assert causes and values("cause.router_id", "cause.tick") == causes
        # Trail lists have stamps too.
        dissected = iter(values("stamp.router_id", "stamp.tick"))
        assert stamps and all(stamp in dissected for stamp in stamps)
        assert len(set(values("cause.run")) - {("0",)}) > 0

        notices = [
            rcn_wire.decode_notice(m.body)
            for m in capture.messages()
            if rcn_wire.is_notice(m.kind, m.body)
        ]
        assert {subtype for subtype, *_ in notices} >= {1, 3, 4, 5, 6}
        assert values("notice.subtype", "originator.asn", "notice.tick") == [
            (str(subtype), str(asn(originator)), str(tick))
            for subtype, originator, _, tick in notices
        ]
        prefixes, via, malformed = dissect(capture, network.home, "prefix", "via.asn", "malformed")
        assert (PREFIX in prefixes, set(via), malformed) == (True, {"65002"}, [])


def test_a_trail_list(star):
    network = star()
    capture = network.capture()
    peer = network.peer(1, rcn_wire.OFFERS_CUTS)
    peer.send(rcn_wire.trail_list([[(1, 5)], [(7, 5), (8, 6)]], [PREFIX, "10.0.0.0/8"]))
    eventually(lambda: network.statistics()["trailListsReceived"], 1)
    eventually(
        lambda: dissect(
            capture, network.home, "stamp.asn", "stamp.same_hop", "prefix", "malformed"
        ),
        [["65001", "65007", "65008"], ["0", "0", "1"], [PREFIX, "10.0.0.0/8"], []],
    )


def test_queries_long_attributes_and_malformed_data(star):
    network = star()
    capture = network.capture()
    peer = network.peer(1)
    peer.send(rcn_wire.query([(1, 5)], [(9, 6)]))
    peer.announce([PREFIX], [], rcn_wire.attribute([(n, 5) for n in range(1, 61)]))
    ipv6 = bytes([2, 32, 0x20, 0x01, 0x0D, 0xB8])
    peer.send(rcn_wire.notice(rcn_wire.NETWORK, 9, 0, 1, tail=ipv6))
    peer.send(rcn_wire.notice(rcn_wire.NETWORK, 9, 0, 1, tail=ipv6[:-1]))
    peer.send(rcn_wire.notice(77, 9, 0, 1))
    peer.withdraw([PREFIX], rcn_wire.framed(rcn_wire.value(causes=[(9, 7)])[:-1]))
    peer.withdraw([PREFIX], rcn_wire.framed(b"somebody else's"))
    eventually(lambda: network.statistics()["attributesDiscarded"], 2)

    def seen():
        prefixes, stamps, malformed = dissect(
            capture, network.home, "prefix", "stamp.asn", "malformed"
        )
        return prefixes, "65060" in stamps, len(malformed)

    eventually(seen, ([PREFIX, "2001:db8::/32"], True, 3))


def test_a_live_offer_and_switches(star, rcn):
    network = star("neighbor {1} capability dynamic", flavour=Flavour(rcn.command, False))
    capture = network.capture()
    peer = network.peer(1, encoding.capability(67))
    network.configure(0, "neighbor {1} rcn notices")
    peer.send(encoding.message(6, b"\0" + rcn_wire.OFFERED))
    fields = "capability.switches", "switches.rcn", "switches.notices"
    eventually(lambda: [set(each) for each in dissect(capture, network.home, *fields)], [{"1"}] * 3)
