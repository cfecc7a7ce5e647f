"""When a session's end is no failure, and what the kernel sees of one that is."""

import glob

from support.world import KITE, NOWHERE, VIA_2, VIA_3, eventually, neighbor_lines, pairs

ROUTERS = 5


def start(net, sessions, more=None):
    config = {n: list(lines) for n, lines in (more or {}).items()}
    for a, b in pairs(sessions):
        for near, far in (a, b), (b, a):
            config.setdefault(near, []).insert(0, f"neighbor {{{far}}} rcn notices")
    net.start(sessions, config=config)
    net.wait_for_sessions()
    net.originate(1)


def notices(net, router):
    return net.rcn[router].vty.json("show bgp rcn notices")


def test_a_link_fails_and_is_usable_as_soon_as_it_is_repaired(net):
    start(net, KITE)
    net.agree(VIA_2)
    net.link_down(1, 2)
    net.agree(VIA_3)
    net.link_up(1, 2)
    net.wait_for_sessions()
    net.agree(VIA_2)
    assert [each["notice"] for each in notices(net, 2)["notices"]] == ["link"]
    assert notices(net, 4)["noticesLearned"] == 0  # since router 2 has a backup


def test_only_the_last_of_two_parallel_sessions_brings_a_notice(net):
    def spare(other):
        name = f"10.0.0.{other}"
        return [*neighbor_lines(name, 65000 + other), f"neighbor {name} rcn notices"]

    start(net, "1-2 2-3", {1: spare(2), 2: spare(1)})
    net.agree({2: ["spare", 1], 3: [2]})
    net.link_down(1, 2)
    net.agree({2: ["spare"], 3: [2]})
    assert notices(net, 2)["notices"] == []
    net.set_link(2, "spare", "down")
    net.agree({2: [], 3: []})
    assert notices(net, 2)["singlyConnectedNotices"] == 1


def test_no_notice_while_graceful_restart_holds_the_routes(net):
    start(net, "1-2 2-3 3-4", dict.fromkeys((1, 2), ["bgp graceful-restart"]))
    net.reset_sessions()
    net.agree({2: [1], 3: [2], 4: [3]})
    before = notices(net, 2)["linkNotices"]
    net[1].kill()
    eventually(lambda: [path.get("stale") for path in net.rcn[2].paths()], [True])
    after = notices(net, 2)["linkNotices"]
    net[1].restart()
    net.wait_for_sessions()
    net.agree({2: [1], 3: [2], 4: [3]})
    assert after == before
    net[2].bgp("neighbor {1} shutdown")
    eventually(lambda: notices(net, 2)["linkNotices"], before + 1)


def test_a_router_announced_dead_restarts_with_its_wall_clock_stepped_back(net):
    # Which makes them probe at once, though there is only one route.
    start(net, KITE, dict.fromkeys((2, 3), ["bgp rcn fast-reroute"]))
    net.agree(VIA_2)
    net[1].kill()
    net.wait_for_routes(NOWHERE)
    (library,) = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")
    try:
        eventually(
            lambda: "router" in str(notices(net, 5)["notices"]).replace("routerId", ""), True
        )
    finally:
        net[1].restart(f"LD_PRELOAD={library} FAKETIME=-400d FAKETIME_DONT_FAKE_MONOTONIC=1")
    net.agree(VIA_2)
    net[1].kill()
    net[1].restart()
