"""Restarts, identities that change or clash, and unpatched routers in between."""

import glob

import pytest
from support.world import KITE, NOWHERE, VIA_2, VIA_3, clique, eventually

ROUTERS = 7


def converged(net, sessions=KITE, routes=VIA_2, **options):
    net.start(sessions, **options)
    net.wait_for_sessions()
    net.originate(1)
    net.agree(routes)


def flap(net):
    """Leaves every router remembering a cause of router 1's."""
    net.withdraw(1)
    net.agree(NOWHERE)
    assert 1 in net.heard(5)
    net.originate(1)
    net.agree(VIA_2)


def test_a_transit_router_restarts(net):
    converged(net)
    net.link_down(1, 2)
    net.agree(VIA_3)
    net.link_up(1, 2)
    net.agree(VIA_2)
    net[2].kill()
    net.wait_for_routes(VIA_3)
    net[2].restart()
    net.exercise((1, 2), VIA_2, VIA_3)


def test_the_origin_restarts_with_its_wall_clock_stepped_back(net):
    converged(net)
    flap(net)
    before = int(net.rcn[1].statistics()["speaker"]["tick"])
    net[1].kill()
    net.wait_for_routes(NOWHERE)

    (library,) = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")
    net[1].restart(f"LD_PRELOAD={library} FAKETIME=-400d FAKETIME_DONT_FAKE_MONOTONIC=1")
    net.agree(VIA_2)
    own_stamp = net.rcn[1].statistics()["speaker"]["tick"]
    assert int(own_stamp) <= before
    flap(net)
    net[1].kill()
    net[1].restart()


def test_a_router_id_changes(net):
    converged(net)
    flap(net)
    net[1].bgp("bgp router-id 10.255.0.11")
    net.exercise((1, 2), VIA_2, VIA_3, cause=11)


def test_two_sites_have_one_as_number_and_one_router_id(net):
    """Neither takes the other's cause for one about itself."""
    twin = {"asn": {5: 65001}, "config": {5: ["bgp router-id 10.255.0.1"]}}
    net.start("1-2 2-3 3-4 4-5", **twin)
    net.wait_for_sessions()
    for leaving, staying, routes in (1, 5, {2: [3], 3: [4]}), (5, 1, {3: [2], 4: [3]}):
        net.originate(leaving)
        net.originate(staying)
        net.agree({2: [1], 4: [5]})
        net.withdraw(leaving)
        net.agree(routes)
    assert net.total("causesLearned") > 0 == net.total("falseCausesAboutUs")


def test_bgp_is_removed_in_mid_convergence(net):
    converged(net, clique(5), {5: [1]})
    with net.rcn[5].frozen():
        net.withdraw(1)
        eventually(lambda: net.rcn[2].statistics()["obsoletePaths"] > 0, True)
        net[2].configure("no router bgp")
    net.agree(NOWHERE)
    assert " rcn" not in net.rcn[2].vty.run("show running-config")

    net.start(clique(5))
    net.exercise((1, 2), {2: [1], 5: [1]}, {2: [3]})


@pytest.mark.parametrize(
    "sessions, link, before, after, cause",
    [
        ("1-6 6-2 1-7 7-3 2-4 3-4 4-5", (1, 6), {2: [6], 5: [4]}, VIA_3, 2),
        ("1-2 2-6 6-4 1-3 3-7 7-4 6-7 4-5", (1, 2), {4: [6], 5: [4]}, {4: [7], 2: [6]}, 4),
        (KITE + " 2-6 3-6 4-7 6-7 5-7", (1, 2), VIA_2, {6: [3], **VIA_3}, 1),
    ],
    ids=["next to the origin", "in the middle", "around the edge"],
)
def test_unpatched_routers(net, sessions, link, before, after, cause):
    for number in 6, 7:
        net.rcn[number].run_unpatched()
    net.start(sessions)
    net.exercise(link, before, after, cause=cause)


def test_graceful_restart_disturbs_nobody(net):
    graceful = ["bgp graceful-restart", "bgp graceful-restart preserve-fw-state"]
    converged(net, config=dict.fromkeys(range(1, 6), graceful))
    net.reset_sessions()
    net.agree(VIA_2)
    # If router 1 heard of the reset's causes before it sent its table, that would be news.
    for router in net.rcn.values():
        router.vty.run("clear bgp rcn marks")
    changes = [net.rcn[number].watch_kernel() for number in (4, 5)]
    capture = net.rcn[5].capture()
    stamps = net.rcn[2].paths()[0]["rcn"]["stamps"]

    net[1].kill()
    eventually(lambda: net.rcn[2].paths()[0].get("stale"), True)
    stock_changes = net.stock[4].watch_kernel()
    net[1].restart()
    eventually(lambda: net.rcn[2].neighbor(1)["bgpState"], "Established")
    net.agree(VIA_2)
    assert stock_changes() == []
    assert net.rcn[2].paths()[0]["rcn"]["stamps"] != stamps
    assert [each() for each in changes] == [[], []] and capture.updates() == []

    net.withdraw(1)
    net.agree(NOWHERE)
    assert not [seen for seen in capture.updates() if seen.update.announced]


def test_long_lived_stale_routes_stay_as_the_last_resort(net):
    long_lived = ["bgp graceful-restart", "bgp graceful-restart restart-time 1"]
    long_lived += ["bgp long-lived-graceful-restart stale-time 600"]
    converged(net, config=dict.fromkeys(range(1, 6), long_lived))
    net.reset_sessions()
    net.agree(VIA_2)

    net[1].kill()
    for world in net.worlds:
        eventually(lambda: "llgr-stale" in str(world[5].paths()), True)
    net.wait_for_routes({5: [4]})
    eventually(lambda: net.total("obsoletePaths", without=1), 0)
    net[1].restart()
    eventually(lambda: "llgr-stale" in str(net.rcn[5].paths()), False)
    net.exercise((1, 2), VIA_2, VIA_3)
