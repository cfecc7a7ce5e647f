"""What RCN is for, seen in kernel routes and on the wire."""

from support.router import PREFIX, PREFIX6, address
from support.world import clique, eventually

ROUTERS = 6
# Figure 1 of the paper, whose nodes 0 to 5 are routers 1 to 6.
FIGURE_1 = "1-2 1-3 2-3 3-4 3-5 4-6 5-6"


def test_withdrawal_explores_no_dead_path(net):
    others = range(2, 7)
    net.start(clique(6))
    net.wait_for_sessions()
    net.originate(1)
    net.agree(dict.fromkeys(others, [1]))
    captures = [router.capture() for router in net.rcn.values()]

    net.withdraw(1)
    net.agree(dict.fromkeys(others, []))

    updates = [seen.update for capture in captures for seen in capture.updates()]
    assert sum(update.withdrawn == [PREFIX] for update in updates) == 30
    assert len(updates) == 2 * 30  # the other half are IPv6's


def test_figure_1_never_forwards_on_the_obsolete_path(net):
    net.start(FIGURE_1)
    net.wait_for_sessions()
    net.originate(1)
    net.agree({3: [1], 6: [4]})
    changes = net.rcn[6].watch_kernel()

    with net.rcn[5].frozen(), net.stock[5].frozen():
        net.link_down(1, 3)
        eventually(lambda: net.stock[6].kernel_routes()[PREFIX], ["to5"])
        eventually(net.rcn[6].as_paths, ["65004 65003 65002 65001", "65005 65003 65001"])
        stale = next(path for path in net.rcn[6].paths() if "bestpath" not in path)
        assert stale["aspath"]["string"] == "65005 65003 65001"
        assert stale["rcn"]["obsolete"] and stale["rcn"]["cause"]["routerId"] == "10.255.0.3"
        shown = net.rcn[6].vty.run(f"show bgp ipv4 unicast {PREFIX}")
        assert f"obsolete, root cause 10.255.0.3 (AS 65003), heard from {address(4, 6)}" in shown
        eventually(lambda: "obsolete" in net.rcn[6].vty.run(f"show bgp ipv6 {PREFIX6}"), True)

    net.agree({3: [2], 6: [4]})
    assert not [change for change in changes() if "to5" in change]


def test_failover_does_not_wait_for_running_mrai_timers(net):
    """A B-clique of 3. Without RCN, nothing would move for ten minutes."""
    rcn = net.only_rcn
    rcn.start("1-2 2-3 3-6 1-4 4-5 4-6 5-6")
    rcn.wait_for_sessions()
    rcn.originate(1)
    rcn.wait_for_routes({4: [1], 5: [4], 6: [4]})
    rcn.arm_mrai(600)

    net.link_down(1, 4)
    rcn.wait_for_routes({4: [6], 5: [6], 6: [3]})

    rcn.withdraw(1)
    rcn.wait_for_routes(dict.fromkeys(range(2, 7), []))


def test_one_origin_withdraws_an_anycast_prefix(net):
    net.start("1-2 2-3 3-4 4-5 2-4 3-6 4-6")
    net.wait_for_sessions()
    net.originate(1)
    net.originate(5)
    net.agree({2: [1], 3: [2], 4: [5], 6: [4]})
    changes = [net.rcn[number].watch_kernel() for number in (4, 6)]

    net.withdraw(1)
    net.agree({1: [2], 2: [4], 3: [4], 4: [5], 6: [4]})
    assert [each() for each in changes] == [[], []]
    assert net.heard(4) == {1}
