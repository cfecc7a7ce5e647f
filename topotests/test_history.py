"""Asking one router why its routes changed."""

import json

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.bgp import encoding, rcn_wire
from support.events import bodies, condemn_a_path, rcn_events, records, tell
from support.router import PREFIX
from support.star import prefixes
from support.vtysh import vtysh
from support.world import eventually

FOREVER = "bgp rcn hold-time 3600"


def explanation(network, prefix=PREFIX):
    return network.vty.json(f"show bgp rcn explain {prefix}")


def story(network):
    return [step["text"] for step in explanation(network)["steps"]]


def events(network):
    return network.vty.json("show bgp rcn events")["events"]


def test_explain_tells_the_whole_story(star):
    network = star(FOREVER)
    first, second, third = condemn_a_path(network)
    one, three = f"65001 65009 from {address(1)}", f"65003 7 8 from {address(3)}"
    nine = f"{address(9)} (AS 65009)"
    assert story(network) == [
        f"Chose the path {three}.",
        f"Root cause: {nine} lost its route, or the route got worse. Heard from {address(2)}.",
        f"Set aside the path {one}, which crossed {nine}.",
    ]
    text = vtysh(network, "show bgp rcn explain 192.0.2.77/24").stdout
    assert text.startswith(f"{PREFIX} now takes the path {three}.")
    assert all(line in text for line in story(network))

    first.withdraw([PREFIX])
    eventually(lambda: len(network.paths()), 1)
    tell(second, (3, 6))
    kept = f"Kept the path {three} as the best, since it may still deliver."
    eventually(lambda: story(network)[5:], [kept])
    third.announce([PREFIX], [7, 8], rcn_wire.attribute([(3, 6)]))
    eventually(lambda: story(network)[6:], [f"Nothing speaks against the path {three} any longer."])
    network.flush(third, first)
    third.close()
    eventually(
        lambda: story(network)[7:],
        [
            f"Root cause: {address(0)} (AS 65000), this router,"
            f" lost its session with {address(3)}.",
            f"The best path, {three}, went with its session or next hop.",
            "No path is left.",
        ],
    )
    assert explanation(network, "2001:db8::/32") == {
        "prefix": "2001:db8::/32",
        "text": "2001:db8::/32 has no route now.",
        "steps": [],
    }


@pytest.mark.parametrize("kind", ["plain-withdrawal", "worse-route", "local-withdrawal"])
def test_a_router_says_why_it_named_itself(star, kind):
    network = star(*[f"network {PREFIX}"] * (kind == "local-withdrawal"))
    source, listener = network.peer(1, b""), network.peer(2)
    source.announce([PREFIX])
    eventually(lambda: PREFIX in listener.table(), True)
    if kind == "local-withdrawal":
        network.daemon.configure(f"no network {PREFIX}")
    elif kind == "worse-route":
        source.announce([PREFIX], [7])
    else:
        source.withdraw([PREFIX])
    eventually(lambda: [(e["kind"], e["routerId"]) for e in events(network)], [(kind, address(0))])


def test_one_event_for_a_cause_however_many_prefixes(star):
    network = star(FOREVER, "neighbor {neighbor} rcn notices")
    first, second = (network.peer(n, rcn_wire.WITH_NOTICES) for n in (1, 2))
    first.announce(prefixes(500), [], rcn_wire.attribute([(1, 5), (9, 5)]))
    first.announce(prefixes(300, 500), [], rcn_wire.attribute([(1, 5), (8, 5), (7, 5)]))
    eventually(lambda: network.accepted(1), 800)
    for start in 0, 200:
        tell(second, (9, 6), prefixes=prefixes(200, start))
    second.send(rcn_wire.notice(rcn_wire.LINK, 8, 7, 6))
    eventually(
        lambda: [(e["kind"], e["asn"], e["prefixes"], e["pathsSkipped"]) for e in events(network)],
        [("route", 65009, 400, 400), ("link", 65008, 300, 300)],
    )
    assert all(event["firstSeen"] <= event["lastSeen"] for event in events(network))
    _, _, link = vtysh(network, "show bgp rcn events").stdout.splitlines()
    assert link.split()[-8:] == f"300 300 {address(2)}, link to {address(7)} (AS 65007)".split()


def test_the_history_is_bounded_and_says_so(star):
    network = star("bgp rcn event-limit 5", "bgp rcn history-limit 3")
    tell(network.peer(1), *((9, tick) for tick in range(1, 21)))
    eventually(lambda: [int(event["tick"]) for event in events(network)], list(range(16, 21)))
    assert len(story(network)) == 3 and network.statistics()["stepsDropped"] == 17
    assert "may be missing" in network.vty.run(f"show bgp rcn explain {PREFIX}")
    vtysh(network, "clear bgp rcn history")
    assert events(network) == [] == story(network)  # though a cause still lives


def test_assertions_are_explained_and_their_marks_cleared(star):
    network = star("bgp rcn assertions", "bgp rcn assertions hold-time 3600")
    first, second = network.peer(1, b""), network.peer(2, b"")
    first.announce([PREFIX], [9])
    second.announce([PREFIX], [65001, 9])
    eventually(lambda: len(network.paths()), 2)
    first.announce([PREFIX], [5, 6, 9])
    path = f"65002 65001 9 from {address(2)}"
    contradicted = f"Set aside the path {path}, which {address(1)} contradicts."
    eventually(lambda: contradicted in story(network), True)

    vtysh(network, "clear bgp rcn marks")
    eventually(network.best, "65002 65001 9")
    assert f"Nothing speaks against the path {path} any longer." in story(network)
    assert network.assertions()["marksExpired"] == 0


def test_clearing_statistics_leaves_what_stands(star):
    network = star(FOREVER, "bgp rcn batching")
    condemn_a_path(network)
    vtysh(network, "clear bgp rcn statistics")
    numbers = {**network.statistics(), **network.batching(), **network.rcn_neighbor(2)}
    assert {key for key, value in numbers.items() if type(value) is int and value} - {
        "serviceTimeNsecs",
        "queriesSent",
    } == {"liveCauses", "obsoletePaths", "limit", "remoteAs"}


def test_the_summary_warns_of_what_is_wrong(star):
    network = star("bgp rcn batching", neighbors=3)
    first, *_ = condemn_a_path(network)
    summary = network.vty.json("show bgp rcn summary")
    assert (summary["healthy"], summary["mechanisms"]) == (True, ["rcn", "batching"])
    assert (summary["neighborsActive"], summary["latestEvent"]["asn"]) == (3, 65009)

    first.withdraw([PREFIX], rcn_wire.framed(b"junk"))
    network.daemon.configure("bgp rcn stream file /run/no/such/place")
    eventually(
        lambda: [each["name"] for each in network.vty.json("show bgp rcn summary")["warnings"]],
        ["attributes-discarded", "stream/failing"],
    )
    screen = vtysh(network, "show bgp rcn summary").stdout
    assert "No such file or directory" in screen and len(screen.splitlines()) <= 24

    network.vty.configure("no router bgp")
    assert "In use: nothing" in network.vty.run("show bgp rcn summary")
    assert events(network) == story(network) == []


def test_names_stay_plain_text_in_every_output(automated, tmp_path):
    hostname, description = b'\x1b[2J%s%n\xff"\n', "Zürich <b>&\u202e"
    plain = {"hostname": r'\x1b[2J%s%n\xff"\x0a', "description": r"Zürich <b>&\xe2\x80\xae"}
    stream = tmp_path / "events"
    network, client = automated(
        f"neighbor {{2}} description {description}", f"bgp rcn stream file {stream}"
    )
    named = encoding.capability(73, bytes([len(hostname)]) + hostname + b"\0")
    condemn_a_path(network, rcn_wire.CAPABILITY + named)
    eventually(lambda: bool(bodies(records(stream))), True)

    for structured in (
        events(network)[0],
        explanation(network)["steps"][1]["cause"],
        client.instance("STATE")["state"]["event"][0],
        bodies(records(stream))[0],
        json.loads(rcn_events("timeline", "--json", stream).stdout)["routers"][0],
    ):
        assert structured["neighbor"] == {"name": address(2), **plain}
    for text in (
        vtysh(network, f"show bgp rcn explain {PREFIX}"),
        vtysh(network, "show bgp rcn summary"),
        rcn_events("print", stream),
        rcn_events("timeline", stream),
    ):
        assert "({hostname}, {description})".format(**plain) in text.stdout
