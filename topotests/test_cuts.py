"""Trails of cuts: equal paths, reflectors, background refreshes, and neighbours that lack them."""

import networkx as nx
import pytest
from rcn_lab.base.numbering import address, asn
from rcn_lab.bgp import encoding, rcn_wire
from rcn_lab.bgp.messages import NOTICE
from rcn_lab.bgp.rcn_wire import OFFERED, OFFERS_CUTS, attribute, decode, trail_list
from rcn_lab.net.network import Network
from support.events import condemn_a_path, tell
from support.router import PREFIX, PREFIX6, both
from support.star import prefixes
from support.world import eventually

ROUTERS = 6
RELAX = "bgp bestpath as-path multipath-relax"
FOR_EVER = "bgp rcn hold-time 3600"


def hops(path, key="stamps"):
    stamps = path["rcn"][key]
    numbers = sorted({stamp["hop"] for stamp in stamps})
    return [{int(s["routerId"].split(".")[-1]) for s in stamps if s["hop"] == n} for n in numbers]


def lists_to(peer):
    return [body for kind, body in peer.messages if kind == NOTICE]


@pytest.mark.parametrize("inside", [False, True], ids=["eBGP", "iBGP"])
def test_a_hop_grows_in_the_background_and_shrinks_in_silence(net, inside):
    """Router 4 has two uplinks in one AS, so that plain BGP tells router 5 of neither's fate."""
    config = {4: both("neighbor {5} next-hop-self")}
    net.start("1-2 1-3 2-4 3-4 4-5 5-6", {3: 65002, **({5: 65004} if inside else {})}, config)
    net.wait_for_sessions()
    net[4].bgp("neighbor {3} shutdown")
    net.originate(1)
    net.agree({4: [2], 6: [5]})

    def updates():
        net.wait_until_quiet()
        return [w[5].neighbor(4)["messageStats"]["updatesRecv"] for w in (net.rcn, net.stock)]

    before = updates()
    net[4].bgp("no neighbor {3} shutdown")
    net.agree({4: [2, 3]})
    for prefix in PREFIX, PREFIX6:
        eventually(lambda: hops(net.rcn[6].paths(prefix)[0]), [{5}, {4}, {2, 3}, {1}])
    lists = net.rcn[5].statistics()["trailListsReceived"]
    net.link_down(1, 2)
    net.agree({4: [3]})
    ours, stock = (now - then for now, then in zip(updates(), before))
    assert ours <= stock and net.rcn[5].statistics()["trailListsReceived"] == lists


def test_two_border_routers_do_not_merge_each_others_trails(net):
    config = {2: both("neighbor {3} next-hop-self"), 3: both("neighbor {2} next-hop-self")}
    net.start("1-2 1-3 2-3 3-4", {3: 65002}, config)
    net.originate(1)
    net.agree({3: [1], 2: [1], 4: [3]})
    assert len(net.rcn[3].paths(PREFIX)) == 2
    eventually(lambda: net.total("refreshRoundsDue"), 0)
    assert hops(net.rcn[4].paths(PREFIX)[0]) == [{3}, {1}]


@pytest.mark.parametrize("role", ["route-reflector-client", "route-server-client"])
def test_a_router_that_leaves_the_next_hop_is_on_no_trail(rcn, role):
    graph = nx.path_graph(3)
    if role == "route-reflector-client":
        nx.set_node_attributes(graph, asn(0), "asn")
    hop6 = "route-map hop permit 1", "set ipv6 next-hop global 2001:db8:ffff::1"
    ipv6 = "address-family ipv6 unicast", "neighbor {neighbor} activate"
    config = {
        0: [f"network {PREFIX}", *ipv6, f"network {PREFIX6} route-map hop", *hop6],
        1: [f"neighbor {{neighbor}} {role}", *ipv6, f"neighbor {{neighbor}} {role}"],
        2: ["no neighbor {1} enforce-first-as", *ipv6],
    }
    with Network(graph, lambda _: rcn, config.__getitem__) as network:
        for prefix in f"ipv4 unicast {PREFIX}", f"ipv6 unicast {PREFIX6}":

            def paths():
                return network.routers[2].vty.json(f"show bgp {prefix}").get("paths", [])

            eventually(lambda: [hops(path) for path in paths()], [[{1}]])
            assert paths()[0]["rcn"]["stamps"][0]["afterGap"]


@pytest.fixture
def two_ways(star):
    """Neighbours 1 and 2 have equal routes from router 9; the second comes last."""

    def start(*listeners, table=(PREFIX,)):
        network = star(RELAX, FOR_EVER, neighbors=2 + len(listeners))
        peers = [network.peer(n, each) for n, each in enumerate([OFFERED, OFFERED, *listeners], 1)]
        for number, peer in enumerate(peers[:2], 1):
            for part in encoding.updatefuls(list(table)):
                peer.announce(part, [asn(9)], attribute([(number, 5), (9, 5)]))
            eventually(lambda: len(peers[-1].table()), len(table))
        eventually(lambda: network.statistics()["backgroundRefreshes"] >= len(table), True)
        eventually(lambda: network.statistics()["refreshRoundsDue"], 0)
        return network, *peers

    return start


def test_a_released_neighbor_is_sent_an_update_without_the_wide_hop(two_ways):
    network, first, second, released, current = two_ways(rcn_wire.CAPABILITY, OFFERS_CUTS)
    eventually(lambda: [router for router, _ in decode(released.table()[PREFIX])[0]], [0])
    eventually(lambda: len(lists_to(current)), 1)
    assert not lists_to(released) and not lists_to(first)  # which finds its AS in the path
    assert sum(PREFIX in update.announced for update in current.updates()) == 1
    assert hops(network.paths()[0], "stampsSentOn") == [{2, 3}, {10}]
    assert f"{address(1)} (AS 65001) or {address(2)}" in network.vty.run(f"show bgp ipv4 {PREFIX}")


def test_a_whole_table_grows_in_a_few_messages(two_ways):
    table = prefixes(5000)
    network, *_, listener = two_ways(OFFERS_CUTS, table=table)
    eventually(lambda: sum(map(len, lists_to(listener))) // 6 in range(5000, 5200), True)
    assert len(lists_to(listener)) < 15


def test_only_both_speakers_of_a_hop_condemn_it(star):
    network = star(FOR_EVER, "neighbor {1} soft-reconfiguration inbound")
    source, accuser = network.peer(1, OFFERS_CUTS), network.peer(2)
    source.announce([PREFIX], [asn(7)], attribute([(1, 5), (7, 5)]))
    tell(accuser, (7, 6))
    eventually(lambda: network.statistics()["obsoletePaths"], 1)
    source.send(trail_list([[(1, 5)], [(7, 5), (8, 5)]], [PREFIX, "203.0.113.0/24"]))
    eventually(lambda: network.statistics()["obsoletePaths"], 0)
    network.vty.run("clear bgp * soft in")
    network.flush(source, accuser)
    assert network.statistics()["obsoletePaths"] == 0 and not network.paths("203.0.113.0/24")
    tell(accuser, (8, 6))
    eventually(lambda: network.statistics()["obsoletePaths"], 1)


def test_a_query_whose_life_was_cut_leaves_no_cause(star):
    network = star()
    source, asker = network.peer(1, OFFERS_CUTS), network.peer(2)
    source.announce([PREFIX], [asn(7)], attribute([(1, 5), (7, 7)]))
    network.flush(source, asker)

    def causes():
        return network.vty.json("show bgp rcn causes")["causes"]

    for life_ms, expected in (8_000, 0), (59_000, 1):
        asker.send(rcn_wire.query([(0, 1), (1, 5), (7, 5)], [(7, 6)], life_ms))
        network.flush(asker, source)
        assert len([each for each in causes() if each["asn"] == asn(7)]) == expected


def test_subgroups_merge_once_the_marks_are_gone(star):
    network = star(FOR_EVER, neighbors=5)
    marked, *_ = condemn_a_path(network)
    peers = [network.peer(number, OFFERS_CUTS) for number in (4, 5)]
    eventually(lambda: [PREFIX in peer.table() for peer in peers], [True, True])
    assert network.subgroup(4) != network.subgroup(5)
    marked.withdraw([PREFIX])
    eventually(lambda: network.subgroup(4) == network.subgroup(5), True)


def test_a_trail_list_keeps_its_place_among_batched_updates(star):
    network = star("bgp rcn batching")
    source = network.peer(1, OFFERS_CUTS)
    first, second = PREFIX, "203.0.113.0/24"
    network.burst(
        source,
        source.announcement([first, second], [7], attribute([(1, 5)])),
        trail_list([[(1, 6)]], [first, second]),
        source.announcement([second], [8], attribute([(1, 7)])),
    )

    def ticks():
        return [p["rcn"]["stamps"][0]["tick"] for n in (first, second) for p in network.paths(n)]

    eventually(ticks, ["6", "7"])


def test_bad_trail_lists_are_counted_and_change_nothing(star):
    network = star()
    source, released = network.peer(1, OFFERS_CUTS), network.peer(2)
    for number, peer in (1, source), (2, released):
        peer.announce([PREFIX], [], attribute([(number, 5)]))
    body = trail_list([[(1, 6)]], [PREFIX])[19:]
    bad = [body[:size] for size in range(6, len(body))] + [body + b"\0"]
    source.send(b"".join(encoding.message(NOTICE, each) for each in bad))
    released.send(trail_list([[(2, 6)]], [PREFIX]))
    network.flush(source, released)
    network.flush(released, source)
    assert network.statistics()["trailListsDiscarded"] == len(bad)
    assert [path["rcn"]["stamps"][0]["tick"] for path in network.paths()] == ["5", "5"]
    assert "discarded its trail list" in network.daemon.log.read_text()


@pytest.mark.parametrize(
    "path, named", [([asn(1), 9], False), ([8, 9], True)], ids=["a prepend", "another way"]
)
def test_worse_is_not_gone(star, path, named):
    network = star()
    source, listener = network.peer(1, b""), network.peer(2)
    source.announce([PREFIX], [9])
    eventually(lambda: PREFIX in listener.table(), True)
    source.announce([PREFIX], path)
    network.flush(source, listener)
    assert [router for router, _ in decode(listener.table()[PREFIX])[1]] == [0] * named


@pytest.mark.parametrize(
    "through, has_backup, waits",
    [(0, False, True), (0, True, False), (8, False, False)],
    ids=["the last way", "one of two", "another router of our AS"],
)
def test_a_neighbor_that_goes_over_to_our_route_is_given_time(star, through, has_backup, waits):
    network = star()
    first, second, listener = (network.peer(number) for number in (1, 2, 3))
    first.announce([PREFIX], [9], attribute([(1, 5), (9, 5)]))
    if has_backup:
        second.announce([PREFIX], [7, 9], attribute([(2, 5), (7, 5), (9, 5)]))
    network.flush(second, listener)
    first.announce([PREFIX], [asn(0), 9], attribute([(1, 5), (through, 5), (9, 5)]))
    eventually(lambda: len(network.paths()), has_backup)
    assert network.statistics()["slowSelections"] == waits
