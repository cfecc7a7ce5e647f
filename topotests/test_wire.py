"""What bgpd sends, read by neighbours that the test plays."""

import subprocess
from dataclasses import replace

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.base.places import TOP
from rcn_lab.bgp import encoding, rcn_wire
from rcn_lab.bgp.messages import OPEN, UPDATE, parse_update
from rcn_lab.bgp.rcn_wire import attribute, decode
from rcn_lab.net.daemon import STOCK, Flavour
from support.router import PREFIX
from support.star import prefixes
from support.world import eventually


def conversation(network):
    """All UPDATEs that neighbours without RCN get, while another one uses it."""
    source = network.peer(1)
    plain, other_code = network.peer(2, b""), network.peer(3, encoding.capability(239, b"other"))
    for peer in plain, other_code:
        eventually(lambda: len(peer.updates()), 1)  # End-of-RIB
    steps = [
        lambda: source.announce([PREFIX], [65009], attribute([(1, 5), (9, 5)])),
        lambda: source.announce([PREFIX], [65009], attribute([(1, 6), (9, 6)])),
        lambda: source.announce([PREFIX], [65008, 65009], attribute([(1, 7), (9, 6)], [(1, 7)])),
        lambda: source.announce([PREFIX], [65008, 65009]),
    ]
    for step in steps:
        step()
        network.flush(source, plain)
    source.close()
    for peer in plain, other_code:
        eventually(peer.table, {})
    about_prefix = [
        [update for update in peer.updates() if PREFIX in update.announced + update.withdrawn]
        for peer in (plain, other_code)
    ]
    return about_prefix


def test_neighbors_without_rcn_get_the_bytes_that_stock_sends(star):
    network = star()
    assert conversation(network) == conversation(star(flavour=STOCK))
    assert network.statistics()["causesLearned"] == 1


def test_unconfigured_module_offers_nothing(star, rcn):
    def open_message(flavour):
        return star(flavour=flavour).peer(1).messages[0]

    kind, offered = open_message(rcn)
    assert kind == OPEN and rcn_wire.OFFERED in offered
    assert open_message(Flavour(rcn.command, rcn=False)) == open_message(STOCK)


def test_attribute_of_a_neighbor_that_did_not_negotiate_is_ignored(star):
    network = star()
    honest, plain, listener = network.peer(1), network.peer(2, b""), network.peer(3)
    honest.announce([PREFIX], [], attribute([(1, 5)]))
    plain.announce([PREFIX], [65001], attribute([(2, 5)], [(1, 6)]))
    network.flush(plain, listener)
    assert network.best() == "65001" and network.statistics()["causesLearned"] == 0
    assert [speaker for speaker, _ in decode(listener.table()[PREFIX])[0]] == [0, 1]


def test_stamps_are_shared_and_causes_are_not(star):
    network = star()
    source, listener = network.peer(1), network.peer(2)
    some, others = prefixes(300), prefixes(300, first=300)
    source.announce(some, [65009], attribute([(1, 5), (9, 5)]))
    source.announce(others, [65009], attribute([(1, 5), (9, 8)]))
    eventually(lambda: len(listener.table()), 600)

    late = network.peer(3)
    eventually(lambda: len(late.table()), 600)
    (shared,) = [update for update in late.updates() if update.announced]
    assert decode(shared)[0][1:] == [(1, 5), (9, 8)]

    source.send(
        encoding.update(encoding.nlri(some), attribute(causes=[(9, 6)]))
        + encoding.update(encoding.nlri(others), attribute(causes=[(9, 9)]))
    )
    eventually(listener.table, {})
    causes = {p: decode(u)[1] for u in listener.updates() for p in u.withdrawn}
    assert causes == dict.fromkeys(some, [(9, 6)]) | dict.fromkeys(others, [(9, 9)])


@pytest.mark.parametrize("stamped_bytes", [600, 1000])
def test_a_nearly_full_update_sheds_stamps_and_no_route(star, stamped_bytes):
    """bgpd's own AS number, added on the way, takes the UPDATE ever nearer to 4,096 bytes."""
    with_rcn, stock = star(), star(flavour=STOCK)
    trail = attribute([(n, 5) for n in range(1, 1 + stamped_bytes // 16)])
    communities = range(740, 1011, 2)
    listeners = []
    for network in with_rcn, stock:
        source, listener = network.peer(1), network.peer(2)
        # The neighbour upstream shed nothing; policy here fills the UPDATE.
        for prefix, count in zip(prefixes(len(communities)), communities):
            values = b"".join((1 << 16 | n).to_bytes(4, "big") for n in range(count))
            room = 4096 - 19 - 4 - 20 - 5 - 4 - len(values)
            fitting = trail if len(trail) <= room else attribute([(1, 5)] * ((room - 11) // 16))
            source.announce(
                [prefix], [], encoding.attribute(0xC0, 8, values) + fitting * (room > 27)
            )
        network.flush(source, listener)
        assert source.is_up and listener.is_up
        listeners.append(listener)

    assert listeners[0].table().keys() == listeners[1].table().keys()
    assert max(len(body) for _, body in listeners[0].messages) + 19 <= 4096
    assert with_rcn.statistics()["attributesShortened"] > 0
    assert any(decode(update) is None for update in listeners[0].table().values())


def test_end_of_rib_never_overtakes_its_routes(star):
    """Each trail needs an UPDATE of its own, so the packer leaves many routes for later."""
    network = star(f"neighbor {address(2)} advertisement-interval 2")
    source = network.peer(1)
    table = prefixes(3000)
    for index in range(600):
        source.announce(table[index::600], [65009], attribute([(1, 5), (10 + index, 5)]))
    eventually(
        lambda: network.neighbor(1)["addressFamilyInfo"]["ipv4Unicast"]["acceptedPrefixCounter"],
        3000,
    )

    graceful_restart = encoding.capability(64, b"\0\x78\0\1\1\0")
    late = network.peer(2, rcn_wire.CAPABILITY + graceful_restart)
    end_of_rib = (UPDATE, bytes(4))
    eventually(lambda: end_of_rib in late.messages, True)
    before = late.messages[: late.messages.index(end_of_rib)]
    updates = [parse_update(body) for kind, body in before if kind == UPDATE]
    assert sorted(prefix for update in updates for prefix in update.announced) == sorted(table)
    assert len({decode(update)[0][-1] for update in updates}) == 600


def test_an_update_queued_as_the_writer_goes_idle_is_sent(star, rcn, tmp_path):
    """Stock 10.7 leaves it until the next KEEPALIVE, so this session has none."""
    source_file, library = TOP / "topotests/support/slow_cancel.c", tmp_path / "slow_cancel.so"
    subprocess.run(["cc", "-D_GNU_SOURCE", "-shared", "-o", library, source_file], check=True)
    network = star(flavour=replace(rcn, command=("env", f"LD_PRELOAD={library}", *rcn.command)))
    listener = network.peer(1, hold_time=0)
    for prefix in prefixes(5):
        network.originate(0, [prefix])
        eventually(lambda: prefix in listener.table(), True)
