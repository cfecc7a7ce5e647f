"""Fast reroute on one router with zebra, whose neighbours the test plays."""

import subprocess
from contextlib import contextmanager

import pytest
from rcn_lab.base.numbering import asn
from rcn_lab.bgp import encoding, rcn_wire
from rcn_lab.bgp.rcn_wire import LINK, WITH_NOTICES, attribute, notice
from rcn_lab.net.kernel import KernelWatch, groups_of
from rcn_lab.ordinary.plans import RELAX
from rcn_lab.traffic.proving import FAST_REROUTE, LINK_PROTECTION
from support.events import bodies, rcn_events, records
from support.rerouting import LASTING, Edge
from support.router import stopped
from support.star import END_OF_RIB, RESTARTS_GRACEFULLY, prefixes
from support.world import eventually

SIZE = 600
TABLE = prefixes(SIZE)
NOTICES = "neighbor {neighbor} rcn notices"
FAR = 9


def feed(peer, number, length=1, table=TABLE, tick=5):
    stamps = attribute([(number, tick), (FAR, 5)])
    for part in encoding.updatefuls(table):
        peer.announce(part, [asn(FAR)] * length, stamps)


@pytest.fixture
def edge(star):
    """Neighbour 1 has the best paths. The others have ones of the given lengths."""

    def start(*config, lengths=(2,), capabilities=WITH_NOTICES):
        network = star(RELAX, NOTICES, LASTING, *config, kind=Edge)
        network.kernel.sysctl("ipv4/nexthop_compat_mode", 0)
        peers = [network.peer(n, capabilities) for n in range(1, 2 + len(lengths))]
        for number, (peer, length) in enumerate(zip(peers, [1, *lengths]), 1):
            feed(peer, number, length)
            eventually(lambda: network.accepted(number), SIZE)
        eventually(lambda: network.state()["protected"], SIZE)
        network.at_rest()
        return network, *peers

    return start


@contextmanager
def kernel_changes(network):
    """Gives "group" and "route" in the order in which the kernel's were changed."""
    kinds, marker = [], "203.0.113.1"
    with network.kernel.entered():
        command = ["ip", "-o", "-rcvbuf", "9999999", "monitor", "route", "nexthop"]
        monitor = subprocess.Popen(command, stdout=(log := (network.home / "monitor").open("w")))

    def lines_up_to(marker):
        network.kernel.ip(f"route add blackhole {marker}", f"route del blackhole {marker}")
        text = (network.home / "monitor").read_text()
        return text.splitlines() if marker in text else []

    with monitor, log:
        try:
            eventually(lambda: bool(lines_up_to(marker)), True)
            yield kinds
            eventually(lambda: bool(lines_up_to("203.0.113.2")), True)
            for line in lines_up_to(marker):
                if "proto bgp" in line and (" group " in line or "nhid" in line):
                    kinds.append(line.split()[1] if " group " in line else "route")
        finally:
            monitor.kill()


def test_a_dead_session_moves_its_group_before_any_route(edge):
    network, first, _ = edge()
    (group,) = groups_of(network.kernel)
    with kernel_changes(network) as changes:
        first.close()
        network.expect({(2,): SIZE})
        network.at_rest()
    assert changes[0] == str(group) and changes.count("route") == SIZE
    (reroute,) = network.state()["reroutes"]
    assert (reroute["trigger"], reroute["prefixes"]) == ("session", SIZE)
    assert reroute["durationUsecs"] > 0 and group not in groups_of(network.kernel)
    steps = network.vty.json(f"show bgp rcn explain {TABLE[0]}")["steps"]
    kinds = [step["kind"] for step in steps]
    assert kinds.index("rerouted") < kinds.index("lost")


def test_a_second_table_rewrites_no_route(edge):
    network, _, second = edge()
    with kernel_changes(network) as changes:
        second.close()
        eventually(lambda: network.state()["noBackup"], SIZE)
        feed(network.peer(3), 3, length=2)
        eventually(lambda: network.state()["protected"], SIZE)
        network.at_rest()
    assert not changes


@pytest.mark.parametrize("meanwhile", ["nothing", "session", "link", "trails", "switch", "port"])
def test_a_large_table_waits_to_use_a_new_next_hop(star, meanwhile):
    """Its neighbour announces the routes before its own kernel has them."""
    network, table = star(RELAX, NOTICES, kind=Edge), prefixes(30_000)
    network.kernel.sysctl("ipv4/nexthop_compat_mode", 0)
    first, second = (network.peer(number, WITH_NOTICES) for number in (1, 2))
    feed(first, 1, table=table)
    network.expect({(1,): len(table)})
    network.at_rest()
    (alone,) = groups_of(network.kernel)
    feed(second, 2, table=table)
    eventually(lambda: network.state()["waitingToWiden"] > 0, True)
    if meanwhile == "session":
        first.close()
    elif meanwhile == "link":
        eventually(lambda: alone in groups_of(network.kernel), False)
        with stopped(network.daemon.process.pid):
            network.kernel.set_link("to1", False)
            assert network.forwarding() == {(2,): len(table)}
    elif meanwhile == "trails":
        for part in encoding.updatefuls(table):
            second.announce(part, [asn(FAR)], attribute([(2, 5), (8, 5), (FAR, 5)]))
    elif meanwhile == "switch":
        network.configure(0, f"no {FAST_REROUTE}")
    elif meanwhile == "port":
        network.kernel.set_link("to3", False)
    network.expect({(2,) if meanwhile in ("session", "link") else (1, 2): len(table)})
    network.at_rest()
    assert network.state()["waitingToWiden"] == 0
    assert network.state()["routesRegrouped"] or meanwhile != "nothing"
    assert not network.state()["reroutes"] or meanwhile in ("session", "link")


def test_a_waiting_table_outlasts_all_its_old_links(star):
    network, table = star(RELAX, NOTICES, kind=Edge), prefixes(30_000)
    network.kernel.sysctl("ipv4/nexthop_compat_mode", 0)
    peers = {number: network.peer(number, WITH_NOTICES) for number in (1, 2, 3)}
    for number in 1, 2:
        feed(peers[number], number, table=table)
    network.expect({(1, 2): len(table)})
    network.at_rest()
    (old,) = groups_of(network.kernel)
    feed(peers[3], 3, table=table)
    eventually(lambda: "resilient" in network.kernel.ip("nexthop show"), True)
    eventually(lambda: old in groups_of(network.kernel), False)
    with stopped(network.daemon.process.pid):
        for name in "to1", "to2":
            network.kernel.set_link(name, False)
        assert network.forwarding() == {(3,): len(table)}
    network.at_rest()
    network.expect({(3,): len(table)})


def test_a_path_that_is_back_before_the_selection_moves_nothing(edge):
    network, _, second = edge(lengths=[1])
    (group,) = groups_of(network.kernel)
    again = second.announcement(TABLE[:1], [asn(FAR)], attribute([(2, 6), (FAR, 5)]))
    network.burst(second, encoding.update(encoding.nlri(TABLE[:1])), again)
    eventually(
        lambda: "6" in [p["rcn"]["stamps"][0]["tick"] for p in network.paths(TABLE[0])], True
    )
    network.at_rest()
    second.announce(prefixes(1, SIZE))  # whose group has the next id, if none was made since
    eventually(lambda: set(groups_of(network.kernel)), {group, group + 1})


def test_a_prefix_that_loses_its_backup_leaves_the_group(edge):
    network, first, second = edge()
    second.withdraw(TABLE[:5])
    eventually(lambda: [each["prefixes"] for each in network.state()["classes"]], [SIZE - 5, 5])
    network.at_rest()
    assert network.state()["routesRegrouped"] == 5
    first.close()
    network.expect({(2,): SIZE - 5})
    assert network.state()["reroutes"][0]["prefixes"] == SIZE - 5


@pytest.mark.parametrize("ending", ["cleared", "expired", "refreshed"])
def test_a_notice_takes_a_member_away_until_it_proves_false(edge, ending):
    """BGP itself keeps both next hops throughout."""
    network, first, _ = edge(lengths=[1])
    network.expect({(1, 2): SIZE})
    first.send(notice(LINK, 1, FAR, 6, life_ms=2500 if ending == "expired" else 3_600_000))
    network.expect({(2,): SIZE})
    assert network.state()["reroutes"][0]["trigger"] == "notice"
    if ending == "cleared":
        network.vty.run("clear bgp rcn marks")
    elif ending == "refreshed":
        feed(first, 1, tick=6)
    network.expect({(1, 2): SIZE})
    network.at_rest()


@pytest.mark.parametrize("is_true", [True, False])
def test_a_notice_that_ends_gives_no_next_hop_back_while_routes_wait_for_zebra(edge, is_true):
    network, first, second = edge(lengths=[1])
    waiting = prefixes(20_000, SIZE)
    for part in encoding.updatefuls(waiting):
        for number, peer in (1, first), (2, second):
            peer.announce(part, [FAR], attribute([(number, 5), (FAR, 5)]))
    network.expect({(1, 2): SIZE + len(waiting)})
    network.at_rest()
    with stopped(network.daemon.zebra.pid):
        first.send(notice(LINK, 1, FAR, 6, life_ms=3_600_000))
        for part in encoding.updatefuls(waiting + TABLE * is_true):
            first.withdraw(part)
        eventually(lambda: network.accepted(1), SIZE * (not is_true))
        network.vty.run("clear bgp rcn marks")
        assert [network.state()[key] for key in ("rerouteCount", "recoveries")] == [1, 0]
    network.expect({(2,): SIZE + len(waiting)} if is_true else {(1, 2): SIZE, (2,): len(waiting)})
    network.at_rest()


def test_overlapping_failures_never_empty_a_group(edge):
    network, first, second, third = edge(lengths=[1, 2])
    for number, peer, left in (1, first, (2,)), (2, second, (3,)), (3, third, (1, 2)):
        peer.send(notice(LINK, number, FAR, 6))
        eventually(lambda: network.vty.json("show bgp rcn notices")["liveNotices"], number)
        eventually(lambda: sum(network.forwarding().values()), SIZE)
        if number < 3:
            network.expect({left: SIZE})
    network.vty.run("clear bgp rcn marks")
    network.expect({(1, 2): SIZE})
    network.at_rest()


def test_a_path_through_ourselves_is_no_backup(edge):
    network, _, second = edge()
    for part in encoding.updatefuls(TABLE):
        second.announce(part, [7, 8], attribute([(2, 5), (0, 5), (1, 5), (FAR, 5)]))
    eventually(lambda: network.state()["noBackup"], SIZE)


def test_graceful_restart_of_a_neighbor_moves_nothing(edge):
    network, first, _ = edge(
        "bgp graceful-restart",
        "bgp graceful-restart select-defer-time 2",
        capabilities=RESTARTS_GRACEFULLY,
    )
    first.send(END_OF_RIB)
    first.hang_up()
    eventually(lambda: any(path.get("stale") for path in network.paths(TABLE[0])), True)
    assert network.forwarding() == {(1,): SIZE} and not network.state()["reroutes"]


@pytest.mark.parametrize("lengths", [[1], [2]], ids=["one of two", "the last"])
def test_a_link_that_returns_before_bgpd_has_seen_it_go(edge, lengths):
    network, *_ = edge("no bgp fast-external-failover", lengths=lengths)
    before = network.forwarding()
    with stopped(network.daemon.process.pid):
        for up in False, True:
            network.kernel.set_link("to1", up)
    network.expect(before)
    network.at_rest()
    assert network.forwarding() == before


def test_a_next_hop_is_not_kept_alive_by_the_route_that_has_it(star):
    network = star(RELAX, kind=Edge)
    for number in 1, 2:
        far, peer = f"9.9.{number}.1", network.peer(number, b"")
        network.kernel.ip(f"route add {far} via {peer.address}")
        attributes = encoding.route_attributes([peer.asn], far)
        peer.send(encoding.update(b"", attributes, encoding.nlri(["9.9.0.0/16"])))
    eventually(lambda: network.state()["protected"], 1)
    network.expect({(1, 2): 1})
    network.kernel.ip("route del 9.9.2.1")
    network.expect({(1,): 1})
    network.at_rest()


def test_link_protection_keeps_the_routes_without_bgpd(edge):
    network, *_ = edge(LINK_PROTECTION)
    assert network.forwarding() == {(1,): SIZE} and network.state()["onOneLink"] == 0
    with stopped(network.daemon.process.pid):
        network.kernel.set_link("to1", False)
        assert network.forwarding() == {(2,): SIZE}
    eventually(lambda: network.state()["noBackup"], SIZE)
    network.at_rest()
    assert network.state()["reroutes"][0]["prefixesDropped"] == 0
    network.kernel.set_link("to2", False)
    network.expect({})
    network.at_rest()


def test_the_standby_follows_the_backup(edge):
    network, _, second, _ = edge(LINK_PROTECTION, lengths=[2, 3])
    second.close()
    eventually(lambda: len(network.paths(TABLE[-1])), 2)
    network.at_rest()
    assert network.state()["routesRegrouped"] == 0
    with stopped(network.daemon.process.pid):
        network.kernel.set_link("to1", False)
        assert network.forwarding() == {(3,): SIZE}


def test_without_it_the_loss_of_the_routes_is_reported(edge):
    network, *_ = edge()
    assert network.state()["onOneLink"] == SIZE
    network.kernel.set_link("to1", False)
    network.expect({(2,): SIZE})
    assert network.state()["reroutes"][0]["prefixesDropped"] == SIZE
    network.at_rest()


@pytest.mark.parametrize("gracefully", [False, True], ids=["cold", "gracefully"])
def test_a_restart_of_bgpd(edge, gracefully):
    lines = ["bgp graceful-restart", "bgp graceful-restart preserve-fw-state"] * gracefully
    network, *_ = edge(*lines, "bgp graceful-restart select-defer-time 2")
    old = set(groups_of(network.kernel))
    network.daemon.stop()
    network.expect({(1,): SIZE} if gracefully else {})
    network.daemon.start()
    network.wait_for_zebra(0)
    third = network.peer(3, RESTARTS_GRACEFULLY)
    third.announce(prefixes(1, SIZE))
    third.send(END_OF_RIB)
    for number in 1, 2:
        peer = network.peer(number, RESTARTS_GRACEFULLY)
        if gracefully:
            assert network.forwarding()[1,] == SIZE
        feed(peer, number, length=number)
        peer.send(END_OF_RIB)
    network.peer(4, RESTARTS_GRACEFULLY).send(END_OF_RIB)
    network.expect({(1,): SIZE, (3,): 1})
    network.at_rest()
    assert not (gracefully and old & set(groups_of(network.kernel)))


@pytest.mark.parametrize("options", [[], ["-K2"]], ids=["cold", "gracefully"])
def test_a_restart_of_zebra(edge, options):
    network, first, _ = edge()
    old = set(groups_of(network.kernel))
    network.restart_zebra(0, *options)
    eventually(lambda: bool(set(groups_of(network.kernel)) - old), True)
    network.at_rest()
    assert network.forwarding() == {(1,): SIZE}
    first.close()
    network.expect({(2,): SIZE})
    assert network.state()["reroutes"][-1]["prefixes"] == SIZE


def test_prefixes_beyond_the_limit_go_on_as_before(edge):
    network, first, second = edge(f"{FAST_REROUTE} class-limit 1")
    second.announce(prefixes(3, SIZE))
    network.expect({(1,): SIZE, (2,): 3})
    assert network.state()["overClassLimit"] == 3
    assert "class-limit" in network.vty.run("show bgp rcn summary")
    network.configure(0, f"no {FAST_REROUTE} class-limit")
    eventually(lambda: network.state()["noBackup"], 3)
    network.configure(0, f"{FAST_REROUTE} class-limit 1")
    eventually(lambda: network.state()["overClassLimit"], 3)
    network.at_rest()
    assert network.forwarding() == {(1,): SIZE, (2,): 3}


def test_switching_it_off_and_on_under_load_takes_no_route_away(edge):
    network, first, _ = edge()
    network.kernel.sysctl("ipv4/nexthop_compat_mode", 1)
    watch = KernelWatch({0: network.kernel})
    network.callback(watch.close)
    for turn in range(5):
        feed(first, 1, length=1 + 2 * (turn % 2))
        network.configure(0, f"{'no ' * (turn % 2 == 0)}{FAST_REROUTE}")
    network.flush(first, network.peer(3))
    network.at_rest()
    assert network.forwarding() == {(1,): SIZE} and not groups_of(network.kernel)
    assert all(each.gateways for each in watch.changes if each.prefix in TABLE)
    assert network.state()["prefixes"] == 0


def test_switched_off_it_leaves_no_group(edge):
    network, *_ = edge()
    network.configure(0, f"no {FAST_REROUTE}")
    eventually(lambda: groups_of(network.kernel), {})
    assert network.forwarding() == {(1,): SIZE}


def test_the_end_of_the_instance_takes_its_groups(edge):
    network, *_ = edge()
    network.vty.configure("router bgp", "bgp shutdown")
    network.expect({})
    network.vty.configure("no router bgp")
    eventually(lambda: groups_of(network.kernel), {})


def test_watch_only_tells_what_it_would_have_done(edge):
    network, first, _ = edge("bgp rcn watch-only", lengths=[1])
    first.send(notice(LINK, 1, FAR, 6))
    eventually(lambda: network.state()["groupsRerouted"], 1)
    assert network.forwarding() == {(1, 2): SIZE} and not groups_of(network.kernel)
    assert f"Would have moved {SIZE} prefixes" in network.vty.run("show bgp rcn fast-reroute")


def test_suppress_fib_pending_still_announces(edge):
    network, first, _ = edge("bgp suppress-fib-pending")
    listener = network.peer(3)
    eventually(lambda: len(listener.table()), SIZE)
    first.announce(TABLE[:1], [7])  # which keeps its group
    eventually(lambda: b"\0\0\0\7" in listener.table()[TABLE[0]].attributes[1].value, True)
    assert not network.paths(TABLE[0])[0].get("fibPending")


def test_a_table_map_keeps_routes_out_and_says_so(edge):
    network, *_ = edge()
    network.vty.configure("route-map all permit 1", "router bgp", "table-map all")
    eventually(lambda: network.state()["behindRouteMap"], SIZE)
    network.at_rest()
    explained = network.vty.json(f"show bgp rcn explain {TABLE[0]}")["fastReroute"]
    assert explained["reason"] == "behind-route-map" and network.forwarding() == {(1,): SIZE}


def test_a_neighbor_is_warned_by_class(edge):
    """It was sent no route, so no walk of the table would find it concerned."""
    network, first, second = edge("neighbor {3} route-map nothing out")
    listener = network.peer(3, WITH_NOTICES)
    second.close()
    eventually(lambda: network.state()["noBackup"], SIZE)
    first.close()

    def notices():
        heard = (body for kind, body in listener.messages if rcn_wire.is_notice(kind, body))
        return [each[:3] for each in map(rcn_wire.decode_notice, heard) if each[0] == LINK]

    eventually(notices, [(LINK, 0, 1)])


def test_the_stream_and_the_summary_tell_of_it(edge, tmp_path):
    stream = tmp_path / "events"
    network, first, _ = edge(f"bgp rcn stream file {stream}")
    assert network.vty.json("show bgp rcn summary")["mechanisms"][-1] == "fast-reroute"
    assert "nexthop_compat_mode" not in network.vty.run("show bgp rcn summary")
    network.kernel.sysctl("ipv4/nexthop_compat_mode", 1)
    for command in "summary", "fast-reroute":
        assert "nexthop_compat_mode" in network.vty.run(f"show bgp rcn {command}")
    first.close()
    eventually(lambda: [each["prefixes"] for each in bodies(records(stream), "reroute")], ["600"])
    assert f"Moved {SIZE} prefixes. Took " in rcn_events("print", stream).stdout
