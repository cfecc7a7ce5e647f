"""Where a careless assertion would black-hole traffic. Router 4 asserts; 5 is its customer."""

import pytest
from support.router import PREFIX, both
from support.world import NOWHERE, eventually

ROUTERS = 6
ASSERTING = ["bgp rcn assertions", "bgp rcn assertions hold-time 2"]
DECLARED = "neighbor {2} failure-withdrawals"
TRIANGLE = "1-2 2-3 2-4 3-4 4-5"
TWO_SITES = {6: 65002}
DIRECT, AROUND = {4: [2], 5: [4]}, {4: [3], 5: [4]}


def prepending(*asns):
    lines = ["route-map longer permit 1", f"set as-path prepend {' '.join(map(str, asns))}"]
    return [*lines, "set weight 100", "exit", "router bgp"]


def start(net, sessions, *settings, asn=None, config=None):
    config = dict(config or {})
    config[4] = [*ASSERTING, *settings, *config.get(4, [])]
    net.start(sessions, asn, config, with_rcn=False)
    net.wait_for_sessions()


def survives(net, change, after=AROUND, prefixes=(PREFIX,)):
    """Returns the number of false alarms."""
    net.agree(DIRECT, prefixes)
    eventually(lambda: len(net.rcn[4].paths()), 2)
    eventually(lambda: net.rcn[4].assertions()["statements"], 0)
    before = net.rcn[4].assertions()
    kernel_changes = net.rcn[4].watch_kernel()
    change()
    net.agree(after, prefixes)
    assert not [line for line in kernel_changes() if line.startswith("Deleted")]
    assert before["mode"] == "on"
    return net.rcn[4].assertions()["marksExpired"] - before["marksExpired"]


def test_the_papers_failure_withdrawal(net):
    """Its Figures 3 and 4. Router 2 stands still, so only the assertion can tell router 5."""
    settings = "neighbor {1} failure-withdrawals", "bgp rcn assertions hold-time 3600"
    start(net, "1-2 1-4 2-3 2-4 3-4 4-5", *settings, asn={1: 2129, 2: 5696, 3: 1, 4: 2117})
    net.originate(1)
    net.agree({4: [1], 5: [4]})
    with net.rcn[2].frozen(), net.stock[2].frozen():
        net.withdraw(1)
        eventually(net.stock[5].as_paths, ["2117 5696 2129"])
        net.only_rcn.wait_for_routes({4: [2], 5: []})
        assert [path["rcn"]["conflictsWith"] for path in net.rcn[4].paths()] == [["10.1.4.1"]] * 2
    net.agree(NOWHERE)
    assert net.rcn[4].assertions()["marksExpired"] == 0


def test_a_neighbour_prepends_differently_to_different_peers(net):
    start(net, TRIANGLE)
    net.originate(1)
    lines = *prepending(65002, 65002, 65002), "neighbor {4} route-map longer out"
    assert survives(net, lambda: net[2].configure(*lines)) == 0


@pytest.mark.parametrize("declared", [False, True], ids=["undeclared", "wrongly declared"])
def test_a_neighbour_filters_the_prefix_toward_us_alone(net, declared):
    start(net, TRIANGLE, *[DECLARED] * declared)
    net.originate(1)
    lines = "route-map nothing deny 1", "router bgp", "neighbor {4} route-map nothing out"
    assert survives(net, lambda: net[2].configure(*lines)) == declared


def test_an_as_has_two_exits_that_choose_differently(net):
    start(net, "1-2 1-6 2-6 2-4 6-3 3-4 4-5", asn=TWO_SITES)
    net.originate(1)
    lines = *prepending(64900, 64901), "neighbor {1} route-map longer in"
    assert survives(net, lambda: net[2].configure(*lines)) == 1


def test_an_as_is_partitioned(net):
    start(net, "1-6 2-6 2-4 6-3 3-4 4-5", DECLARED, asn=TWO_SITES)
    net.originate(1)
    assert survives(net, lambda: net.link_down(2, 6)) == 2  # one for each family


def test_one_site_of_an_as_drains_an_anycast_prefix(net):
    start(net, "2-4 6-3 3-4 4-5", DECLARED, asn=TWO_SITES)
    net.originate(2)
    net.originate(6)
    assert survives(net, lambda: net[2].bgp(f"no network {PREFIX}")) == 1


def test_an_as_set(net):
    """Router 3 goes on passing the old aggregate."""
    aggregating = [f"aggregate-address {PREFIX} as-set summary-only"]
    start(net, f"{TRIANGLE} 6-2", config={1: ["network 192.0.2.0/25"], 2: aggregating})

    def add_to_the_set():
        with net.rcn[3].frozen():
            net[6].bgp("network 192.0.2.128/25")
            eventually(net.rcn[5].as_paths, ["65004 65002 {65001,65006}"])
            assert net.rcn[4].assertions()["infeasiblePaths"] == 0

    assert survives(net, add_to_the_set, DIRECT) == 0


def test_a_transparent_route_server(net):
    """Its paths start with a client's AS, for which it does not speak."""
    client = [
        *("route-map server permit 1", "set ip next-hop peer-address", "exit", "router bgp"),
        *("no neighbor {2} enforce-first-as", "neighbor {2} route-map server in"),
    ]
    server = both(*(f"neighbor {{{n}}} route-server-client" for n in (1, 4)))
    start(net, "1-2 1-3 2-4 3-4 4-5", DECLARED, config={1: client, 2: server, 4: client})
    net[1].bgp(f"network {PREFIX}")
    lines = *prepending(64900, 64901), "neighbor {2} route-map longer out"
    assert survives(net, lambda: net[1].configure(*lines)) == 0
