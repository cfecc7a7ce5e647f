"""Each of the six messages at work, between real daemons."""

from collections import Counter

import networkx as nx
import pytest
from rcn_lab.base.numbering import address, asn
from rcn_lab.bgp import rcn_wire
from rcn_lab.net.experiment import converge, measure, withdraw
from rcn_lab.net.network import Network
from support.noticing import NOTICES, Noticing, own_prefix
from support.router import PREFIX
from support.star import prefixes
from support.world import eventually

SINGLY, MULTIPLY = "singly-connected-router", "multiply-connected-router"
# Router 3 has the route through 2, and a longer one through 5. With router 2 frozen no UPDATE
# can reach it, since router 4 passes on notices but no routes.
BYPASS = "0-1 1-2 2-3 1-4 4-3 3-5"
AT_ONCE = "bgp route-map delay-timer 0"
NO_TRANSIT = ["neighbor {neighbor} route-map nothing out", AT_ONCE, "route-map nothing deny 1"]
LONGER = ["neighbor {neighbor} route-map longer out", AT_ONCE, "route-map longer permit 1"]
LONGER += ["set as-path prepend 7 7 7 7"]
ANYCAST = [f"network {PREFIX}", *LONGER]
PATIENT = ["bgp rcn notices probe-timeout 60000"]


@pytest.mark.parametrize("stock", [(), (0,)], ids=["to an RCN router", "to a stock router"])
def test_a_link_notice_overtakes_the_updates(rcn, stock):
    """Router 2 passes on no UPDATE, since watch-only leaves its MRAI in force."""
    deaf = ["neighbor {3} route-map nothing in", AT_ONCE, "route-map nothing deny 1"]
    # Or its own prefix would cross the link the other way, and router 0 would send a notice too.
    mute = "neighbor {1} route-map nothing out"
    config = {2: ["bgp rcn watch-only", mute, *deaf], 5: LONGER}
    with Noticing(rcn, "0-1 1-2 2-3 3-5 0-5 3-6", config, stock=stock) as network:
        assert network.via(3) == 2
        network.configure(2, "neighbor {3} advertisement-interval 600")
        network.originate(2, [own_prefix(2)])
        eventually(network.routers[2].holds_routes_back, True)
        network.fail_link(0, 1)
        eventually(lambda: network.via(3), 5)
        shown = network.routers[3].vty.run(f"show bgp ipv4 unicast {PREFIX}")
        assert f"root cause {address(1)} (AS 65001), link notice heard from" in shown
        eventually(lambda: network.counters(3)["noticesAbsorbed"], 1)
        assert not network.known(6)

        network.configure(2, "no bgp rcn watch-only")
        network.repair_link(0, 1)
        eventually(lambda: (network.via(3), network.marks()), (2, 0))
        assert network.known(3) == {("link", 0)}


def test_a_backup_that_has_gone_is_forgotten_behind_a_triangle(rcn):
    """Routers 2 and 3 are each other's backup, and both have heard of router 1's, through 5."""
    with Noticing(rcn, "0-1 0-5 1-5 1-2 1-3 2-3 2-4") as network:

        def is_first_link_bypassed():
            (path,) = network.paths(4)
            return path["rcn"]["stamps"][-1].get("linkBypassed", False)

        eventually(is_first_link_bypassed, True)
        network.fail_link(1, 5)
        eventually(is_first_link_bypassed, False)


def test_a_notice_does_not_move_what_its_sender_can_repair(rcn):
    """Router 1 has a backup for router 4's prefix alone, and router 3 a worse one of its own."""
    config = {4: [f"network {own_prefix(4)}"], 5: LONGER, 3: ["neighbor {2} weight 9"]}
    config[1] = ["neighbor {0} weight 9", "neighbor {4} route-map own in", AT_ONCE]
    config[1] += ["bgp as-path access-list own permit ^65004$", "route-map own permit 1"]
    config[1] += ["match as-path own"]
    with Noticing(rcn, "0-1 0-4 1-4 1-2 2-3 3-5 4-5", config) as network:
        network.fail_link(0, 1)
        eventually(lambda: (network.via(3), network.known(3)), (5, {("link", 0)}))
        network.wait_until_quiet(network.capture())
        steps = network.routers[3].vty.json(f"show bgp rcn explain {own_prefix(4)}")["steps"]
        after = steps[[step["kind"] for step in steps].index("cause") :]
        assert "displaced" not in [step["kind"] for step in after]
        assert "link" not in [step["cause"]["kind"] for step in steps if "cause" in step]


def test_a_singly_connected_router_is_announced_at_once_and_usable_after_a_restart(rcn):
    with Noticing(rcn, BYPASS, {1: PATIENT, 4: NO_TRANSIT, 5: ANYCAST}) as network:
        assert network.special(1, 0)["connected"] == "singly"
        with network.frozen(2):
            network.kill([0])
            eventually(lambda: (network.via(3), network.known(3)), (5, {(SINGLY, 0)}))
        assert network.counters(1)["failChecksSent"] == 0

        network.routers[0].start()
        eventually(lambda: (network.via(3), network.marks()), (2, 0))
        eventually(lambda: network.known(3), set())


def test_a_network_notice_is_a_cause_for_its_prefixes_alone(rcn):
    config = {0: [f"network {own_prefix(0)}"], 4: NO_TRANSIT, 5: ANYCAST}
    with Noticing(rcn, BYPASS, config) as network, network.frozen(2):
        withdraw(network)
        eventually(lambda: (network.via(3), network.known(3)), (5, {("network", 0)}))
        assert network.routers[3].vty.json("show bgp rcn statistics")["obsoletePaths"] == 1


RINGS = {"triangle": 3, "quadrilateral": 4, "longer path": 6}


# So that router 1 alone notices when router 0 hangs.
IMPATIENT = f"neighbor {address(0)} timers 1 3"


def ring(rcn, size, more=(), at_router_1=()):
    """Router 1 is next to the origin. Each has a prefix, so that every link is on some trail."""
    sessions = " ".join(f"{n}-{(n + 1) % size}" for n in range(size))
    config = {n: [f"network {own_prefix(n)}", *more] for n in range(size)}
    config[1] += at_router_1
    return Noticing(rcn, sessions, config)


@pytest.mark.parametrize("shape", RINGS)
def test_a_probe_finds_that_only_the_link_is_dead(rcn, shape):
    size = RINGS[shape]
    with ring(rcn, size, PATIENT) as network:
        special = network.special(1, 0)
        assert special["connected"] == "multiply"
        assert [each["asn"] for each in special["triangles"]] == [asn(2)] * (size == 3)
        assert [(each["asn"], each["opposite"]["asn"]) for each in special["quadrilaterals"]] == [
            (asn(2), asn(3))
        ] * (size == 4)

        network.fail_link(0, 1)
        eventually(lambda: network.counters(1)["routersFoundAlive"], 1)
        assert network.counters(0)["routerOksSent"] == 1
        assert not any((MULTIPLY, 0) in network.known(router) for router in range(size))


@pytest.mark.parametrize("shape", RINGS)
def test_an_unanswered_probe_finds_that_the_router_is_dead(rcn, shape):
    """It hangs, and only router 1 notices. When it wakes, it hears of its death."""
    last = RINGS[shape] - 1
    with ring(rcn, last + 1, ["bgp rcn notices probe-timeout 300"], [IMPATIENT]) as network:
        with network.frozen(0):
            eventually(lambda: network.known(last), {(MULTIPLY, 0)})
            network.fail_link(1, 0)
            assert network.counters(1)["routersFoundDead"] == 1
            eventually(lambda: [path["rcn"]["obsolete"] for path in network.paths(last)], [True])
            assert network.via(last) == 0
        eventually(lambda: network.counters(0)["falseNoticesAboutUs"], 1)
        eventually(lambda: (network.via(1), network.marks()), (2, 0))


def test_a_router_notice_moves_a_neighbor_that_has_not_noticed(rcn):
    config = {1: ["bgp rcn notices probe-timeout 300", IMPATIENT], 3: ANYCAST}
    with Noticing(rcn, "0-1 0-2 1-2 2-3", config) as network, network.frozen(0):
        eventually(lambda: network.via(2), 3)


def test_a_router_notice_covers_stamps_that_came_only_on_looped_routes(rcn):
    """Router 1's clock moves with PREFIX, which router 0 gets back and discards."""
    config = {0: ["bgp rcn notices probe-timeout 300", "neighbor {1} timers 1 3"]}
    config[1] = [f"network {own_prefix(1)}"]
    with Noticing(rcn, "0-1 0-2 1-3 2-3", config) as network:
        network.routers[1].vty.run("clear bgp rcn marks")
        for change in network.withdraw, network.originate:
            change(0, [PREFIX])
            network.settle()
        assert network.via(3) == 1
        with network.frozen(1):
            eventually(lambda: network.via(3), 2)


def test_a_router_that_all_neighbors_have_lost_is_dead_without_a_time_out(rcn):
    with ring(rcn, 3, PATIENT) as network:
        network.originate(0, prefixes(300))
        network.settle()
        network.kill([0])
        eventually(lambda: (MULTIPLY, 0) in network.known(1), True, seconds=30)


def test_with_few_routes_a_death_that_all_notice_costs_no_probe(rcn):
    with Noticing(rcn, "0-1 0-2 0-3 1-2 1-3 2-3") as network:
        network.kill([0])
        network.settle()
        assert [network.via(router) for router in (1, 2, 3)] == [None] * 3
        assert [network.counters(router)["failChecksSent"] for router in (1, 2, 3)] == [0] * 3


def test_a_death_floods_once_a_link_and_stops_at_routers_without_notices(rcn):
    sessions = "0-1 1-2 1-3 2-3 1-4 2-4 3-4 4-5 5-6"
    with Noticing(rcn, sessions, plain=[5]) as network:
        capture = network.capture()
        network.kill([0])
        eventually(lambda: network.via(6), None)
        network.wait_until_quiet(capture)

        notices = [each for each in capture.messages() if rcn_wire.is_notice(each.kind, each.body)]
        flooded = Counter((n.sender, n.receiver, *rcn_wire.decode_notice(n.body)) for n in notices)
        assert set(flooded.values()) == {1}
        assert not {address(5), address(6)} & {each.receiver for each in notices}
        assert (SINGLY, 0) in network.known(4) and network.marks() == 0


GRAPHS = [nx.complete_graph(10), *(nx.barabasi_albert_graph(12, 3, seed=n) for n in (1, 2))]


@pytest.mark.parametrize("graph, notices", zip([*GRAPHS, GRAPHS[0]], [False, False, True, True]))
def test_a_withdrawal_costs_no_more_than_the_route_change_origin_bound(rcn, graph, notices):
    config = ["coalesce-time 0", "neighbor {neighbor} sender-as-path-loop-detection"]
    config += [NOTICES] * (notices and rcn.rcn)
    with Network(graph, lambda _: rcn, lambda _: config) as network:
        converge(network, mrai=0)
        outcome = measure(network, withdraw)
    assert not any(outcome.routes.values())
    assert len(graph) - 1 <= outcome.updates <= 2 * len(graph.edges) - len(graph) + 1
    print(outcome.updates, "UPDATEs; the bound is", 2 * len(graph.edges) - len(graph) + 1)
