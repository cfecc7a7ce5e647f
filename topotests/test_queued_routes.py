"""Routes that change again while MRAI holds them back.

The timers run out by themselves: changing one would send the table again, and hide a lost route.
"""

import re

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.bgp import encoding
from rcn_lab.bgp.messages import UPDATE
from support.router import PREFIX
from support.world import eventually

OTHER = "198.51.100.0/24"
LISTENER = f"neighbor {address(3)}"
RECEIVES_ADD_PATH = encoding.capability(69, b"\0\1\1\1")


def timer_runs(network):
    return "mraiTimerExpireInMsecs" in network.neighbor(3)


def start_timer(network, source):
    spare = (f"198.18.0.{n}/32" for n in range(256))
    eventually(lambda: timer_runs(network) or source.announce([next(spare)]), True)


@pytest.mark.parametrize("flaps", [1, 15], ids=["once", "past the rate limit"])
def test_prefix_is_withdrawn_and_announced_again_inside_one_mrai(star, flaps):
    network = star(f"{LISTENER} advertisement-interval 8")
    source, listener = network.peer(1), network.peer(3)
    source.announce([PREFIX])
    eventually(lambda: PREFIX in listener.table(), True)
    start_timer(network, source)

    for _ in range(flaps):
        source.withdraw([PREFIX])
        eventually(network.paths, [])
        source.announce([PREFIX])
        eventually(network.best, "65001")
    source.announce([OTHER])
    eventually(lambda: OTHER in listener.table(), True)
    assert PREFIX in listener.table()
    statistics = network.statistics()
    assert statistics["mraiSkips"] > 0 and (statistics["mraiSkipsDenied"] > 0) == (flaps > 1)


def path_ids(peer, prefix):
    """Those under which an add-path neighbour holds the prefix."""
    with_id = re.compile(b"(?s)(....)" + re.escape(encoding.nlri([prefix])))
    held = set()
    for body in (body for kind, body in peer.messages[:] if kind == UPDATE):
        withdrawn_end = 2 + int.from_bytes(body[:2], "big")
        held -= set(with_id.findall(body[:withdrawn_end]))
        held |= set(with_id.findall(body[withdrawn_end:]))
    return held


@pytest.mark.parametrize("sent_before", [False, True], ids=["a new path", "a changed path"])
def test_add_path_route_is_withdrawn_while_its_announcement_is_queued(star, sent_before):
    network = star(f"{LISTENER} advertisement-interval 5", f"{LISTENER} addpath-tx-all-paths")
    lasting, passing = network.peer(1), network.peer(2)
    listener = network.peer(3, RECEIVES_ADD_PATH)
    lasting.announce([PREFIX])
    eventually(lambda: len(path_ids(listener, PREFIX)), 1)
    before = path_ids(listener, PREFIX)
    if sent_before:
        passing.announce([PREFIX], [65008, 65009])
        eventually(lambda: len(path_ids(listener, PREFIX)), 2)
    start_timer(network, lasting)

    version = network.vty.json("show bgp ipv4 unicast")["tableVersion"]
    passing.announce([PREFIX], [65009])
    eventually(lambda: network.vty.json("show bgp ipv4 unicast")["tableVersion"] > version, True)
    passing.withdraw([PREFIX])
    eventually(lambda: len(network.paths()), 1)
    lasting.announce([OTHER])
    eventually(lambda: len(path_ids(listener, OTHER)), 1)
    assert path_ids(listener, PREFIX) == before
    assert network.rcn_neighbor(1)["state"] == "active"


@pytest.mark.parametrize("flips, held", [([True], PREFIX), ([True, False], OTHER)])
def test_conditional_advertisement_flips_while_mrai_runs(star, flips, held):
    """OTHER is sent only while there is no route to PREFIX."""
    maps = [
        line
        for name, prefix in (("backup", OTHER), ("watched", PREFIX))
        for line in (
            f"ip prefix-list {name} permit {prefix}",
            *(f"route-map {name} permit 1", f"match ip address prefix-list {name}"),
        )
    ]
    condition = f"{LISTENER} advertise-map backup non-exist-map watched"
    network = star(
        *("bgp conditional-advertisement timer 5", f"network {OTHER}", condition),
        *("bgp route-map delay-timer 0", *maps),
    )
    source, listener = network.peer(1), network.peer(3)
    eventually(lambda: OTHER in listener.table(), True)
    network.daemon.configure(f"{LISTENER} advertisement-interval 15")
    start_timer(network, source)

    def status():
        family = network.neighbor(3)["addressFamilyInfo"]["ipv4Unicast"]
        return family["advertiseMap"]["advertiseStatus"]

    for primary_is_there in flips:
        (source.announce if primary_is_there else source.withdraw)([PREFIX])
        eventually(status, "Withdraw" if primary_is_there else "Advertise")
    source.announce(["198.19.0.0/24"])
    eventually(lambda: "198.19.0.0/24" in listener.table(), True)
    assert {PREFIX, OTHER} & set(listener.table()) == {held}
    assert network.rcn_neighbor(3)["state"] == "active"
