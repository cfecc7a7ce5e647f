"""RCN that marks paths, and acts on none."""

from rcn_lab.base.numbering import address
from rcn_lab.bgp.rcn_wire import attribute, decode
from support.events import rcn_events
from support.router import PREFIX
from support.world import KITE, VIA_2, VIA_3, eventually

ROUTERS = 5
WATCHING = "bgp rcn watch-only"


def test_an_obsolete_path_is_shown_and_used_until_we_act(star, tmp_path):
    stream = tmp_path / "events"
    network = star(WATCHING, f"neighbor {address(4)} advertisement-interval 600")
    network.daemon.configure(f"bgp rcn stream file {stream}")
    first, second, third, _ = (network.peer(n) for n in (1, 2, 3, 4))
    first.announce([PREFIX], [65009], attribute([(1, 5), (9, 5)]))
    second.announce([PREFIX], [65008, 65009], attribute([(2, 5), (9, 5)]))
    third.announce([PREFIX], [65006, 65007, 65008], attribute([(3, 5)]))
    eventually(lambda: len(network.paths()), 3)
    network.flush(first, third)

    first.withdraw([PREFIX], attribute(causes=[(9, 6)]))
    network.flush(first, third)
    assert network.best() == "65002 65008 65009"
    assert decode(third.table()[PREFIX])[1] == [(9, 6)]
    assert "obsolete (watch-only)" in network.vty.run(f"show bgp ipv4 unicast {PREFIX}")
    counted = network.statistics()
    assert [counted[key] for key in ("marksMade", "marksConfirmed", "obsoletePaths")] == [2, 1, 1]
    events = network.vty.json("show bgp rcn events")["events"]
    (event,) = (each for each in events if each["asn"] == 65009)
    assert (event["pathsSkipped"], event["pathsAvoidable"]) == (0, 1)
    eventually(
        lambda: "0 paths skipped, and 1 only watched" in rcn_events("print", stream).stdout, True
    )
    assert counted["announcementsAvoidable"] > 0
    assert counted["announcementsWithheld"] + counted["mraiSkips"] + counted["fastSelections"] == 0

    network.daemon.configure(f"no {WATCHING}")
    first.announce([PREFIX], [65009], attribute([(1, 6), (9, 6)]))
    eventually(network.best, "65001 65009")
    first.withdraw([PREFIX])
    eventually(network.best, "65003 65006 65007 65008")
    network.daemon.configure(WATCHING)
    eventually(network.best, "65002 65008 65009")


def test_watching_and_acting_routers_work_together(net):
    net.start(KITE, config={2: [WATCHING], 4: [WATCHING]})
    net.exercise((1, 2), VIA_2, {2: [3], **VIA_3})
