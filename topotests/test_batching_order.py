"""What must come after the queued routes, and what must see every one of them."""

import socket

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.bgp import encoding
from rcn_lab.bgp.messages import HEADER_SIZE, KEEPALIVE, UPDATE, parse_update
from rcn_lab.net.daemon import Flavour
from support.router import PREFIX
from support.star import BEGIN_REFRESH, END_REFRESH, ENHANCED_REFRESH, LONG_PATH, prefixes
from support.world import eventually

ON = "bgp rcn batching"
TABLE = prefixes(300)
END_OF_RIB = encoding.update()
GONE = encoding.update(encoding.nlri([PREFIX]))
# Two minutes to restart in, with IPv4 forwarding kept.
GRACEFUL_RESTART = encoding.capability(64, b"\0\x78\0\1\1\x80")


def withdrawn(peer):
    return [prefix for update in peer.updates() for prefix in update.withdrawn]


def with_table(star, capabilities):
    network = star(ON, "bgp graceful-restart", neighbors=2)
    source, listener = network.peer(1, capabilities), network.peer(2)
    listener.send(END_OF_RIB)
    source.send(source.announcement([*TABLE, PREFIX]) + END_OF_RIB)
    eventually(lambda: len(listener.table()), 301)
    return network, source, listener


def test_end_of_rib_after_a_graceful_restart_follows_the_routes(star):
    network, source, listener = with_table(star, GRACEFUL_RESTART)
    source.close()
    eventually(lambda: network.paths()[0].get("stale"), True)
    network.slow_down(1)
    source = network.peer(1, GRACEFUL_RESTART)
    network.burst(source, source.announcement(TABLE, LONG_PATH[:60]), END_OF_RIB)
    eventually(lambda: withdrawn(listener), [PREFIX])
    assert network.accepted(1) == 300 and network.batching()["updatesQueued"] == 601


def test_refresh_markers_follow_the_routes(star):
    network, source, listener = with_table(star, ENHANCED_REFRESH + GRACEFUL_RESTART)
    network.slow_down(1)
    # Applied after the first marker, PREFIX would count as refreshed.
    early = source.announcement([PREFIX])
    again = source.announcement(TABLE[1:], LONG_PATH[:60]), source.announcement(TABLE[:1])
    network.burst(source, early, BEGIN_REFRESH, *again, END_REFRESH)
    eventually(lambda: withdrawn(listener), [PREFIX])
    assert network.accepted(1) == 300 and network.batching()["updatesQueued"] == 602


@pytest.mark.parametrize("end", [END_OF_RIB, encoding.message(KEEPALIVE)], ids=["EoR", "KEEPALIVE"])
def test_update_delay_ends_after_the_queued_routes(star, end):
    network = star(ON, "update-delay 600 600", neighbors=2)
    if end != END_OF_RIB and "FRRouting 10.3" not in network.vty.run("show version"):
        pytest.skip("later releases take no KEEPALIVE for the end of a table")
    network.slow_down(1)
    source, listener = network.peer(1, hold_time=0), network.peer(2, hold_time=0)
    listener.send(END_OF_RIB)
    network.burst(source, source.announcement(TABLE, LONG_PATH[:60]), end)
    eventually(lambda: len(listener.table()), 300)
    eventually(lambda: [bool(update.announced) for update in listener.updates()], [True, False])
    assert network.batching()["updatesQueued"] == 300


def test_dampening_sees_every_flap(star):
    network = star(ON, "bgp dampening 45 750 20000 255")
    source = network.peer(1)
    network.burst(source, *[source.announcement([PREFIX]), GONE] * 5, source.announcement([PREFIX]))
    eventually(lambda: "flapped 5 times" in network.vty.run(f"show bgp ipv4 {PREFIX}"), True)
    assert network.batching()["messagesUnbatched"] == 11


@pytest.mark.parametrize("option", ["", "force"])
def test_maximum_prefix_sees_an_excess_that_is_withdrawn_at_once(star, option):
    network = star(ON, f"neighbor {address(1)} maximum-prefix 2000 {option}")
    source = network.peer(1)
    pieces = [prefixes(50, n) for n in range(0, 2050, 50)]
    undo = (encoding.update(encoding.nlri(piece)) for piece in pieces)
    network.burst(source, *map(source.announcement, pieces), *undo)
    eventually(lambda: source.is_up, False)
    assert "%MAXPFX: " in network.daemon.log.read_text()
    assert (network.batching()["updatesQueued"] > 0) == (option == "")
    assert network.batching()["messagesUnbatched"] > 0


def bmp_updates(stream, wanted_type):
    """The UPDATEs in route monitoring (0) or route mirroring (6) messages (RFC 7854)."""
    while len(stream) >= 6 and len(stream) >= (size := int.from_bytes(stream[1:5], "big")):
        message = stream[48 + 4 * (wanted_type == 6) : size]
        if stream[5] == wanted_type and message[18] == UPDATE:
            yield parse_update(message[HEADER_SIZE:])
        stream = stream[size:]


def test_bmp_mirrors_every_update_and_ends_with_the_last_before_policy(star, rcn):
    network = star(
        ON,
        *(
            f"neighbor {address(1)} {x}"
            for x in ("soft-reconfiguration inbound", "route-map no in")
        ),
        *("bmp targets collector", "bmp mirror", "bmp monitor ipv4 unicast pre-policy"),
        "bmp listener 10.0.0.1 port 5000",
        flavour=Flavour((*rcn.command, "-M", "bmp"), rcn=False),
    )
    with network.namespaces[0].entered():
        collector = network.enter_context(socket.socket())
    eventually(lambda: collector.connect_ex((address(0), 5000)), 0)
    eventually(lambda: "1 connected clients" in network.vty.run("show bmp"), True)
    source, stream = network.peer(1), bytearray()
    collector.settimeout(45)

    def last_hops(kind):
        about_prefix = (u for u in bmp_updates(bytes(stream), kind) if PREFIX in u.announced)
        return [a.value[-1] for u in about_prefix for a in u.attributes if a.type == 2]

    network.burst(source, *(source.announcement([PREFIX], [hop]) for hop in range(1, 10)))
    while not last_hops(0) or len(last_hops(6)) < 9:
        stream += collector.recv(1 << 16)
    assert last_hops(6) == list(range(1, 10)) and set(last_hops(0)) == {9}
    assert network.batching()["updatesSuperseded"] == 8 and network.paths() == []
