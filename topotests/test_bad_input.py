"""Whatever a neighbour puts in our capability or attribute, the route and the session stay."""

import random

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.bgp import encoding
from rcn_lab.bgp import rcn_wire
from rcn_lab.bgp.rcn_wire import CAPABILITY, CAPABILITY_VALUE, decode, framed
from support.router import PREFIX
from support.world import eventually

GOOD = rcn_wire.value([(1, 5)], [(9, 6)])
BAD_ATTRIBUTES = {
    "empty": framed(b""),
    "cut in the header": framed(GOOD[:6]),
    "cut in a cause": framed(GOOD[:-1]),
    "a byte too long": framed(GOOD + b"\0"),
    "too many stamps": rcn_wire.attribute([(1, 5)] * 65),
    "too many causes": rcn_wire.attribute([], [(n, 5) for n in range(65)]),
    "unknown version": framed(GOOD[:4] + b"\2" + GOOD[5:]),
    "other magic": framed(b"XYZ!" + GOOD[4:]),
    "flagged well-known": framed(GOOD, flags=0x40),
}
BAD_CAPABILITIES = {
    "empty": b"",
    "truncated": CAPABILITY_VALUE[:-1],
    "oversized": CAPABILITY_VALUE + bytes(100),
    "unknown version": b"RCN!\2\xff\0\0",
    "other attribute type": b"RCN!\1\xfe\0\0",
}


def test_malformed_attributes_are_discarded_counted_and_logged_sparingly(star):
    network = star()
    source, listener = network.peer(1), network.peer(2)
    for done, (name, bad) in enumerate(BAD_ATTRIBUTES.items()):
        source.announce([PREFIX], [], bad)
        eventually(lambda: PREFIX in listener.table(), True)
        assert [speaker for speaker, _ in decode(listener.table()[PREFIX])[0]] == [0], name
        source.withdraw([PREFIX], bad)
        eventually(listener.table, {})
        assert network.rcn_neighbor(1)["attributesDiscarded"] == 2 * (done + 1), name

    assert source.is_up and network.statistics()["causesLearned"] == 0
    complaint = f"{address(1)}(Unknown): discarded its attribute"
    assert network.daemon.log.read_text().count(complaint) == 5


def test_of_two_attributes_the_first_counts(star):
    network = star()
    source = network.peer(1)
    source.announce([PREFIX], [], rcn_wire.attribute([(1, 5)]) + rcn_wire.attribute([(1, 7)]))
    eventually(network.best, "65001")
    assert network.paths()[0]["rcn"]["stamps"][0]["tick"] == "5"
    assert network.rcn_neighbor(1)["attributesDiscarded"] == 1


def test_a_discarded_attribute_leaves_no_old_stamps_behind(star):
    network = star()
    source = network.peer(1)
    source.announce([PREFIX], [], rcn_wire.attribute([(1, 5)]))
    eventually(lambda: ["rcn" in path for path in network.paths()], [True])
    source.announce([PREFIX], [], BAD_ATTRIBUTES["cut in a cause"])
    eventually(lambda: ["rcn" in path for path in network.paths()], [False])


def test_malformed_capabilities_leave_a_plain_session(star):
    offers = [encoding.capability(239, value) for value in BAD_CAPABILITIES.values()]
    network = star(neighbors=len(offers) + 1)
    twice = network.peer(len(offers) + 1, CAPABILITY * 2)
    twice.announce([PREFIX], [], rcn_wire.attribute([(6, 5)]))
    for number, offer in enumerate(offers, start=1):
        peer = network.peer(number, offer)
        eventually(lambda: PREFIX in peer.table(), True)
        assert decode(peer.table()[PREFIX]) is None
        shown = network.rcn_neighbor(number)
        assert (shown["state"], shown["capabilitiesDiscarded"]) == ("incompatible", 1)
    shown = network.rcn_neighbor(len(offers) + 1)
    assert (shown["state"], shown["capabilitiesDiscarded"]) == ("active", 1)


def test_somebody_elses_transitive_attribute_passes_through(star):
    network = star()
    source, with_rcn, plain = network.peer(1), network.peer(2), network.peer(3, b"")
    source.announce([PREFIX], [], framed(b"theirs", flags=0xC0))
    for listener in with_rcn, plain:
        eventually(lambda: PREFIX in listener.table(), True)
        of_our_type = [a.value for a in listener.table()[PREFIX].attributes if a.type == 255]
        assert of_our_type == [b"theirs"]
    assert network.rcn_neighbor(1)["state"] == "active"


@pytest.mark.parametrize("seed", [1, 2])
def test_random_damage_to_the_attribute_costs_nothing(star, seed):
    rng = random.Random(seed)
    network = star()
    source, listener = network.peer(1), network.peer(2)
    for _ in range(3000):
        speakers = [
            [(rng.randrange(4), rng.randrange(9)) for _ in range(rng.randrange(4))] for _ in "sc"
        ]
        content = bytearray(rcn_wire.value(*speakers))
        for _ in range(rng.randrange(3)):
            content[rng.randrange(len(content))] = rng.randrange(256)
        if rng.random() < 0.3:
            source.withdraw([PREFIX], framed(bytes(content)))
        else:
            source.announce([PREFIX], [rng.choice([65008, 65009])], framed(bytes(content)))
    source.announce([PREFIX], [65007])
    network.flush(source, listener)
    assert network.best() == "65001 65007" and PREFIX in listener.table()
    statistics = network.statistics()
    assert statistics["attributesDiscarded"] > 0 and statistics["causesLearned"] > 0
