"""Router 2 sends notices that are malformed, replayed or forged."""

import pytest
from rcn_lab.bgp import encoding, rcn_wire
from rcn_lab.bgp.messages import NOTICE, NOTIFICATION
from rcn_lab.bgp.rcn_wire import LINK, MULTIPLY_CONNECTED, NETWORK, attribute, decode, notice
from support.noticing import NOTICES
from support.router import PREFIX
from support.star import prefixes
from support.world import eventually

LISTED = bytes([1, 24, 192, 0, 2])


@pytest.fixture
def with_route(star, rcn):
    def start(*config):
        network = star(*[NOTICES] * rcn.rcn, *config)
        honest, forger, customer = (network.peer(n, rcn_wire.WITH_NOTICES) for n in (1, 2, 3))
        honest.announce([PREFIX], [65009], attribute([(1, 5), (9, 5)]))
        eventually(lambda: PREFIX in customer.table(), True)
        return network, honest, forger, customer

    return start


def counters(network):
    return network.vty.json("show bgp rcn notices")


def flooded_to(peer):
    decoded = (rcn_wire.decode_notice(body) for kind, body in peer.messages if kind == NOTICE)
    return [each for each in decoded if each[0] <= NETWORK]


def has_lost_the_route(peer):
    return any(PREFIX in update.withdrawn for update in peer.updates())


def test_malformed_notices_are_counted_and_cost_nothing(with_route):
    network, _, forger, customer = with_route()
    body = notice(LINK, 1, 9, 6)[19:]
    bad = [body[:size] for size in range(len(body))] + [body + b"\0", body + bytes(4041)]
    bad += [b"X" + body[1:], body[:4] + b"\2" + body[5:], body[:5] + b"\7" + body[6:]]
    forger.send(b"".join(encoding.message(NOTICE, each) for each in bad))
    forger.send(notice(NETWORK, 9, 0, 6, tail=LISTED[:-1]))
    forger.send(notice(rcn_wire.FAIL_CHECK, 2, 9, 6, tail=rcn_wire.speaker(0) * 2))
    network.flush(forger, customer)
    assert counters(network)["messagesDiscarded"] == len(bad) + 2
    assert forger.is_up and not flooded_to(customer) and not has_lost_the_route(customer)
    assert "discarded its notice" in network.daemon.log.read_text()


def test_only_a_neighbor_without_rcn_is_reset_for_a_notice(star, rcn):
    network = star(
        "no neighbor {4} rcn" if rcn.rcn else "", *["neighbor {1} rcn notices"] * rcn.rcn
    )
    unnegotiated, listener, plain = network.peer(1), network.peer(2), network.peer(4, b"")
    for peer in unnegotiated, plain:
        peer.send(notice(LINK, 1, 9, 6))
    network.flush(unnegotiated, listener)
    assert counters(network)["messagesDiscarded"] == 1 and not counters(network)["notices"]
    eventually(lambda: plain.messages[-1], (NOTIFICATION, bytes([1, 3, NOTICE])))
    assert NOTICE not in dict(unnegotiated.messages)


@pytest.mark.parametrize("subtype", [LINK, MULTIPLY_CONNECTED])
def test_a_replayed_notice_goes_no_further(with_route, subtype):
    network, honest, forger, customer = with_route()
    forger.send(notice(subtype, 1, 9, 6) * 3 + notice(subtype, 1, 9, 5))
    network.flush(forger, customer)
    honest.send(notice(subtype, 1, 9, 6))
    network.flush(honest, customer)
    assert flooded_to(customer) == [(subtype, 1, 9, 6)] and not flooded_to(forger)


def test_a_copy_that_outlives_the_notice_is_not_flooded_again(with_route):
    network, honest, forger, customer = with_route()
    forger.send(notice(MULTIPLY_CONNECTED, 7, 8, 6, life_ms=200))
    eventually(lambda: (counters(network)["liveNotices"], len(flooded_to(customer))), (0, 1))
    honest.send(notice(MULTIPLY_CONNECTED, 7, 8, 6, life_ms=200))
    network.flush(honest, customer)
    assert len(flooded_to(customer)) == 1


@pytest.mark.parametrize("subtype", [LINK, MULTIPLY_CONNECTED, NETWORK])
def test_forged_notices_move_a_router_but_take_no_last_route(with_route, subtype):
    """The second condemns the fallback too, and the router stays on that."""
    network, _, forger, customer = with_route()
    forger.announce([PREFIX], [65008, 65009], attribute([(2, 5), (8, 5), (9, 5)]))
    forger.send(notice(LINK, 1, 9, 6))
    eventually(lambda: decode(customer.table()[PREFIX])[0][1], (2, 5))

    originator, tail = {LINK: (8, b""), NETWORK: (9, LISTED)}.get(subtype, (2, b""))
    forger.send(notice(subtype, originator, 9, 6, tail=tail))
    eventually(lambda: network.statistics()["obsoletePaths"], 2)
    network.flush(forger, customer)
    assert decode(customer.table()[PREFIX])[0][1] == (2, 5) and not has_lost_the_route(customer)


@pytest.mark.parametrize("subtype, originator, subject", [(MULTIPLY_CONNECTED, 2, 0), (LINK, 0, 1)])
def test_a_notice_about_us_makes_us_refresh(with_route, subtype, originator, subject):
    network, _, forger, customer = with_route()

    def our_stamp():
        return decode(customer.table()[PREFIX])[0][0][1]

    forged = our_stamp() + 10**9
    forger.send(notice(subtype, originator, subject, forged))
    eventually(our_stamp, forged)
    assert not flooded_to(customer) and counters(network)["falseNoticesAboutUs"] == 1


def test_marks_expire_and_their_forger_stops_being_believed(with_route):
    network, _, forger, customer = with_route("bgp rcn hold-time 2")
    for tick in 6, 7, 8:
        forger.send(notice(LINK, 1, 9, tick, life_ms=2**32 - 1))
        eventually(lambda: network.statistics()["marksExpired"], tick - 5)
    forger.send(notice(LINK, 1, 9, 9))
    network.flush(forger, customer)
    assert counters(network)["noticesDistrusted"] == 1
    assert network.statistics()["obsoletePaths"] == 0 and not has_lost_the_route(customer)


def test_a_flood_of_notices_is_held_to_the_rate_and_the_limit(with_route):
    network, _, forger, customer = with_route("bgp rcn notices rate 1", "bgp rcn notices limit 5")
    forger.send(b"".join(notice(MULTIPLY_CONNECTED, 9, 100 + n, 6) for n in range(5000)))
    network.flush(forger, customer)
    shown = counters(network)
    assert shown["liveNotices"] == len(flooded_to(customer)) == 5
    assert shown["rateLimited"] > 4900 and shown["noticesDropped"] >= 5


def test_a_walk_in_slices_moves_and_announces_every_prefix(with_route):
    network, honest, other, customer = with_route("bgp rcn hold-time 3600")
    table = prefixes(10_000)
    for start in range(0, len(table), 500):
        honest.announce(table[start : start + 500], [65009], attribute([(1, 5), (9, 5)]))
        other.announce(table[start : start + 500], [7, 65009], attribute([(2, 5), (9, 5)]))
    for sender in honest, other:
        network.flush(sender, customer)

    def next_hops():
        held = customer.table()
        return {decode(held[prefix])[0][1][0] if prefix in held else None for prefix in table}

    eventually(next_hops, {1})
    customer.send(notice(LINK, 1, 9, 6, life_ms=3_600_000))
    eventually(next_hops, {2})
    network.configure(0, f"no {NOTICES}")
    eventually(next_hops, {1})
    assert customer.is_up and network.statistics()["marksExpired"] == 0
