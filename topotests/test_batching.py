"""The queue by destination: what it saves, its limit, and its end."""

from ipaddress import IPv6Address
from pathlib import Path

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.benchmarks.churn import MECHANISMS
from rcn_lab.bgp import encoding
from rcn_lab.bgp import rcn_wire
from rcn_lab.bgp.mrt import read_updates
from rcn_lab.net.daemon import MODULE_ONLY, STOCK
from rcn_lab.net.feeding import feed_router, replay
from support.outside_data import outside_data
from support.router import PREFIX
from support.star import LONG_PATH, prefixes
from support.world import eventually

ON = "bgp rcn batching"
SENDS_ADD_PATH = encoding.capability(69, b"\0\1\1\2")


def ipv4_route(peer, path, number):
    return peer.announcement(prefixes(1, number), path)


def ipv6_route(peer, path, number):
    next_hop = b"\0\2\1\x10" + IPv6Address("2001:db8::1").packed + b"\0"
    reach = next_hop + encoding.nlri([f"2001:db8:{number}::/48"])
    return peer.announcement([], path, encoding.attribute(encoding.OPTIONAL, 14, reach))


def add_path_route(peer, path, number):
    attributes = encoding.route_attributes([peer.asn, *path], peer.address)
    return encoding.update(b"", attributes, number.to_bytes(4, "big") + encoding.nlri([PREFIX]))


@pytest.mark.parametrize(
    "route, family, capabilities",
    [
        (ipv4_route, "ipv4", b""),
        (ipv6_route, "ipv6", encoding.capability(1, encoding.IPV6_UNICAST)),
        (add_path_route, "ipv4", SENDS_ADD_PATH),
    ],
    ids=["IPv4", "IPv6", "add-path"],
)
def test_a_superseded_update_costs_no_route_map_run(star, route, family, capabilities):
    policy = [f"neighbor {address(1)} {line}" for line in ("activate", "route-map counted in")]
    counted = "route-map counted permit 1", "router bgp", f"address-family {family} unicast"
    network = star(ON, *counted, *policy)
    source = network.peer(1, capabilities)

    def held():
        routes = network.vty.json(f"show bgp {family} unicast")["routes"]
        return [path["path"] for paths in routes.values() for path in paths]

    network.burst(source, *(route(source, [hop], n) for hop in range(1, 11) for n in range(30)))
    eventually(held, ["65001 10"] * 30)
    assert '"invoked":30,' in network.vty.run("show route-map counted json").replace(" ", "")
    assert network.batching()["updatesSuperseded"] == 270


def test_a_route_that_comes_and_goes_in_the_queue_disturbs_nobody(star):
    network = star(ON)
    source, listener = network.peer(1), network.peer(2)
    source.announce([PREFIX])
    eventually(lambda: PREFIX in listener.table(), True)
    before = len(listener.updates()), network.vty.json(f"show bgp ipv4 unicast {PREFIX}")

    # The bits past a prefix's length do not make it another prefix.
    attributes = encoding.route_attributes([source.asn], source.address)
    untidy = encoding.update(b"", attributes, bytes([23, 198, 51, 101]))
    gone = encoding.update(encoding.nlri([PREFIX, "198.51.100.0/23"]))
    network.burst(source, untidy, gone, source.announcement([PREFIX]))
    network.flush(source, listener)
    assert len(listener.updates()) == before[0] + 2  # the flush's own
    assert network.vty.json(f"show bgp ipv4 unicast {PREFIX}")["version"] == before[1]["version"]
    assert network.batching()["updatesSuperseded"] == 2


def test_a_replaced_updates_cause_still_condemns(star):
    network = star(ON)
    source, other = network.peer(1), network.peer(2)
    other.announce([PREFIX], [65009], rcn_wire.attribute([(2, 5), (9, 5)]))
    eventually(network.best, "65002 65009")

    bad_news = encoding.update(encoding.nlri([PREFIX]), rcn_wire.attribute(causes=[(9, 6)]))
    detour = source.announcement([PREFIX], [65008, 65007], rcn_wire.attribute([(1, 7)]))
    network.burst(source, bad_news, detour)
    eventually(lambda: [path["rcn"]["obsolete"] for path in network.paths()], [True, False])
    assert network.paths()[1]["rcn"]["stamps"][0]["tick"] == "7"
    assert network.batching()["updatesSuperseded"] == 1


def overloaded(star, *config, **options):
    """A full queue, with the rest of 2,000 slow routes behind it."""
    network = star(ON, f"{ON} limit 100", *config)
    network.slow_down(1)
    source = network.peer(1, **options)
    source.send(
        b"".join(source.announcement(prefixes(10, n), LONG_PATH) for n in range(0, 2000, 10))
    )
    eventually(lambda: network.batching()["timesFull"] > 0, True)
    return network, source


def unread_bytes(network):
    """In the sockets that bgpd has accepted."""
    sockets = Path(f"/proc/{network.daemon.process.pid}/net/tcp").read_text().splitlines()[1:]
    ours = (fields for fields in map(str.split, sockets) if fields[1].endswith(":00B3"))
    return sum(int(fields[4].split(":")[1], 16) for fields in ours)


def test_a_full_queue_stops_the_reading_and_nothing_else(star):
    network, source = overloaded(star, f"{ON} limit 1500", hold_time=3)
    bystander = network.peer(2, hold_time=3)
    source.send(encoding.update())  # and End-of-RIB waits for longer than the hold time

    def keepalives():
        return network.neighbor(2)["messageStats"]["keepalivesRecv"]

    eventually(lambda: unread_bytes(network) > 0, True)
    eventually(lambda: keepalives() > 5, True)
    network.speed_up()
    eventually(lambda: len(bystander.table()), 2000)
    assert source.is_up and bystander.is_up
    assert network.batching()["highWaterMark"] == 1500


def test_input_that_has_been_read_is_parsed_though_no_more_comes(star):
    network = star(ON, f"{ON} limit 7")
    network.vty.configure("bgp input-queue-limit 5")
    source = network.peer(1, hold_time=0)
    network.burst(source, *(source.announcement(prefixes(3, n)) for n in range(0, 1500, 3)))
    eventually(lambda: network.accepted(1), 1500)
    assert network.batching()["highWaterMark"] == 7


def test_one_flood_does_not_keep_other_neighbors_out(star):
    network, _ = overloaded(star, f"{ON} limit 5")
    network.peer(2).announce([PREFIX])
    eventually(network.best, "65002")
    assert network.accepted(1) < 2000


def test_switching_off_with_a_full_queue_keeps_the_order(star):
    network, source = overloaded(star)
    network.daemon.configure(f"no {ON}")
    source.withdraw(prefixes(500))
    source.announce([PREFIX])
    network.speed_up()
    eventually(network.best, "65001")
    assert network.accepted(1) == 1501
    state = network.batching()
    assert state["depth"] == 0 and state["updatesQueued"] < 2000


@pytest.mark.parametrize("end", ["neighbor {} shutdown", "no neighbor {}"])
def test_a_dead_sessions_updates_are_dropped(star, end):
    network, _ = overloaded(star)
    network.daemon.configure(end.format(address(1)))
    eventually(lambda: network.batching()["depth"], 0)
    eventually(lambda: network.vty.json("show bgp ipv4 unicast")["routes"], {})
    assert network.batching()["updatesDropped"] > 0


def test_a_session_that_ended_while_paused_starts_again(star):
    network, _ = overloaded(star)
    network.vty.run(f"clear bgp {address(1)}")
    network.peer(1).announce([PREFIX])
    eventually(network.best, "65001")
    assert network.accepted(1) == 1


def test_bgp_is_removed_with_a_full_queue(star):
    network, _ = overloaded(star)
    network.vty.configure("no router bgp")
    eventually(lambda: "attribute [" in network.vty.run("show bgp attribute-info"), False)
    eventually(lambda: "65001 100" in network.vty.run("show bgp paths"), False)


def test_real_churn_ends_in_stocks_tables():
    feeds = replay(read_updates(outside_data("mrt/updates.20160811.1600.gz")))
    expected = feed_router(STOCK, [], feeds).tables
    assert all(len(table) > 1000 for table in expected)
    for name, settings in MECHANISMS.items():
        assert feed_router(MODULE_ONLY, settings, feeds).tables == expected, name
