"""Selection that is deferred, and routes that are kept, across a graceful restart."""

import pytest
from rcn_lab.base.numbering import asn
from rcn_lab.bgp import encoding
from support.router import PREFIX, stopped
from support.star import END_OF_RIB, GRACEFUL_CEASE, RESTARTS_GRACEFULLY, prefixes
from support.world import eventually

RESTARTER = ["bgp graceful-restart", "bgp graceful-restart preserve-fw-state"]


def test_a_deferred_selection_may_mark_a_path(star):
    """10.7 waits for every configured neighbour, so there are just two."""
    network = star(
        *RESTARTER, "bgp rcn assertions", "bgp rcn assertions hold-time 3600", neighbors=2
    )
    first, second = (network.peer(n, RESTARTS_GRACEFULLY) for n in (1, 2))
    routes = [PREFIX, *prefixes(1)]
    first.announce(routes, [9])
    second.announce(routes, [asn(1), 9])
    eventually(lambda: len(network.paths()), 2)
    first.send(first.announcement(routes, [8, 9]) + END_OF_RIB)
    eventually(lambda: "65001 8 9" in [path["aspath"]["string"] for path in network.paths()], True)
    assert network.best() is None

    second.send(END_OF_RIB + second.announcement(routes, [asn(1), 8, 9]))
    eventually(lambda: network.assertions()["marksMade"], 2)
    eventually(lambda: network.assertions()["infeasiblePaths"], 0)
    assert network.best() == "65001 8 9"


def test_routes_that_follow_end_of_rib_are_given_time(star):
    network = star()
    restarter = network.peer(1, RESTARTS_GRACEFULLY)
    restarter.send(restarter.announcement([PREFIX]) + END_OF_RIB)
    eventually(network.best, "65001")
    restarter.hang_up()
    eventually(lambda: [path.get("stale") for path in network.paths()], [True])
    network.peer(1, RESTARTS_GRACEFULLY).send(END_OF_RIB)
    eventually(network.paths, [])
    assert network.statistics()["slowSelections"] == 1


@pytest.mark.parametrize("last_words", [GRACEFUL_CEASE, b""], ids=["notification", "close"])
@pytest.mark.parametrize("between", [b"", END_OF_RIB], ids=["queued", "deferred"])
def test_a_batch_is_applied_before_the_routes_are_kept(star, last_words, between):
    network = star("bgp graceful-restart notification", "bgp rcn batching")
    leaver, listener = network.peer(1, RESTARTS_GRACEFULLY), network.peer(2, b"")
    kept, late = prefixes(2)
    leaver.send(leaver.announcement([PREFIX, kept]) + END_OF_RIB)
    eventually(lambda: set(listener.table()), {PREFIX, kept})
    withdrawal = encoding.update(encoding.nlri([PREFIX]))
    with stopped(network.daemon.process.pid):
        leaver.send(leaver.announcement([late]) + between + withdrawal + last_words)
        leaver.hang_up()
    eventually(lambda: set(listener.table()), {kept, late}, seconds=15)
    eventually(lambda: [path.get("stale") for path in network.paths(late)], [True])


def test_a_session_that_ends_before_its_end_of_rib_strands_no_deferred_route(star):
    """Neighbour 2 has restarted too, and so is not waited for."""
    network = star(*RESTARTER, "bgp graceful-restart select-defer-time 3600", neighbors=2)
    awaited = network.peer(1, RESTARTS_GRACEFULLY)
    restarted = network.peer(2, encoding.capability(64, b"\x80\x78\0\1\1\x80"))
    awaited.announce([PREFIX])
    eventually(lambda: (len(network.paths()), network.best()), (1, None))
    restarted.close()
    eventually(lambda: network.neighbor(2)["bgpState"] == "Established", False)
    awaited.send(END_OF_RIB)
    eventually(network.best, "65001", seconds=15)


def test_deferred_routes_are_selected_though_the_awaited_neighbor_never_returns(star):
    network = star(*RESTARTER, "bgp graceful-restart select-defer-time 5")
    awaited, plain = network.peer(1, RESTARTS_GRACEFULLY), network.peer(2, b"")
    awaited.announce([PREFIX], [8, 9])
    eventually(lambda: len(network.paths()), 1)
    plain.announce([PREFIX])
    eventually(lambda: len(network.paths()), 2)
    awaited.close()
    eventually(network.best, "65002", seconds=20)
