"""Routes with nowhere else to go have no next-hop object, so that a notice need not wait."""

import json
from contextlib import ExitStack

import pytest
from rcn_lab.bgp.rcn_wire import WITH_NOTICES
from rcn_lab.ordinary.listening import NOTICES
from support.rerouting import Edge
from support.router import stopped
from support.star import prefixes
from support.world import eventually

SIZE = 300
TABLE = prefixes(SIZE)


def bare(network):
    routes = json.loads(network.kernel.ip("route show proto bgp"))
    return sum("nhid" not in route for route in routes)


@pytest.fixture
def lone(star):
    """Neighbour 1 has the only paths."""
    network = star(NOTICES, "no bgp fast-external-failover", kind=Edge)
    network.kernel.skip_dead_links()
    first = network.peer(1, WITH_NOTICES)
    first.announce(TABLE)
    eventually(lambda: bare(network), SIZE)
    network.at_rest()
    return network, first


def test_a_lost_carrier_deletes_none_and_the_covering_route_takes_over(lone):
    network, first = lone
    network.kernel.ip(f"route add 100.0.0.0/8 via {network.address_of(2, 0)}")

    def way_out():
        return json.loads(network.kernel.ip(f"route get {TABLE[0]}"))[0]["dev"]

    assert way_out() == "to1"
    with stopped(network.daemon.process.pid):
        network.namespaces[1].set_link("to0", False)
        eventually(way_out, "to2")
        assert bare(network) == SIZE
    network.expect({})
    network.at_rest()


def test_they_follow_the_sysctl(lone):
    network, _ = lone
    for is_on, expected in (False, (0, SIZE)), (True, (SIZE, 0)):
        network.kernel.skip_dead_links(is_on)
        eventually(lambda: (bare(network), network.state()["slowToWarn"]), expected)
        network.at_rest()
        assert network.forwarding() == {(1,): SIZE}


def test_a_backup_brings_an_object_and_takes_it_away_again(lone):
    network, first = lone
    network.peer(2, WITH_NOTICES).announce(TABLE, [7, 8])
    eventually(lambda: (bare(network), network.state()["protected"]), (0, SIZE))
    first.close()
    eventually(lambda: (bare(network), network.forwarding()), (SIZE, {(2,): SIZE}))
    assert network.state()["reroutes"][-1]["prefixes"] == SIZE
    network.at_rest()


def test_a_router_that_warns_nobody_keeps_its_objects(lone):
    network, _ = lone
    network.configure(0, f"no {NOTICES}")
    network.peer(2).announce(prefixes(1, SIZE))
    eventually(lambda: (2,) in network.forwarding(), True)
    network.at_rest()
    assert (bare(network), network.state()["slowToWarn"]) == (0, 0)


@pytest.mark.parametrize("what", ["link", "address"])
def test_those_that_the_kernel_drops_in_silence_come_back(lone, what):
    network, _ = lone
    address = f"{network.address_of(0, 1)}/30 dev to1"
    undone = {
        "link": ["link set to1 down", "link set to1 up"],
        "address": [f"address del {address}", f"address add {address}"],
    }
    with ExitStack() as daemons:
        for each in network.daemon.processes():
            daemons.enter_context(stopped(each.pid))
        network.kernel.ip(*undone[what])
        assert network.forwarding() == {}
    network.expect({(1,): SIZE})
    network.at_rest()


def test_they_follow_a_next_hop_that_comes_to_resolve_elsewhere(lone):
    network, _ = lone
    network.configure(0, "bgp disable-ebgp-connected-route-check")
    network.kernel.ip(f"route add {network.address_of(1, 0)} via {network.address_of(2, 0)}")
    network.expect({(2,): SIZE})
    network.at_rest()
