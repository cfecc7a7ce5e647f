"""Plain faults of FRR that our patches mend, with the module or without it."""

from dataclasses import replace
from itertools import dropwhile

import pytest
from rcn_lab.base.numbering import address, asn
from rcn_lab.bgp import encoding, rcn_wire
from rcn_lab.bgp.messages import ROUTE_REFRESH, UPDATE, parse_update
from support.noticing import NOTICES
from support.router import PREFIX, stopped
from support.star import ENHANCED_REFRESH, LONG_PATH, REQUEST_REFRESH, RESTARTS_GRACEFULLY, prefixes
from support.world import eventually

DEFAULT = "0.0.0.0/0"
IPV4 = "address-family ipv4 unicast"
MED = 4


@pytest.fixture
def patched(rcn):
    return replace(rcn, command=rcn.command[:1], rcn=False)


def wait_for_end_of_refresh(peer):
    eventually(lambda: [kind for kind, _ in peer.messages].count(ROUTE_REFRESH), 2)


def group_of_two(star, flavour, capabilities=ENHANCED_REFRESH):
    network = star(f"no neighbor {address(1)} send-community", flavour=flavour)
    source, first, second = (network.peer(n, capabilities) for n in (1, 2, 3))
    source.announce([PREFIX])
    network.flush(source, first)
    eventually(lambda: network.subgroup(2) == network.subgroup(3), True)
    return network, source, first, second


def withdraw_under_mrai(network, source, together=True):
    """Leaves the withdrawal of PREFIX queued for neighbours 2 and 3."""
    network.daemon.configure(*(f"neighbor {address(n)} advertisement-interval 6" for n in (2, 3)))
    eventually(lambda: network.subgroup(2) == network.subgroup(3), together)
    spare = iter(prefixes(1000))

    def timers_have_just_begun():
        """They can drift apart, but in a cycle of 6 s some moment leaves both 2 s."""
        source.announce([next(spare)])
        return all(network.neighbor(n).get("mraiTimerExpireInMsecs", 0) > 2000 for n in (2, 3))

    eventually(timers_have_just_begun, True)
    source.withdraw([PREFIX])
    eventually(network.paths, [])


def test_a_refresh_is_whole_though_the_other_member_is_served_and_leaves(star, patched):
    _, source, asker, other = group_of_two(star, patched)
    seen = len(asker.updates())
    asker.send(REQUEST_REFRESH)
    source.announce(prefixes(1))
    eventually(lambda: prefixes(1)[0] in other.table(), True)
    other.close()
    wait_for_end_of_refresh(asker)
    assert any(PREFIX in update.announced for update in asker.updates()[seen:])


@pytest.mark.parametrize("reason", ["refresh", "policy", "no rcn"])
def test_a_queued_withdrawal_follows_a_neighbor_out_of_its_subgroup(star, rcn, patched, reason):
    flavour = rcn if reason == "no rcn" else patched
    network, source, *members = group_of_two(star, flavour, ENHANCED_REFRESH + rcn_wire.CAPABILITY)
    network.daemon.configure(*["bgp rcn watch-only"] * flavour.rcn)
    withdraw_under_mrai(network, source)
    if reason == "refresh":
        members[0].send(REQUEST_REFRESH)
    elif reason == "policy":
        network.configure(0, IPV4, "neighbor {2} remove-private-AS")
    else:
        network.configure(0, "no neighbor {2} rcn")
    eventually(lambda: [PREFIX in peer.table() for peer in members], [False, False], 20)


def test_a_route_that_returns_overtakes_its_queued_withdrawal(star, patched):
    network, source, first, _ = group_of_two(star, patched)
    withdraw_under_mrai(network, source)
    source.announce([PREFIX, "198.51.100.0/24"])
    eventually(lambda: "198.51.100.0/24" in first.table(), True)
    assert PREFIX in first.table()


def test_a_route_that_overtakes_its_withdrawal_still_counts_as_sent(star, patched):
    network, source, first, _ = group_of_two(star, patched)
    network.configure(0, IPV4, "neighbor {2} maximum-prefix-out 300")
    withdraw_under_mrai(network, source, together=False)
    source.announce([PREFIX], [asn(9)])
    eventually(network.best, "65001 65009")
    source.announce(prefixes(400))
    eventually(lambda: len(first.table()), 300, seconds=20)


def test_a_withdrawal_during_a_soft_reconfiguration_is_selected(star, patched):
    """bgpd takes 25,000 prefixes at a time, and PREFIX comes last."""
    filtered = ["neighbor {neighbor} prefix-list one out", "exit", "exit"]
    filtered += [f"ip prefix-list one permit {PREFIX}"]
    network = star(IPV4, "neighbor {1} soft-reconfiguration inbound", *filtered, flavour=patched)
    bulk, source = (network.peer(n, b"") for n in (1, 2))
    for some in encoding.updatefuls(prefixes(52_500)):
        bulk.announce(some)
    bulk.announce([PREFIX], [7, 8])
    source.announce([PREFIX])
    eventually(lambda: (network.accepted(1), network.best()), (52_501, "65002"))
    network.vty.run(f"clear bgp {address(1)} soft in")
    source.withdraw([PREFIX])
    eventually(network.best, "65001 7 8", seconds=15)


def test_a_withdrawal_just_after_soft_reconfiguration_is_configured_counts(star, patched):
    network = star(flavour=patched)
    peer = network.peer(1)
    peer.announce([PREFIX])
    eventually(network.best, "65001")
    network.configure(0, IPV4, "neighbor {1} soft-reconfiguration inbound")
    peer.withdraw([PREFIX])
    eventually(network.paths, [], seconds=15)


def med_of_default(peer):
    update = peer.table().get(DEFAULT)
    meds = [each.value for each in update.attributes if each.type == MED] if update else [None]
    return meds[0] if meds else "learned"


def test_default_originate_outlasts_a_refresh_and_then_yields(star):
    network = star()
    upstream, listener = network.peer(1), network.peer(2)
    upstream.announce([DEFAULT], [asn(9)], rcn_wire.attribute([(1, 10), (9, 10)]))
    eventually(lambda: med_of_default(listener), "learned")
    network.configure(0, IPV4, "neighbor {2} default-originate")
    eventually(lambda: med_of_default(listener), bytes(4))

    upstream.announce([DEFAULT], [asn(9)], rcn_wire.attribute([(1, 20), (8, 20), (9, 20)]))
    network.flush(upstream, listener)
    assert med_of_default(listener) == bytes(4)
    network.configure(0, IPV4, "no neighbor {2} default-originate")
    eventually(lambda: med_of_default(listener), "learned")


def test_the_learned_default_is_sent_again_after_default_originate(star, patched):
    network = star("no neighbor {1} send-community", flavour=patched)
    upstream, listener = network.peer(1), network.peer(2)
    upstream.announce([DEFAULT])
    for line, expected in ("", bytes(4)), ("no ", "learned"):
        network.flush(upstream, listener)
        network.configure(0, IPV4, line + "neighbor {2} default-originate")
        eventually(lambda: med_of_default(listener), expected, seconds=15)


def test_the_originated_default_is_withdrawn_after_another_members_refresh(star, patched):
    network, _, asker, other = group_of_two(star, patched)
    network.configure(0, IPV4, *(f"neighbor {address(n)} default-originate" for n in (2, 3)))
    eventually(lambda: [DEFAULT in peer.table() for peer in (asker, other)], [True, True])
    eventually(lambda: network.subgroup(2) == network.subgroup(3), True)
    asker.send(REQUEST_REFRESH)
    wait_for_end_of_refresh(asker)
    network.configure(0, IPV4, "no neighbor {3} default-originate")
    eventually(lambda: DEFAULT in other.table(), False, seconds=15)


def test_a_refresh_that_waited_for_end_of_rib_holds_the_originated_default(star, patched):
    network = star("coalesce-time 2000", IPV4, "neighbor {1} default-originate", flavour=patched)
    peer = network.peer(1, ENHANCED_REFRESH + RESTARTS_GRACEFULLY)
    peer.send(REQUEST_REFRESH)
    wait_for_end_of_refresh(peer)
    answer = dropwhile(lambda message: message[0] != ROUTE_REFRESH, peer.messages[:])
    assert any(DEFAULT in parse_update(body).announced for kind, body in answer if kind == UPDATE)


def test_a_dynamic_capability_leaves_rcn_negotiated(star):
    network = star("neighbor {1} capability dynamic", NOTICES)
    paths_limit = encoding.capability(76, b"\0\1\1\0\5")
    offered = encoding.capability(67) + encoding.capability(69, b"\0\1\1\1") + paths_limit
    peer = network.peer(1, rcn_wire.WITH_NOTICES + offered)
    peer.send(encoding.message(6, b"\1" + paths_limit) + rcn_wire.notice(rcn_wire.LINK, 1, 9, 5))
    eventually(lambda: network.vty.json("show bgp rcn notices")["liveNotices"], 1, seconds=15)
    assert peer.is_up and network.rcn_neighbor(1)["state"] == "active"


@pytest.mark.parametrize("limit", [1, 10])
def test_a_flood_is_parsed_to_its_end_though_no_more_comes(star, patched, limit):
    network = star("exit", f"bgp input-queue-limit {limit}", flavour=patched)
    network.slow_down(1)
    peer = network.peer(1, b"", hold_time=0)
    with stopped(network.daemon.process.pid):
        peer.send(b"".join(peer.announcement([prefix], LONG_PATH) for prefix in prefixes(40)))
    eventually(lambda: network.accepted(1), 40, seconds=15)
