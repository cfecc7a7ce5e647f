"""A router that is wrongly taken for dead, and marks on more working paths than a list holds."""

from rcn_lab.base.numbering import address, asn
from rcn_lab.bgp import rcn_wire
from support.noticing import NOTICES, Noticing
from support.router import PREFIX
from support.star import prefixes
from support.world import eventually

FOR_EVER = "bgp rcn hold-time 3600"
MANY = prefixes(2500)


def test_a_router_that_shuts_its_own_sessions_takes_nobody_for_dead(rcn):
    group = ["neighbor up peer-group", "neighbor {neighbor} peer-group up"]
    with Noticing(rcn, "0-1 0-2 1-2", {2: group}) as network:
        network.configure(2, "neighbor up shutdown")
        eventually(lambda: network.counters(0)["checksRunning"], 0)
        eventually(lambda: ("link", 0) in network.known(2), True)
        eventually(lambda: network.counters(2)["checksRunning"], 0)
        counters = network.counters(2)
        assert (counters["failChecksSent"], counters["routersFoundDead"]) == (0, 0)


def test_no_verdict_on_a_router_that_restarts_gracefully_toward_one_neighbor(rcn):
    """Router 3 reaches router 0 through router 1, which so knows nothing of the link 0-4."""
    config = {
        0: ["bgp graceful-restart preserve-fw-state", f"neighbor {address(4)} graceful-restart"],
        3: [f"neighbor {address(1)} weight 100"],
    }
    with Noticing(rcn, "0-1 0-2 1-2 1-3 3-4 0-4", config) as network:
        assert (network.via(1), network.via(3)) == (0, 1)
        network.routers[0].stop(gracefully=False)
        for router in 1, 2:
            eventually(lambda: ("link", 0) in network.known(router), True)
            eventually(lambda: network.counters(router)["checksRunning"], 0)
        eventually(lambda: (network.via(2), network.via(1), network.marks()), (1, 3, 0), seconds=15)
        assert {kind for n in (1, 2, 3) for kind, _ in network.known(n)} == {"link"}


def condemned_by_a_verdict(star):
    network = star(NOTICES, FOR_EVER)
    source, accuser = (network.peer(n, rcn_wire.WITH_NOTICES) for n in (1, 2))
    source.announce([PREFIX], [asn(3)], rcn_wire.attribute([(1, 5), (3, 5)]))
    eventually(network.best, "65001 65003")
    accuser.send(rcn_wire.notice(rcn_wire.MULTIPLY_CONNECTED, 2, 3, 6, life_ms=3_600_000))
    eventually(lambda: network.statistics()["obsoletePaths"], 1)
    return network, source


def test_a_session_with_the_router_ends_the_verdict(star):
    network, _ = condemned_by_a_verdict(star)
    network.peer(3, rcn_wire.WITH_NOTICES)
    eventually(lambda: network.statistics()["obsoletePaths"], 0, seconds=15)
    assert not network.vty.json("show bgp rcn notices")["notices"]


def test_only_a_newer_stamp_on_any_route_ends_the_verdict(star):
    network, source = condemned_by_a_verdict(star)
    source.announce(MANY[:1], [asn(3)], rcn_wire.attribute([(1, 9), (3, 5)]))
    eventually(lambda: network.statistics()["obsoletePaths"], 2)
    source.announce(MANY[1:2], [asn(3)], rcn_wire.attribute([(1, 9), (3, 6)]))
    eventually(lambda: network.statistics()["obsoletePaths"], 0, seconds=15)


def queried(peer):
    """For each query, the bytes that name its prefix."""
    values = (each.value for update in peer.updates() for each in update.attributes)
    return [value[-18:] for value in values if value[:6] == rcn_wire.PREAMBLE + b"\2"]


def test_every_lasting_mark_is_queried_and_an_unanswered_one_again(star):
    network = star(FOR_EVER)
    source, accuser = network.peer(1), network.peer(2)
    for start in range(0, len(MANY), 500):
        some = MANY[start : start + 500]
        source.announce(some, [asn(3)], rcn_wire.attribute([(1, 5), (3, 5)]))
        accuser.withdraw(some, rcn_wire.attribute(causes=[(3, 6)], life_ms=3_600_000))
    eventually(lambda: len(set(queried(source))), len(MANY), seconds=30)
    eventually(lambda: queried(source).count(queried(source)[0]) > 1, True)
