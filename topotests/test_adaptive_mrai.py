"""MRAI by load and by degree. An interval of a minute stands for one that has not ended."""

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.bgp import rcn_wire
from rcn_lab.bgp.messages import ROUTE_REFRESH, UPDATE
from rcn_lab.net.daemon import MODULE_ONLY
from support.router import PREFIX
from support.star import ENHANCED_REFRESH, LONG_PATH, REQUEST_REFRESH, prefixes
from support.world import eventually

DEGREE, DYNAMIC = "bgp rcn mrai degree", "bgp rcn mrai dynamic"
A_MINUTE = DEGREE, f"{DEGREE} intervals 60000 60000"
OTHER, THIRD = prefixes(2)


def with_running_timer(star, *config, **options):
    network = star(*config, **options)
    source, listener = network.peer(1), network.peer(2)
    source.announce([PREFIX, OTHER], [65009], rcn_wire.attribute([(1, 5), (9, 5)]))
    eventually(lambda: len(listener.table()), 2)
    return network, source, listener


@pytest.mark.parametrize("config", [A_MINUTE, (DYNAMIC, f"{DYNAMIC} levels 60000 60000 60000")])
def test_announcements_wait_and_withdrawals_do_not(star, config):
    network, source, listener = with_running_timer(star, *config)
    source.announce([THIRD])
    eventually(lambda: network.mrai()["subgroupsWaiting"], 1)
    source.withdraw([PREFIX])
    eventually(lambda: list(listener.table()), [OTHER])
    assert network.mrai()["subgroupsWaiting"] == 1


def test_what_waited_goes_when_the_interval_ends(star):
    config = DEGREE, f"{DEGREE} intervals 5000 5000"
    network, source, listener = with_running_timer(star, *config, flavour=MODULE_ONLY)
    source.withdraw([PREFIX])
    eventually(lambda: list(listener.table()), [OTHER])
    network.daemon.configure(f"no {DEGREE}")  # which leaves a running timer alone
    source.announce([PREFIX, THIRD], [65009])
    eventually(lambda: network.mrai()["subgroupsWaiting"], 1)
    eventually(lambda: set(listener.table()), {PREFIX, OTHER, THIRD})


def test_only_ebgp_without_an_explicit_interval_is_paced(star):
    internal, explicit = f"neighbor {address(3)}", f"neighbor {address(4)}"
    network = star(*A_MINUTE, f"{internal} remote-as 65000", f"{explicit} advertisement-interval 1")
    source, paced = network.peer(1), network.peer(2)
    unpaced = network.peer(3, own_asn=65000), network.peer(4)
    for prefix in PREFIX, OTHER:
        source.announce([prefix])
        eventually(lambda: [prefix in peer.table() for peer in unpaced], [True, True])
    assert list(paced.table()) == [PREFIX]


def test_update_groups_stay_whole(star):
    network = star(DEGREE)
    source, *listeners = map(network.peer, range(1, 5))
    for prefix in prefixes(3):
        source.announce([prefix])
        eventually(lambda: all(prefix in peer.table() for peer in listeners), True)
    eventually(
        lambda: network.vty.run("show bgp ipv4 unicast update-groups").count("Update-subgroup"), 1
    )
    assert network.mrai()["intervalMsecs"] == 2000


def test_degree_follows_the_established_ebgp_sessions(star):
    network = star(DEGREE, f"{DEGREE} threshold 1", f"neighbor {address(3)} remote-as 65000")
    network.peer(1), network.peer(3, own_asn=65000)
    assert network.mrai()["intervalMsecs"] == 250
    second = network.peer(2)
    assert network.mrai()["intervalMsecs"] == 2000
    second.close()
    eventually(lambda: network.mrai()["intervalMsecs"], 250)


def test_the_end_of_a_refresh_follows_the_routes_that_waited(star):
    network = star(DEGREE, f"{DEGREE} intervals 2000 2000", neighbors=2)
    source, asker = network.peer(1), network.peer(2, ENHANCED_REFRESH)
    source.announce([PREFIX])
    eventually(lambda: PREFIX in asker.table(), True)
    seen = len(asker.messages)
    asker.send(REQUEST_REFRESH)
    eventually(lambda: network.mrai()["subgroupsWaiting"], 1)
    eventually(
        lambda: [kind for kind, _ in asker.messages[seen:] if kind in (UPDATE, ROUTE_REFRESH)],
        [ROUTE_REFRESH, UPDATE, ROUTE_REFRESH],
    )


def test_a_causes_replacement_route_does_not_wait(star):
    network, source, listener = with_running_timer(star, *A_MINUTE)
    source.announce([PREFIX], [65008, 65007], rcn_wire.attribute([(1, 6)], [(1, 6)]))
    eventually(lambda: rcn_wire.decode(listener.table()[PREFIX])[1], [(1, 6)], seconds=30)
    assert network.statistics()["mraiSkips"] > 0


@pytest.mark.parametrize("batching", [[], ["bgp rcn batching"]], ids=["alone", "with batching"])
def test_the_level_rises_under_load_and_falls_again(star, batching):
    network = star(DYNAMIC, f"{DYNAMIC} levels 0 100 300", *batching)
    network.slow_down(1)
    source, listener = network.peer(1), network.peer(2)
    network.flush(source, listener)
    assert network.mrai()["levelChanges"] == 0

    source.send(b"".join(source.announcement([prefix], LONG_PATH) for prefix in prefixes(2000)))
    eventually(lambda: network.mrai()["intervalMsecs"], 300)
    state = network.mrai()
    assert state["unfinishedWorkMsecs"] > 0 and state["serviceTimeNsecs"] > 0
    network.speed_up()
    eventually(lambda: len(listener.table()), 2000)
    eventually(lambda: network.mrai()["intervalMsecs"], 0)
    assert network.mrai()["levelChanges"] >= 4


def test_with_the_defaults_a_router_that_is_behind_waits_long_and_only_until_it_has_caught_up(star):
    network = star(DYNAMIC)
    network.slow_down(1)
    source, listener = network.peer(1), network.peer(2)
    source.send(b"".join(source.announcement([prefix], LONG_PATH) for prefix in prefixes(2000)))
    eventually(lambda: network.mrai()["intervalMsecs"], 2000)
    network.speed_up()
    eventually(lambda: network.mrai()["intervalMsecs"], 0)
    eventually(lambda: len(listener.table()), 2000)
    assert network.mrai()["subgroupsWaiting"] == 0


def test_the_operator_can_give_the_degree_of_the_whole_as(star):
    network = star(DEGREE, f"{DEGREE} links 4")
    network.peer(1)
    assert (network.mrai()["intervalMsecs"], network.mrai()["degree"]) == (2000, 1)
    network.daemon.configure(f"no {DEGREE} links")
    eventually(lambda: network.mrai()["intervalMsecs"], 250)


@pytest.mark.parametrize("cover_first", [True, False], ids=["make, then break", "break, then make"])
def test_a_route_does_not_wait_while_one_inside_it_is_withdrawn(star, cover_first):
    network, source, listener = with_running_timer(star, *A_MINUTE, flavour=MODULE_ONLY)
    cover = "100.0.0.0/16"
    if cover_first:
        source.announce([cover])
        eventually(lambda: network.mrai()["subgroupsWaiting"], 1)
    source.withdraw([OTHER])
    eventually(lambda: OTHER in listener.table(), False)
    source.announce([cover])
    eventually(lambda: cover in listener.table(), True, seconds=30)
