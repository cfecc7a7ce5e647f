"""Consistency assertions on one router, whose neighbours speak plain BGP."""

import pytest
from rcn_lab.base.numbering import address, asn
from support.router import PREFIX
from support.star import prefixes
from support.world import eventually

FOREVER = "bgp rcn assertions hold-time 3600"
DECLARED = f"neighbor {address(1)} failure-withdrawals"
ORIGIN = 9
THROUGH_1 = f"{asn(2)} {asn(1)} {ORIGIN}"
DETOUR = [5, 6, 7, ORIGIN]
AROUND = f"{asn(1)} 5 6 7 {ORIGIN}"


def triangle(star, *config):
    """Neighbour 2 reaches the origin through neighbour 1, and neighbour 3 listens."""
    network = star(*config)
    first, second, listener = (network.peer(n, b"") for n in (1, 2, 3))
    first.announce([PREFIX], [ORIGIN])
    eventually(lambda: PREFIX in listener.table(), True)
    second.announce([PREFIX], [asn(1), ORIGIN])
    network.flush(second, listener)
    return network, first, second, listener


def counts(network):
    state = network.assertions()
    return [state[f"marks{key}"] for key in ("Made", "Confirmed", "Cleared", "Expired")]


def conflicts(network):
    marked = (path for path in network.paths() if path.get("rcn", {}).get("infeasible"))
    return {path["aspath"]["string"]: path["rcn"]["conflictsWith"] for path in marked}


def test_a_route_change_sets_the_contradicted_path_aside(star):
    network, first, second, listener = triangle(star, "bgp rcn assertions", FOREVER)
    first.announce([PREFIX], DETOUR)
    eventually(lambda: conflicts(network), {THROUGH_1: [address(1)]})
    assert network.best() == AROUND
    text = network.vty.run(f"show bgp ipv4 unicast {PREFIX}")
    assert f"RCN: infeasible, conflicts with {address(1)}, expires in" in text

    second.announce([PREFIX], [asn(1), *DETOUR])
    network.flush(second, listener)
    assert counts(network) == [1, 1, 0, 0]
    assert sum(PREFIX in update.announced for update in listener.updates()) == 2
    assert network.statistics()["assertions"] == network.assertions()


def test_a_new_path_is_judged_by_what_a_neighbour_said_before(star):
    network, first, second, _ = triangle(star, "bgp rcn assertions", FOREVER)
    second.announce([PREFIX], [asn(1), *DETOUR])
    eventually(lambda: list(conflicts(network).values()), [[address(1)]])
    first.announce([PREFIX], DETOUR)
    eventually(lambda: counts(network), [1, 0, 1, 0])


def test_a_looped_route_is_a_statement(star):
    network, first, _, listener = triangle(star, "bgp rcn assertions", FOREVER)
    first.announce([PREFIX], [asn(0), ORIGIN])
    eventually(lambda: PREFIX in listener.table(), False)
    assert network.best() == THROUGH_1


@pytest.mark.parametrize("ending", ["expiry", "switch", "watch-only", "session", "repair"])
def test_a_withheld_route_comes_back(star, ending):
    hold_time = "bgp rcn assertions hold-time 1" if ending == "expiry" else FOREVER
    network, first, _, listener = triangle(star, "bgp rcn assertions", hold_time, DECLARED)
    first.withdraw([PREFIX])
    eventually(lambda: any(PREFIX in update.withdrawn for update in listener.updates()), True)

    if ending == "switch":
        network.daemon.configure("no bgp rcn assertions")
    elif ending == "watch-only":
        network.daemon.configure("bgp rcn assertions watch-only")
    elif ending == "session":
        first.close()
    elif ending == "repair":
        first.announce([PREFIX], [ORIGIN])
    eventually(lambda: PREFIX in listener.table(), True)
    assert network.assertions()["marksExpired"] == (ending == "expiry")
    assert network.assertions()["infeasiblePaths"] == (ending == "watch-only")


@pytest.mark.parametrize("event", ["undeclared withdrawal", "session loss"])
def test_some_events_prove_nothing(star, event):
    declared = [DECLARED] * (event == "session loss")
    network, first, second, listener = triangle(star, "bgp rcn assertions", *declared)
    first.close() if declared else first.withdraw([PREFIX])
    eventually(network.best, THROUGH_1)
    network.flush(second, listener)
    assert PREFIX in listener.table()
    assert (network.assertions()["mode"], counts(network)) == ("on", [0, 0, 0, 0])


def test_watch_only_counts_and_shows_but_decides_nothing(star):
    network, first, second, listener = triangle(star, "bgp rcn assertions watch-only", FOREVER)
    first.announce([PREFIX], DETOUR)
    eventually(lambda: conflicts(network), {THROUGH_1: [address(1)]})
    network.flush(first, listener)
    assert network.best() == THROUGH_1
    assert asn(2).to_bytes(4, "big") in listener.table()[PREFIX].attributes[1].value
    assert network.statistics()["announcementsAvoidable"] > 0
    assert "infeasible (watch-only)" in network.vty.run(f"show bgp ipv4 unicast {PREFIX}")

    network.daemon.configure("bgp rcn assertions", "no bgp rcn assertions watch-only")
    eventually(network.best, AROUND)


def test_a_flood_of_changes_stays_under_the_limit(star):
    network, first, _, listener = triangle(
        star, "bgp rcn assertions", FOREVER, "bgp rcn assertions limit 100"
    )
    room = 100 - network.assertions()["statements"]
    for path in [5], [6]:
        first.announce(prefixes(500), path)
    eventually(lambda: network.assertions()["statementsDropped"], 500 - room)
    assert network.assertions()["statements"] == 100


def test_many_paths_keep_their_order_through_marking_and_freeing(star):
    """The longer a neighbour's path, the higher its number; the even ones go through the first."""
    network = star("bgp rcn assertions", FOREVER, neighbors=9)
    first, *others = (network.peer(n, b"") for n in range(1, 10))
    first.announce([PREFIX], [ORIGIN])
    for number, other in enumerate(others, 2):
        other.announce([PREFIX], [*[asn(number)] * number, 8 if number % 2 else asn(1), ORIGIN])

    def order():
        return [path["aspath"]["segments"][0]["list"][0] - asn(0) for path in network.paths()]

    eventually(order, [1, 2, 3, 4, 5, 6, 7, 8, 9])
    first.announce([PREFIX], [*DETOUR[:-1] * 9, ORIGIN])
    eventually(order, [3, 5, 7, 9, 1, 2, 4, 6, 8])
    assert network.best().startswith(f"{asn(3)} ")
    network.daemon.configure("no bgp rcn assertions")
    eventually(order, [2, 3, 4, 5, 6, 7, 8, 9, 1])
    assert network.best().startswith(f"{asn(2)} ")
