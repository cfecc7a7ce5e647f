"""ECMP, Clos fabrics and add-path."""

from collections import Counter

from support.router import PREFIX, both
from support.world import KITE, VIA_2, VIA_3

ROUTERS = 8
RELAX = ["bgp bestpath as-path multipath-relax"]
LEAVES, SPINES = [1, 2, 3, 4], [5, 6, 7, 8]
CLOS = " ".join(f"{leaf}-{spine}" for leaf in LEAVES for spine in SPINES)


def test_border_leaf_loses_one_of_two_equal_uplinks(net):
    """Router 4 is the border leaf, 2 and 3 its uplinks, 5 and 6 spines, 7 and 8 leaves."""
    net.start("1-2 1-3 2-4 3-4 4-5 4-6 5-7 5-8 6-7 6-8", config=dict.fromkeys(range(1, 9), RELAX))
    net.wait_for_sessions()
    net.originate(1)
    net.agree({4: [2, 3], 7: [5, 6], 8: [5, 6]})
    changes = [net.rcn[number].watch_kernel(groups=True) for number in range(5, 9)]

    net.link_down(2, 4)
    net.agree({4: [3], 7: [5, 6], 8: [5, 6]})
    net.link_up(2, 4)
    net.agree({4: [2, 3]})
    net.link_down(1, 2)  # now the bad news comes with a cause
    net.agree({4: [3], 7: [5, 6], 8: [5, 6]})
    assert [each() for each in changes] == [[]] * 4
    assert net.heard(4) == {2}


def test_clos_withdrawal_is_no_storm(net):
    net.start(CLOS, config=dict.fromkeys(LEAVES + SPINES, RELAX))
    net.wait_for_sessions()
    net.originate(1)
    net.agree(dict.fromkeys(LEAVES[1:], SPINES))
    captures = [router.capture() for router in net.rcn.values()]

    net.withdraw(1)
    net.agree(dict.fromkeys(LEAVES + SPINES, []))
    seen = [each for capture in captures for each in capture.updates()]
    about_prefix = [s for s in seen if PREFIX in s.update.announced + s.update.withdrawn]
    assert set(Counter((s.sender, s.receiver) for s in about_prefix).values()) == {1}


def test_clos_with_one_as_for_all_leaves_and_one_for_all_spines(net):
    allow = both(*(f"neighbor {{{spine}}} allowas-in 1" for spine in SPINES))
    asn = dict.fromkeys(LEAVES, 65001) | dict.fromkeys(SPINES, 65005)
    net.start(CLOS, asn, dict.fromkeys(LEAVES, allow))
    net.exercise((1, 5), {2: SPINES, 4: SPINES}, {2: SPINES[1:], 4: SPINES[1:], 5: []})


def test_add_path(net):
    # Between equal paths from one neighbour, the order of arrival would decide.
    net[3].configure("route-map long permit 1", "set as-path prepend 65003")
    config = {3: both("neighbor {4} route-map long out")}
    net.start(KITE + " 5-6", config=config | {4: both("neighbor {5} addpath-tx-all-paths")})
    net.wait_for_sessions()
    net.originate(1)
    net.agree(VIA_2)
    assert [path.get("rcn") for path in net.rcn[5].paths()] == [None, None]
    net.exercise((2, 4), VIA_2, VIA_3)
