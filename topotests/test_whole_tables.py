"""Many prefixes that share one cause."""

import re

from rcn_lab.bgp import rcn_wire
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
