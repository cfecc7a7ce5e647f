"""On an RCN session, the families without RCN are sent as by stock FRR."""

import struct

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.bgp import encoding
from rcn_lab.bgp import rcn_wire
from rcn_lab.net.daemon import STOCK
from support.world import eventually

MP_REACH, MP_UNREACH = 14, 15
LABEL, RD, HOP = b"\0\1\1", b"\0\0\0\1\0\0\0\1", bytes([10, 0, 0, 2])
# The AFI, the SAFI, a next hop and one route.
FAMILIES = {
    "ipv4 vpn": (1, 128, bytes(8) + HOP, b"\x70" + LABEL + RD + b"\xc6\x33\x64"),
    "l2vpn evpn": (25, 70, HOP, b"\3\x11" + RD + bytes(4) + b"\x20" + HOP),
    "ipv4 flowspec": (1, 133, b"", b"\5\1\x18\xc6\x33\x64"),
    "ipv4 multicast": (1, 2, HOP, b"\x18\xc6\x33\x64"),
    "ipv4 labeled-unicast": (1, 4, HOP, b"\x30" + LABEL + b"\xc6\x33\x64"),
}


def passed_on(network, family, more):
    """What router 2 gets when router 1 announces and withdraws the route."""
    afi, safi, next_hop, route = FAMILIES[family]
    offer = rcn_wire.CAPABILITY + encoding.capability(1, struct.pack("!HH", afi, safi))
    source, listener = network.peer(1, offer), network.peer(2, offer)
    head = struct.pack("!HB", afi, safi)

    def about_the_route():
        return [
            update
            for update in listener.updates()
            if any(
                a.value.startswith(head) and a.value.endswith(route[-3:]) for a in update.attributes
            )
        ]

    reach = encoding.attribute(
        0x80, MP_REACH, head + bytes([len(next_hop)]) + next_hop + b"\0" + route
    )
    usual = encoding.route_attributes([source.asn], source.address)
    source.send(encoding.update(attributes=usual + reach + more))
    eventually(lambda: len(about_the_route()), 1)
    source.send(
        encoding.update(attributes=encoding.attribute(0x80, MP_UNREACH, head + route) + more)
    )
    eventually(lambda: len(about_the_route()), 2)
    return about_the_route()


@pytest.mark.parametrize("family", FAMILIES)
def test_other_families_are_sent_as_by_stock(star, family):
    # bgpd refuses unicast and labelled routes of one AFI on one session.
    config = [f"no neighbor {address(n)} activate" for n in (1, 2) if "labeled" in family]
    config.append(f"address-family {family}")
    for name in map(address, (1, 2)):
        config += [f"neighbor {name} activate", f"neighbor {name} attribute-unchanged next-hop"]
    network, stock = star(*config), star(*config, flavour=STOCK)
    updates = passed_on(network, family, rcn_wire.attribute([(1, 5)], [(1, 6)]))
    assert updates == passed_on(stock, family, b"")
    assert network.rcn_neighbor(2)["state"] == "active"
    assert network.statistics()["causesLearned"] == 0
    if "labeled" in family:
        # With no zebra to grant a label, bgpd can abort on its way out, stock too.
        network.daemon.stop()
        stock.daemon.stop()
