"""What the benchmarks measure, as far as it can be counted."""

import ctypes
import os
import socket
from pathlib import Path

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.benchmarks import convergence, tables
from rcn_lab.benchmarks.chain import FIRST_UPSTREAM, Chain
from rcn_lab.bgp import rcn_wire
from rcn_lab.graphs.topology import bclique, clos, power_law
from rcn_lab.net.daemon import STOCK
from rcn_lab.net.experiment import converge, fail_link_to, measure, withdraw
from rcn_lab.net.network import Network
from rcn_lab.net.scripted import ScriptedPeer
from support.router import PREFIX
from support.world import eventually

PIDFD_GETFD = 438


@pytest.mark.parametrize("graph", [clos(8, 3), power_law(14, seed=1)], ids=["Clos", "power law"])
def test_a_withdrawal_costs_one_update_for_each_directed_link(rcn, graph):
    with Network(graph, lambda _: rcn, lambda _: ["coalesce-time 0"]) as network:
        converge(network, mrai=0)
        outcome = measure(network, withdraw)
    assert not any(outcome.routes.values())
    assert (outcome.updates, outcome.announcements) == (2 * len(graph.edges), 0)


def test_200_neighbors_in_a_peer_group_stay_in_one_update_group(star):
    members = range(2, 202)
    lines = ["neighbor all peer-group", "neighbor all remote-as external", "neighbor all rcn"]
    for member in members:
        lines += [f"no neighbor {address(member)}", f"neighbor {address(member)} peer-group all"]
    network = star(*lines, "neighbor all disable-connected-check", neighbors=201)
    source = network.peer(1)
    peers = [ScriptedPeer(network, member, 0, rcn_wire.CAPABILITY) for member in members]

    def subgroups_of_each_group():
        groups = network.vty.json("show bgp ipv4 unicast update-groups")["default"].values()
        sizes = ([len(subgroup["peers"]) for subgroup in group["subGroup"]] for group in groups)
        return sorted(sizes)

    def last_attributes():
        return {str(rcn_wire.decode(peer.updates()[-1])[1:]) for peer in peers}

    source.announce([PREFIX], [65009], rcn_wire.attribute([(1, 5), (9, 5)]))
    eventually(lambda: all(PREFIX in peer.table() for peer in peers), True)
    eventually(subgroups_of_each_group, [[1], [200]])
    source.withdraw([PREFIX], rcn_wire.attribute(causes=[(9, 6)]))
    eventually(lambda: any(PREFIX in peer.table() for peer in peers), False)
    assert last_attributes() == {"([(9, 6)],)"}
    assert subgroups_of_each_group() == [[1], [200]]


def test_a_table_packs_as_well_as_stock_s_after_churn_has_moved_the_clocks(rcn):
    upstreams = tables.synthetic(3000, FIRST_UPSTREAM)

    def updates_of_a_reload(flavour):
        with Chain(flavour, upstreams) as chain:
            chain.load()
            chain.churn(rounds=6)
            if flavour.has_module:
                assert chain.routers[0].vty.json("show bgp rcn statistics")["causesOriginated"]
                for daemon in chain.routers.values():
                    daemon.vty.run("clear bgp rcn marks")  # as the hold time would
            chain.restart_last_router()
            return chain.reload().updates

    ours, stock = map(updates_of_a_reload, (rcn, STOCK))
    assert 2 * len(upstreams[0].routes) <= ours <= 1.05 * stock


def sends_without_delay(network):
    """The neighbours whose socket in bgpd has Nagle's algorithm off."""
    pid, found = network.daemon.process.pid, set()
    process = os.pidfd_open(pid)
    for link in Path(f"/proc/{pid}/fd").iterdir():
        if os.readlink(link).startswith("socket:"):
            copy = ctypes.CDLL(None).syscall(PIDFD_GETFD, process, int(link.name), 0)
            with socket.socket(fileno=copy) as each:
                is_tcp = each.proto == socket.IPPROTO_TCP
                if is_tcp and each.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY):
                    found.add(each.getpeername()[0])
    os.close(process)
    return found


def test_only_sessions_that_act_on_rcn_skip_nagle_s_delay(star):
    network = star()
    source, plain = network.peer(1), network.peer(2, b"")
    network.flush(source, plain)
    assert sends_without_delay(network) == {address(1)}

    network.daemon.configure("bgp rcn watch-only")
    network.flush(plain, source)
    assert sends_without_delay(network) == set()


@pytest.mark.parametrize("rival", ["BIRD", "GoBGP"])
def test_the_other_daemons_are_set_up_to_choose_as_frr_does(rival):
    scenario = convergence.Scenario(bclique(2), fail_link_to(2))
    outcome = convergence.run(scenario, rival)
    paths = ["", "65000", "65003 65001 65000", "65001 65000"]
    assert outcome.routes == {router: {PREFIX: [f"{path}*"]} for router, path in enumerate(paths)}
