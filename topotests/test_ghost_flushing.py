"""A dead route leaves at once, while MRAI holds its worse replacement."""

import pytest
from rcn_lab.base.numbering import address, asn
from rcn_lab.net.daemon import MODULE_ONLY
from support.router import PREFIX
from support.world import eventually

FLUSHING = "bgp rcn ghost-flushing"
DYNAMIC = "bgp rcn mrai dynamic"


def pace(network, mrai, seconds):
    if mrai == "fixed":
        network.daemon.configure(f"neighbor {address(3)} advertisement-interval {seconds}")
    else:
        network.daemon.configure(f"{DYNAMIC} levels{f' {seconds * 1000}' * 3}", DYNAMIC)


def held_by(listener):
    """The neighbour that the listener's route goes through."""
    update = listener.table().get(PREFIX)
    return update and int.from_bytes(update.attributes[1].value[6:10], "big") - asn(0)


def paced_router(star, mrai, seconds, backup=(5, 9)):
    """Neighbour 1 has the best route, and neighbour 3 has just been sent an UPDATE."""
    # With RCN, the replacement would not wait.
    network = star(FLUSHING, "bgp bestpath as-path multipath-relax", flavour=MODULE_ONLY)
    first, second, listener = (network.peer(n, b"") for n in (1, 2, 3))
    first.announce([PREFIX], [9])
    second.announce([PREFIX], backup)
    network.flush(second, listener)
    assert held_by(listener) == 1
    if mrai == "adaptive":
        pace(network, mrai, seconds)
    first.announce(["198.18.0.0/24"])
    eventually(lambda: "198.18.0.0/24" in listener.table(), True)
    if mrai == "fixed":
        pace(network, mrai, seconds)
    return network, first, second, listener


@pytest.mark.parametrize("mrai", ["fixed", "adaptive"])
@pytest.mark.parametrize("news", ["withdrawal", "longer path"])
def test_the_ghost_goes_and_the_replacement_waits(star, mrai, news):
    network, first, _, listener = paced_router(star, mrai, 60)
    first.withdraw([PREFIX]) if news == "withdrawal" else first.announce([PREFIX], [4, 5, 6, 9])
    eventually(lambda: held_by(listener), None, seconds=30)
    eventually(network.daemon.holds_routes_back, True)
    assert held_by(listener) is None and network.statistics()["ghostsFlushed"] > 0


@pytest.mark.parametrize("mrai", ["fixed", "adaptive"])
def test_the_replacement_follows(star, mrai):
    network, first, _, listener = paced_router(star, mrai, 4)
    first.withdraw([PREFIX])
    eventually(lambda: held_by(listener), 2)
    assert any(PREFIX in update.withdrawn for update in listener.updates())
    assert network.neighbor(3)["addressFamilyInfo"]["ipv4Unicast"]["sentPrefixCounter"] == 2


@pytest.mark.parametrize("news", ["better route", "equal standby", "no MRAI"])
def test_nothing_is_flushed_without_need(star, news):
    backup = [9] if news == "equal standby" else [5, 9]
    network, first, second, listener = paced_router(star, "fixed", 3 * (news != "no MRAI"), backup)
    second.announce([PREFIX]) if news == "better route" else first.withdraw([PREFIX])
    eventually(lambda: held_by(listener), 2)
    assert not any(PREFIX in update.withdrawn for update in listener.updates())
