"""10.3 and 10.7 routers in one network. It needs both builds, so only tools/newest-frr runs it."""

from dataclasses import replace

import networkx as nx
import pytest
from rcn_lab.base.numbering import asn
from rcn_lab.base.places import TOP
from rcn_lab.graphs.topology import bclique, clique
from rcn_lab.net.daemon import STOCK
from rcn_lab.net.experiment import converge, fail_link_to, measure, withdraw
from rcn_lab.net.network import Network
from support.noticing import NOTICES
from support.world import eventually


@pytest.fixture(params=[0, 1], ids=["10.3 originates", "10.7 originates"])
def mixed(request, rcn):
    """Makes a network in which the releases alternate."""
    older = replace(rcn, command=(str(TOP / "build/frr/sbin/bgpd"), *rcn.command[1:]))

    def start(graph, *config):
        lines = ["coalesce-time 0", *config * rcn.rcn]
        network = Network(graph, lambda n: (older, rcn)[(n + request.param) % 2], lambda _: lines)
        request.addfinalizer(network.close)
        releases = {network.routers[n].vty.run("show version").split()[1][:4] for n in (0, 1)}
        assert releases == {"10.3", "10.7"}
        return network

    return start


def test_a_withdrawal_explores_no_dead_path(mixed):
    network = mixed(clique(6))
    converge(network, mrai=0)
    outcome = measure(network, withdraw)
    assert (outcome.updates, outcome.announcements) == (30, 0)
    assert not any(outcome.routes.values())


def test_a_failover_passes_mrai_and_ends_in_the_routes_of_stock(mixed):
    with Network(bclique(4), lambda _: STOCK) as stock:
        converge(stock, mrai=0)
        expected = measure(stock, fail_link_to(4)).routes
    network = mixed(bclique(4))
    converge(network, mrai=0)
    # converge() would wait for the timers that this starts.
    for router in network.routers:
        network.configure(router, "neighbor {neighbor} advertisement-interval 600")
    network.fail_link(0, 4)
    eventually(network.routes, expected)


def test_each_release_takes_the_notices_of_the_other(mixed):
    """Each router has neighbours of the other release only."""
    network = mixed(nx.cycle_graph(6), NOTICES)
    converge(network, mrai=0)
    network.fail_link(0, 1)

    def link_notices(router):
        known = network.routers[router].vty.json("show bgp rcn notices")["notices"]
        return {each["originator"]["asn"] for each in known if each["notice"] == "link"}

    for router in range(2, 6):
        eventually(lambda: asn(1) in link_notices(router), True)
