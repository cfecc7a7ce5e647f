"""Today's code on what the last release stored and sent."""

import networkx as nx
import pytest
from rcn_lab.base.numbering import address, asn
from rcn_lab.bgp import rcn_wire
from rcn_lab.bgp.messages import HEADER_SIZE
from rcn_lab.net.network import Network
from rcn_lab.net.scripted import ScriptedPeer
from support import release
from support.events import parsed, rcn_events, records, tell, ticks
from support.noticing import NOTICES
from support.router import PREFIX, is_ours
from support.world import eventually


@pytest.fixture(scope="module")
def recording(request, tmp_path_factory):
    if not request.config.getoption("--beside-release"):
        return release.RECORDED
    keeps = request.config.getoption("--record")
    directory = release.RECORDED if keeps else tmp_path_factory.mktemp("release")
    release.record(release.BGPD, directory)
    return directory


@pytest.fixture
def wire(recording):
    """The release's capability, and the messages after its OPEN."""
    opening, *messages = map(bytes.fromhex, (recording / release.WIRE).read_text().split())
    start = opening.index(rcn_wire.PREAMBLE)
    return opening[start - 2 : start + opening[start - 1]], messages


def test_the_saved_configuration_loads_whole(star, recording):
    saved = (recording / release.CONFIGURATION).read_text()
    assert {line.strip() for line in saved.splitlines()} >= set(filter(is_ours, release.EVERY_LINE))
    network = star()
    network.daemon.stop(gracefully=True)
    network.daemon.config.write_text(saved)
    network.daemon.start()
    assert release.instances(network) == saved


def holds(whole, part):
    """Later releases may add keys."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def test_the_stream_reads_as_it_did_and_can_be_continued(star, recording, tmp_path):
    as_it_was = parsed((recording / release.STREAM_AS_READ).read_text())
    stream = tmp_path / "events"
    stream.write_bytes((recording / release.STREAM).read_bytes())
    assert ticks(as_it_was) and holds(records(stream), as_it_was)

    network = star(f"bgp rcn stream file {stream}")
    tell(network.peer(1), (9, 4242))
    eventually(lambda: ticks(records(stream)), [*ticks(as_it_was), 4242])
    network.daemon.configure("no bgp rcn stream file")
    assert rcn_events("print", stream).returncode == 0


def test_a_released_neighbor_is_sent_what_the_release_sent_it(star, wire):
    capability, messages = wire
    theirs = {release.gist(each[HEADER_SIZE - 1], each[HEADER_SIZE:]) for each in messages}
    sent = release.converse(star(NOTICES, neighbors=3), capability)
    # The release ignores the feature bits that are new.
    assert capability[:-1] + bytes([capability[-1] | 14]) in sent[0][1]
    assert {release.gist(*each) for each in sent} == theirs


def test_all_that_the_release_sent_is_understood(rcn, wire):
    capability, messages = wire
    with Network(nx.Graph([(0, 4)]), lambda n: rcn if n else None, lambda _: [NOTICES]) as network:
        vty = network.routers[4].vty
        ScriptedPeer(network, 0, 4, capability).send(b"".join(messages))

        def understood():
            counters, notices = (vty.json(f"show bgp rcn {w}") for w in ("statistics", "notices"))
            causes = counters["causesLearned"], counters["queriesReceived"]
            return causes, sorted(each["notice"] for each in notices["notices"])

        # The causes are routers 9 and 8, and router 0 for two prefixes.
        eventually(understood, ((4, 1), ["link", "multiply-connected-router", "network"]))
        assert vty.json("show bgp rcn neighbors")["neighbors"][address(0)]["state"] == "active"
        assert f"{address(9)} (AS {asn(9)})" in vty.run(f"show bgp ipv4 unicast {PREFIX}")
