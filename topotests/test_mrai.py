"""Failures that meet running MRAI timers."""

import pytest
from support.router import both
from support.world import eventually

ROUTERS = 7
# Router 2 fails over from 1 to 3. Router 5, whose customer is 6, hears by way of 4 and of 7.
SIDE_PATH = "1-2 1-3 2-3 2-4 4-5 5-6 2-7 7-5"
NOT_THROUGH_3 = [
    "bgp as-path access-list detour permit _65003_",
    *("route-map side deny 1", "match as-path detour", "route-map side permit 2"),
]


@pytest.mark.parametrize("cause_limit", [1000, 0], ids=["relayed", "dropped on the way"])
def test_cause_comes_by_a_side_path_before_the_replacement(net, cause_limit):
    net[5].configure(*NOT_THROUGH_3)
    config = {4: [f"bgp rcn cause-limit {cause_limit}"], 5: both("neighbor {7} route-map side in")}
    net.start(SIDE_PATH, config=config)
    net.wait_for_sessions()
    net.originate(1)
    net.agree({5: [4], 6: [5]})
    net.arm_mrai(30)
    pings = [world[6].ping(world[1]) for world in (net.rcn, net.stock)]

    with net.rcn[4].frozen():
        net[1].bgp("neighbor {2} shutdown")
        eventually(lambda: [path["rcn"]["obsolete"] for path in net.rcn[5].paths()], [True])
        pings[0].wait_for(20)
    eventually(net.rcn[6].as_paths, ["65005 65004 65002 65003 65001"])
    assert net.stock[6].as_paths() == ["65005 65004 65002 65001"]  # its timers still run
    assert pings[0].lost() <= pings[1].lost()
    assert (net.rcn[4].statistics()["causesDropped"] > 0) == (cause_limit == 0)


@pytest.mark.parametrize("cause_limit", [1000, 0], ids=["relayed", "dropped on the way"])
def test_a_withheld_route_is_replaced_without_waiting_for_mrai(net, cause_limit):
    """The side path was the best one, so rule 2 takes the customer's route meanwhile."""
    rcn = net.only_rcn
    rcn[5].configure(*NOT_THROUGH_3, "set local-preference 200")
    config = {4: [f"bgp rcn cause-limit {cause_limit}"], 5: both("neighbor {7} route-map side in")}
    rcn.start(SIDE_PATH, config=config)
    rcn.wait_for_sessions()
    rcn.originate(1)
    rcn.wait_for_routes({5: [7], 6: [5]})
    rcn.arm_mrai(600)

    with net.rcn[4].frozen():
        rcn[1].bgp("neighbor {2} shutdown")
        rcn.wait_for_routes({5: [4]})
    eventually(net.rcn[6].as_paths, ["65005 65004 65002 65003 65001"])
