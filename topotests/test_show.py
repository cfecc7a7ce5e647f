"""The show commands' arguments, names and columns, and the lines in the log."""

import json
import re

import pytest
from rcn_lab.base.numbering import address, asn
from rcn_lab.bgp import rcn_wire
from support.events import condemn_a_path, tell
from support.rerouting import Edge
from support.router import PREFIX
from support.star import prefixes
from support.vtysh import vtysh
from support.world import eventually

FOREVER = "bgp rcn hold-time 3600"
COUNTING = "summary statistics notices fast-reroute assertions batching mrai stream".split()
OTHERS = "events causes neighbors special-neighbors metrics".split() + [f"explain {PREFIX}"]
LONG_ADDRESS = "2001:db8:aaaa:bbbb:cccc:dddd:eeee:ffff"


def text(network, words):
    return vtysh(network, f"show bgp {words}").stdout


def shown(network, words):
    return json.loads(text(network, f"{words} json"))


def test_vrf_all_has_every_instance(star):
    network = star(FOREVER)
    network.vty.configure('router bgp 7 view a"b', "bgp rcn batching")
    condemn_a_path(network)
    for words in COUNTING + OTHERS:
        everything = shown(network, f"vrf all rcn {words}")
        assert list(everything) == ["default", 'a"b']
        assert everything["default"].keys() == shown(network, f"rcn {words}").keys()
        assert re.findall("^Instance (.*):$", text(network, f"vrf all rcn {words}"), re.M) == list(
            everything
        )
    batching = shown(network, "view all rcn batching")
    assert [each["enabled"] for each in batching.values()] == [False, True]
    cleared = vtysh(network, "clear bgp vrf all rcn marks")
    assert (cleared.returncode, cleared.stdout, network.statistics()["liveCauses"]) == (0, "", 0)


def test_an_address_finds_its_prefix_though_the_route_has_gone(star):
    network = star(FOREVER)
    peer = network.peer(1)
    peer.announce(["192.0.0.0/8", "10.9.0.0/16"], [], rcn_wire.attribute([(1, 5)]))
    tell(peer, (9, 6), prefixes=[PREFIX, "192.0.0.0/16", "198.51.100.0/24"])
    eventually(lambda: network.statistics()["liveCauses"], 3)
    eventually(lambda: network.best("10.9.0.0/16"), "65001")

    for asked, found in {
        "192.0.2.77": PREFIX,
        "192.0.3.1": "192.0.0.0/16",
        "192.1.0.1": "192.0.0.0/8",
        "192.0.2.77/32": "192.0.2.77/32",
        "2001:db8::1": "2001:db8::1/128",
    }.items():
        assert shown(network, f"rcn explain {asked}")["prefix"] == found
    for asked, found in {
        "192.0.2.77": [PREFIX, "192.0.0.0/16"],
        "192.0.2.77/24": [PREFIX],
        "192.0.2.0/25": [],
        "2001:db8::1": [],
    }.items():
        assert [c["prefix"] for c in shown(network, f"rcn causes {asked}")["causes"]] == found
    vtysh(network, "clear bgp rcn history")
    assert shown(network, "rcn explain 10.9.1.1")["prefix"] == "10.9.0.0/16"


def test_neighbors_takes_one(star):
    network = star("neighbor far peer-group", f"neighbor {LONG_ADDRESS} remote-as 1")
    network.daemon.configure(f"neighbor {LONG_ADDRESS} peer-group far")
    network.peer(2)

    def states(name):
        found = shown(network, f"rcn neighbors {name}")["neighbors"]
        return {name: each["state"] for name, each in found.items()}

    assert states(address(2)) == {address(2): "active"}
    assert states("far") == states(LONG_ADDRESS.upper()) == {LONG_ADDRESS: "not-configured"}
    assert "marksExpired" in text(network, f"rcn neighbors {address(2)}")
    assert "There is no neighbor 10.9.9.9" in text(network, "rcn neighbors 10.9.9.9")
    assert "  RCN: active\n" in text(network, f"neighbors {address(2)}")
    assert network.neighbor(2)["rcn"] == network.rcn_neighbor(2)
    assert "RCN" not in text(network, f"neighbors {LONG_ADDRESS}")


def test_as_numbers_follow_the_notation(star):
    network = star(FOREVER, "neighbor {neighbor} rcn notices")
    saved = network.daemon.config.read_text()
    network.daemon.stop(gracefully=True)
    network.daemon.config.write_text(saved.replace("\n", " as-notation dot+\n", 1))
    network.daemon.start()
    first, second = network.peer(1), network.peer(2, rcn_wire.WITH_NOTICES)
    first.announce([PREFIX], [65009], rcn_wire.attribute([(1, 5), (9, 5)]))
    eventually(network.best, "0.65001 0.65009")
    tell(second, (9, 6))
    second.send(rcn_wire.notice(rcn_wire.LINK, 8, 7, 6))
    eventually(lambda: len(shown(network, "rcn notices")["notices"]), 1)
    commands = "summary events causes neighbors notices special-neighbors".split()
    for words in *(f"rcn {each}" for each in commands), f"rcn explain {PREFIX}", f"ipv4 {PREFIX}":
        assert set(re.findall(r"(\S\.|\W)6500\d\b", text(network, words))) == {"0."}, words
    assert shown(network, "rcn causes")["causes"][0]["asn"] == asn(9)


def test_long_addresses_keep_the_columns_straight(star):
    network = star(FOREVER, f"neighbor {LONG_ADDRESS} remote-as 1", f"neighbor {LONG_ADDRESS} rcn")
    long_prefix = f"{'abab:' * 7}abab/128"
    network.configure(0, "neighbor {1} rcn notices", f"network {PREFIX}")
    network.configure(0, "address-family ipv6", f"network {long_prefix}")
    peer = network.peer(1, rcn_wire.WITH_NOTICES)
    tail = bytes([2, 128, *[0xAB] * 16, 1, 24, 192, 0, 2])
    peer.send(rcn_wire.notice(rcn_wire.NETWORK, 9, 0, 6, tail=tail))
    eventually(lambda: text(network, "rcn causes").count(long_prefix), 1)
    for words, heading, cell in ("neighbors", "AS", r"\d+ "), ("causes", "AS", "65009"):
        head, *rows = text(network, f"rcn {words}").splitlines()
        column = head.index(heading) - 1
        assert len(rows) > 1 and all(re.match(f" {cell}", row[column:]) for row in rows)


@pytest.mark.parametrize("words", COUNTING)
def test_the_text_names_each_counter_as_the_json_does(star, words):
    network = star()
    answer = shown(network, f"rcn {words}")
    keys = {key for key, value in answer.items() if type(value) is int} - {"protectedPercent"}
    assert keys and keys <= set(
        re.findall(r"^  (\w+) .* \d+$", text(network, f"rcn {words}"), re.M)
    )


def test_each_warning_gives_a_next_step(star):
    warnings = [each["text"] for each in shown(star(), "rcn metrics")["warnings"]]
    orders = "; (see|raise|check|set|run|look|give|configure) "
    assert len(warnings) >= 19 and [each for each in warnings if not re.search(orders, each)] == []


def logged(network, kind):
    return re.findall(f"RCN: ({kind}.*)", network.daemon.log.read_text())


def test_root_causes_are_logged_at_a_limited_rate(star):
    network = star()
    tell(network.peer(1), *((9, tick) for tick in range(1, 26)), prefixes=prefixes(3))
    more = '15 more root causes in VRF default came too fast to log. See "show bgp rcn events"'
    eventually(lambda: logged(network, r"\d+ more"), [more])
    assert logged(network, "root cause") == 10 * [
        f"root cause in VRF default: {address(9)} (AS 65009) lost its route, or the route got"
        f" worse. Heard from {address(1)}. So far it affects 100.0.0.0/32 and 2 more."
        " The log of the router that is named first has the reason"
    ]


def test_a_reroute_is_logged(star):
    network = star(kind=Edge)
    first, second = network.peer(1), network.peer(2)
    first.announce(prefixes(30))
    second.announce(prefixes(30), [7])
    eventually(lambda: network.state()["protected"], 30)
    network.at_rest()
    first.close()
    ended = f"The session with {network.address_of(1, 0)} ended. Moved 30 prefixes. That took "
    eventually(lambda: [ended in line for line in logged(network, "reroute")], [True])
