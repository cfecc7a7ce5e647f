"""Every kind of session ends with stock FRR's routes, and carries the cause."""

import pytest
from support.router import PREFIX, both
from support.world import KITE, VIA_2, VIA_3, eventually, neighbor_lines

ROUTERS = 6


def test_ibgp_full_mesh(net):
    net.start("1-2 1-3 2-3 2-4 3-4 4-5", asn={3: 65002, 4: 65002})
    net.exercise((1, 2), {2: [1], 4: [2, 3], 5: [4]}, {2: [3], 4: [3], 5: [4]})


def test_route_reflectors(net):
    def reflector(*clients):
        return both(*(f"neighbor {{{n}}} route-reflector-client" for n in clients))

    primary = ["route-map primary permit 1", "set local-preference 200", "exit", "router bgp"]
    net.start(
        "1-2 1-3 2-4 3-5 4-5 5-6",
        asn=dict.fromkeys(range(3, 7), 65002),
        config={
            2: [*primary, *both("neighbor {1} route-map primary in")],
            4: reflector(2),
            5: reflector(3, 6),
        },
    )
    net.exercise((1, 2), {3: [5], 4: [2], 5: [4], 6: [5]}, {2: [4], 4: [5], 5: [3], 6: [5]})


def test_confederation(net):
    def member(own, *inside):
        peers = " ".join(str(65000 + n) for n in (2, 3, 4) if n != own)
        lines = ["bgp confederation identifier 64999", f"bgp confederation peers {peers}"]
        lines.append("bgp bestpath as-path confed")
        return lines + both(*(f"neighbor {{{n}}} next-hop-self force" for n in inside))

    def outsider(*members):
        return [f"neighbor {{{n}}} remote-as 64999" for n in members]

    config = {1: outsider(2, 3), 2: member(2, 3, 4), 3: member(3, 2, 4), 4: member(4, 2, 3)}
    net.start(KITE, config=config | {5: outsider(4)})
    net.exercise((1, 2), {2: [1], 5: [4]}, {2: [3], **VIA_3})


def test_route_server(net):
    """With no shared LAN here, the clients forward through the server."""
    client = [
        *("route-map server permit 1", "set ip next-hop peer-address", "exit", "router bgp"),
        "no neighbor {4} enforce-first-as",
        "neighbor {4} route-map server in",
    ]
    server = both(*(f"neighbor {{{n}}} route-server-client" for n in (2, 3, 5)))
    net.start("1-2 1-3 2-4 3-4 4-5", config={2: client, 3: client, 4: server, 5: client})
    net.exercise((1, 2), VIA_2, {2: [4], **VIA_3}, prefixes=[PREFIX])


def test_unnumbered_peers_in_a_group(net):
    def unnumbered(*others):
        lines = ["neighbor fabric peer-group", *neighbor_lines("fabric", "external")]
        return lines + [f"neighbor to{n} interface v6only peer-group fabric" for n in others]

    peers = {1: (2, 3), 2: (1, 3, 4), 3: (1, 2, 4), 4: (2, 3, 5), 5: (4,)}
    net.start("", config={n: unnumbered(*others) for n, others in peers.items()})
    net.exercise((1, 2), VIA_2, VIA_3)


def test_dynamic_neighbors(net):
    listening = ["neighbor anyone peer-group", *neighbor_lines("anyone", "external")]
    config = dict.fromkeys((2, 3, 5), neighbor_lines("{4}", 65004))
    net.start(
        "1-2 1-3 2-3",
        config=config | {4: [*listening, "bgp listen range 10.0.0.0/8 peer-group anyone"]},
    )
    net.exercise((2, 4), VIA_2, VIA_3)


@pytest.mark.parametrize("preference", [100, 50], ids=["equal", "backup"])
def test_losing_a_parallel_session_withdraws_nothing_downstream(net, preference):
    policy = [
        "route-map spare permit 1",
        f"set local-preference {preference}",
        "exit",
        "router bgp",
    ]
    spare = [*neighbor_lines("10.0.0.1", 65001), *both("neighbor 10.0.0.1 route-map spare in")]
    net.start(
        "6-1 1-2 2-3 2-4 3-4 4-5", config={1: neighbor_lines("10.0.0.2", 65002), 2: policy + spare}
    )
    net.wait_for_sessions()
    net.originate(6)
    net.agree({2: ["spare", 1] if preference == 100 else [1], 5: [4]})
    captures = [net.rcn[number].capture() for number in (3, 4, 5)]
    changes = [net.rcn[number].watch_kernel() for number in (3, 4, 5)]

    net.link_down(1, 2)
    net.agree({2: ["spare"], 5: [4]})
    assert not [seen for capture in captures for seen in capture.updates() if seen.update.withdrawn]
    assert [each() for each in changes] == [[], [], []]

    net.withdraw(6)
    net.agree({5: []})
    assert 6 in net.heard(5)


PREPEND = ["route-map long permit 1", "set as-path prepend 65003 65003", "exit", "router bgp"]
AS_PATH_KNOBS = {
    "local-as": (
        {},
        {
            2: ["neighbor {4} local-as 64600 no-prepend replace-as"],
            4: ["neighbor {2} remote-as 64600"],
        },
    ),
    "allowas-in": (
        {5: 65001},
        {2: both("neighbor {4} allowas-in 2"), 5: both("neighbor {4} allowas-in")},
    ),
    "as-override": ({5: 65001}, {4: both("neighbor {5} as-override")}),
    "remove-private-AS": ({4: 400, 5: 500}, {4: both("neighbor {5} remove-private-AS all")}),
    "prepending": ({}, {3: PREPEND + both("neighbor {4} route-map long out")}),
}


@pytest.mark.parametrize("knob", AS_PATH_KNOBS)
def test_rewritten_as_paths(net, knob):
    net.start(KITE, *AS_PATH_KNOBS[knob])
    net.exercise((2, 4), VIA_2, VIA_3)


def test_rcn_goes_off_and_on_without_a_reset(net):
    net.start(KITE)
    net.wait_for_sessions()
    net.originate(1)
    net.agree(VIA_2)
    changes = net.rcn[5].watch_kernel()
    established = net.rcn[4].neighbor(2)["connectionsEstablished"]

    def speakers():
        return [s["asn"] for s in net.rcn[5].paths()[0].get("rcn", {}).get("stamps", [])]

    for negation, expected in ("no ", [65004]), ("", [65004, 65002, 65001]):
        net[4].bgp(negation + "neighbor {2} rcn")
        eventually(speakers, expected)
        net.agree(VIA_2)
    assert net.rcn[4].neighbor(2)["connectionsEstablished"] == established and changes() == []

    net[2].bgp("no neighbor {4} rcn")
    net.exercise((1, 2), VIA_2, VIA_3)


def test_rcn_is_turned_on_for_a_session_that_never_offered_it(net):
    net.start("1-2 2-3", config={2: ["no neighbor {3} rcn"], 3: ["no neighbor {2} rcn"]})
    net[2].bgp("neighbor {3} shutdown", "no neighbor {3} shutdown")
    net.wait_for_sessions()
    net.originate(1)
    net.agree({3: [2]})

    net[2].bgp("neighbor {3} rcn")
    eventually(lambda: net.rcn[2].rcn_state(3), "not-negotiated")
    net[3].bgp("neighbor {2} rcn")
    eventually(lambda: net.rcn[2].rcn_state(3), "active")
    net.exercise((1, 2), {3: [2]}, {3: []})
