"""Policy and the other ways in which a route comes and goes."""

import pytest
from support.router import PREFIX, address, both
from support.world import KITE, NOWHERE, VIA_2, VIA_3, eventually

ROUTERS = 5
OTHER = "198.51.100.0/24"


def converged(net, config):
    net.start(KITE, config=config)
    net.wait_for_sessions()
    net.originate(1)
    net.agree(VIA_2)


@pytest.mark.parametrize(
    "router, lines",
    [
        (4, ["neighbor {2} route-map edited in"]),
        (4, ["neighbor {2} route-map edited in", "neighbor {2} soft-reconfiguration inbound"]),
        (2, ["neighbor {4} route-map edited out"]),
    ],
    ids=["in by route refresh", "in by soft reconfiguration", "out"],
)
def test_route_map_changes_while_running(net, router, lines):
    net[router].configure("route-map edited permit 10")
    converged(net, {router: both(*lines)})
    for change, routes in [
        (["route-map edited permit 10", "set as-path prepend last-as 3"], VIA_3),
        (["route-map edited deny 5"], VIA_3),
        (["route-map edited permit 10", "no set as-path prepend"], VIA_3),
        (["no route-map edited deny 5"], VIA_2),
    ]:
        net[router].configure(*change)
        net.agree(routes)
    assert 2 not in net.heard(3)  # policy toward one neighbour is no failure
    net.withdraw(1)
    net.agree(NOWHERE)
    assert 1 in net.heard(5)


def test_replays_go_no_further_than_the_neighbor(net):
    converged(net, {})
    net[1].bgp(f"network {OTHER}")
    net.agree(VIA_2, [OTHER])
    net[1].bgp(f"no network {OTHER}")  # moves the origin's clock
    net.agree(NOWHERE, [OTHER])
    capture = net.rcn[4].capture()

    def origin_stamp():
        return net.rcn[2].paths()[0]["rcn"]["stamps"][-1]["tick"]

    before = origin_stamp()
    net.rcn[2].vty.run(f"clear bgp {address(1, 2)} soft in")
    eventually(lambda: origin_stamp() > before, True)
    net.agree(VIA_2)
    assert capture.updates() == []

    net.withdraw(1)
    net.agree(NOWHERE)
    assert not [seen for seen in capture.updates() if seen.update.announced]


@pytest.mark.parametrize("options", ["as-set", "summary-only"])
def test_an_aggregate_starts_a_trail_of_its_own(net, options):
    aggregate = "192.0.0.0/16"
    net.start(KITE, config={4: [f"aggregate-address {aggregate} {options}"]})
    net.wait_for_sessions()
    net.originate(1)
    net[3].bgp("network 192.0.3.0/24")
    net.agree({5: [4]}, [aggregate])
    assert [s["asn"] for s in net.rcn[5].paths(aggregate)[0]["rcn"]["stamps"]] == [65004]

    net.withdraw(1)
    net.agree(NOWHERE)
    net.agree({5: [4]}, [aggregate])
    net[3].bgp("no network 192.0.3.0/24")
    net.agree(NOWHERE, [aggregate])


def test_default_originate(net):
    net.start(KITE, config={1: [f"neighbor {{{n}}} default-originate" for n in (2, 3)]})
    net.wait_for_sessions()
    net.agree(VIA_2, ["default"])
    net[1].bgp("no neighbor {2} default-originate")
    net.agree({2: [3], **VIA_3}, ["default"])
    assert net.rcn[5].statistics()["causesLearned"] > 0

    net[4].bgp("neighbor {5} default-originate")
    net[1].bgp("no neighbor {3} default-originate")
    net.agree({4: [], 5: [4]}, ["default"])


def test_redistribution(net):
    net.start(KITE, config={1: ["redistribute kernel"]})
    net.wait_for_sessions()
    for action, routes in [("add", VIA_2), ("del", NOWHERE)] * 2:
        net[1].ip(f"route {action} blackhole {PREFIX}")
        net.agree(routes, [PREFIX])
    assert net.heard(5) == {1}


def test_a_next_hop_goes_away(net):
    net[4].ip(f"route add 172.16.0.1 via {address(2, 4)}")
    net[4].configure("route-map recursive permit 1", "set ip next-hop 172.16.0.1")
    converged(
        net, {4: ["neighbor {2} disable-connected-check", "neighbor {2} route-map recursive in"]}
    )

    net[4].ip("route del 172.16.0.1")
    net.agree(VIA_3, [PREFIX])
    net.link_down(3, 4)
    net.agree({4: [], 5: []}, [PREFIX])
    assert net.heard(5) == {4}


def test_bfd_finds_a_silent_link(net):
    converged(net, {1: ["neighbor {2} bfd 3 1000 1000"], 2: ["neighbor {1} bfd 3 1000 1000"]})
    for world in net.worlds:
        eventually(lambda: world[2].neighbor(1)["peerBfdInfo"]["status"], "Up")
    net[1].silence("to2")
    net.agree({2: [3], **VIA_3})
    assert net.heard(5) == {2}


def test_dampening_counts_flaps_and_not_refreshes(net):
    net.start("1-2 2-3 3-4 4-5", config={3: ["bgp dampening 45 750 2500 180"]})
    net.wait_for_sessions()
    for _ in range(3):
        net.originate(1)
        net.agree({5: [4]})
        net.withdraw(1)
        net.agree({5: []})
    net.originate(1)
    net.agree({2: [1], 3: [], 5: []}, [PREFIX])
    assert net.heard(5) == {1}

    def flaps(world):
        return world[3].paths()[0]["dampeningFlapCount"]

    refreshes = net.rcn[2].statistics()["refreshes"]
    net[2].bgp("no neighbor {1} rcn")  # changes the trail, and nothing else
    eventually(lambda: net.rcn[2].statistics()["refreshes"] > refreshes, True)
    net.agree({3: []}, [PREFIX])
    assert flaps(net.rcn) == flaps(net.stock)


def test_suppress_fib_pending(net):
    net.start(KITE, config=dict.fromkeys(range(2, 6), ["bgp suppress-fib-pending"]))
    net.exercise((1, 2), VIA_2, VIA_3)
