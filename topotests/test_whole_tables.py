"""Many prefixes that share one cause."""

import json
import re
from collections import Counter
from pathlib import Path

import pytest
from rcn_lab.bgp import rcn_wire
from support.router import stopped
from support.star import WiredStar, prefixes
from support.world import eventually

TABLE, PATHS = prefixes(750), 10


def table_nodes(network):
    return network.daemon.summary().get("ribCount", 0)


def with_table(network):
    source, listener = network.peer(1), network.peer(3)
    source.announce(TABLE, [], rcn_wire.attribute([(1, 5), (9, 5)]))
    eventually(lambda: len(listener.table()), len(TABLE))
    return source, listener


def test_their_failover_is_brought_forward_once_and_fills_its_updates(star):
    network = star()
    source, listener = with_table(network)
    backup = network.peer(2)
    for first in range(PATHS):
        backup.announce(TABLE[first::PATHS], [100, 101 + first])
    network.flush(backup, listener)
    # Until then, a cause might be an old one that came with the session's table.
    eventually(lambda: network.neighbor(1)["bgpTimerUpMsec"] >= 2000, True)
    before = len(listener.updates())

    source.withdraw(TABLE, rcn_wire.attribute(causes=[(9, 6)]))
    eventually(lambda: sum(len(each.announced) for each in listener.updates()[before:]), len(TABLE))
    assert len(listener.updates()) - before == PATHS
    assert network.statistics()["fastSelections"] == 1


def test_lost_prefixes_leave_the_table_after_the_neighbors_know(star):
    network = star()
    source, listener = with_table(network)
    source.close()
    eventually(lambda: len(listener.table()), 0)
    eventually(lambda: table_nodes(network), 0)


def test_the_instance_can_be_deleted_before_they_have(star):
    network = star()
    source, listener = with_table(network)
    source.close()
    eventually(lambda: len(listener.table()), 0)
    network.vty.configure("no router bgp")
    eventually(lambda: re.findall(r"BGP node +: +(\d+)", network.vty.run("show memory")), ["0"])
    assert network.daemon.stop(gracefully=True) == 0


def test_routes_that_wait_for_the_kernel_share_updates_though_they_have_a_cause(star):
    network = star("bgp suppress-fib-pending", kind=WiredStar)
    source, listener = network.peer(1), network.peer(3)
    source.announce(TABLE, [], rcn_wire.attribute([(1, 6), (9, 6)], [(9, 6)]))
    eventually(lambda: len(listener.table()), len(TABLE))
    assert len(listener.updates()) < len(TABLE) / 10


def kernel_gateways(network):
    routes = json.loads(network.namespaces[0].ip("route show proto bgp"))
    return Counter(route.get("gateway") for route in routes)


def with_two_tables(network, size):
    source, backup = network.peer(1), network.peer(2)
    for first in range(0, size, 500):
        source.announce(prefixes(500, first))
        backup.announce(prefixes(500, first), [100])
    eventually(lambda: (network.accepted(1), network.accepted(2)), (size, size))
    eventually(lambda: kernel_gateways(network), {source.address: size})
    return source, backup


@pytest.mark.parametrize(
    "config, are_batched",
    [((), True), (("bgp rcn watch-only",), False), (("bgp rcn fast-reroute",), False)],
)
def test_replacements_of_dead_routes_share_writes_to_zebra(star, config, are_batched):
    network, size = star(*config, kind=WiredStar), 2000
    source, backup = with_two_tables(network, size)

    def writes():
        pid = network.daemon.process.pid
        return int(re.search(r"syscw: (\d+)", Path(f"/proc/{pid}/task/{pid}/io").read_text())[1])

    def is_batched(send, gateway):
        before = writes()
        for first in range(0, size, 500):
            send(prefixes(500, first))
        eventually(lambda: kernel_gateways(network), {gateway: size})
        return writes() - before < size / 4

    assert is_batched(source.withdraw, backup.address) == are_batched
    assert not is_batched(source.announce, source.address)


def test_a_zebra_that_stalls_amid_the_batches_gets_every_route(star):
    network, size = star(kind=WiredStar), 60_000  # more than the socket holds
    source, backup = with_two_tables(network, size)
    # bgpd blocks until zebra has answered that.
    eventually(lambda: network.vty.json("show bgp labelpool summary")["reconnects"], 1)
    with stopped(network.daemon.zebra.pid):
        source.close()
        eventually(lambda: network.best(prefixes(1, size - 1)[0]), f"{backup.asn} 100")
    eventually(lambda: kernel_gateways(network), {backup.address: size})
