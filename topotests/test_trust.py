"""A neighbour, router 2, forges causes."""

import re

from rcn_lab.bgp import encoding
from rcn_lab.bgp.rcn_wire import attribute, decode, query
from support.router import PREFIX
from support.world import eventually

HONEST = attribute([(1, 5), (9, 5)])


def with_route(star, *config):
    network = star(*config)
    honest, forger, customer = network.peer(1), network.peer(2), network.peer(3)
    honest.announce([PREFIX], [65009], HONEST)
    eventually(lambda: PREFIX in customer.table(), True)
    return network, honest, forger, customer


def test_the_only_route_is_not_lost(star):
    network, _, forger, customer = with_route(star)
    forger.withdraw([PREFIX], attribute(causes=[(9, 6)]))
    network.flush(forger, customer)
    assert network.paths()[0]["rcn"]["obsolete"] and network.best() == "65001 65009"
    assert not [update for update in customer.updates() if PREFIX in update.withdrawn]


def test_marks_expire_and_their_forger_stops_being_believed(star):
    network, _, forger, customer = with_route(star, "bgp rcn hold-time 2")
    for tick in 6, 7, 8:
        assert network.rcn_neighbor(2)["distrustedForSeconds"] == 0
        hijack = attribute([(2, 5)], [(9, tick)], life_ms=2**32 - 1)
        forger.announce([PREFIX], [65008, 65009], hijack)
        eventually(lambda: network.statistics()["marksExpired"], tick - 5)
        eventually(network.best, "65001 65009")

    assert network.rcn_neighbor(2)["distrustedForSeconds"] > 0
    forger.announce([PREFIX], [65008, 65009], attribute([(2, 5)], [(9, 9)]))
    network.flush(forger, customer)
    assert network.best() == "65001 65009" and network.rcn_neighbor(2)["causesDistrusted"] == 1
    assert "keeps condemning routes that live on" in network.daemon.log.read_text()


def test_a_false_cause_about_us_moves_our_clock_and_refreshes(star):
    network, _, forger, customer = with_route(star)

    def our_stamp():
        return decode(customer.table()[PREFIX])[0][0][1]

    forged = our_stamp() + 10**9
    forger.withdraw([PREFIX], attribute(causes=[(0, forged)]))
    eventually(our_stamp, forged)

    forger.withdraw([PREFIX], attribute(causes=[(0, 2**64 - 1)]))
    network.flush(forger, customer)
    assert int(network.statistics()["speaker"]["tick"]) < forged + 10
    assert network.rcn_neighbor(2)["falseCausesAboutUs"] == 2


def queries_to(peer):
    return [decode(u) for u in peer.updates() if u.attributes and not u.announced + u.withdrawn]


def test_a_lasting_mark_is_queried_upstream(star):
    network, honest, forger, _ = with_route(star)
    forger.withdraw([PREFIX], attribute(causes=[(9, 6)]))
    eventually(lambda: queries_to(honest), [([(1, 5), (9, 5)], [(9, 6)])])
    honest.announce([PREFIX], [65009], attribute([(1, 5), (9, 6)]))
    eventually(lambda: network.statistics()["obsoletePaths"], 0)


def test_a_query_is_passed_on_and_marks_nothing(star):
    network, honest, _, customer = with_route(star)
    customer.send(query(decode(customer.table()[PREFIX])[0], [(9, 6)]))
    eventually(lambda: queries_to(honest), [([(1, 5), (9, 5)], [(9, 6)])])
    assert network.statistics()["liveCauses"] == 0
    assert not network.neighbor(3)["gracefulRestartInfo"]["endOfRibRecv"]


def resident_kib(daemon):
    with open(f"/proc/{daemon.process.pid}/status") as status:
        return int(re.search(r"VmRSS:\s+(\d+)", status.read())[1])


def test_a_flood_of_causes_stops_at_the_limit(star):
    """Six million causes, which would take hundreds of megabytes."""
    network, honest, forger, customer = with_route(star, "bgp rcn cause-limit 1000")
    before = resident_kib(network.daemon)
    causes = attribute(causes=[(10 + n, 6) for n in range(60)])
    for block in range(200):
        victims = (f"100.{block}.{n >> 8}.{n & 255}/32" for n in range(500))
        forger.send(encoding.update(encoding.nlri(victims), causes))
    network.flush(forger, customer)

    statistics = network.statistics()
    assert statistics["liveCauses"] == 1000 and statistics["causesDropped"] >= 6_000_000 - 1000
    assert resident_kib(network.daemon) - before < 20_000
    honest.withdraw([PREFIX], attribute(causes=[(9, 6)]))
    eventually(customer.table, {})
