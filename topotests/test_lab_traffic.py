"""The traffic that rcn-lab says is lost, and its sweep. Only simulated times are compared."""

import ctypes
import json
import re
import socket
from contextlib import closing

import pytest
from rcn_lab.base.places import TOP
from rcn_lab.net.capture import Capture
from rcn_lab.net.namespace import Namespace
from rcn_lab.study import real
from rcn_lab.study.trial import STOCK, Trial, Variant
from support.lab import rcn_lab, setup_of, simulate

FAST = Variant(("notices", "fast-reroute"))


@pytest.fixture
def fast(rcn):
    return FAST if rcn.rcn else STOCK


def lost(line, variant):
    return max(each.worst for each in simulate(line, variant).outages)


def test_the_answer_leads_with_what_was_read_and_the_traffic_lost():
    text = rcn_lab("sim fabric:4,2 --prefixes 100k").stdout
    marks = "6 routers and 8 links", "spine1, spine2 (AS", "Traffic lost (ms)", "Until BGP is quiet"
    assert sorted(marks, key=text.index) == list(marks)
    rows = re.findall(r"^(?:stock|rcn|notices\S+) +([\d,]+) ", text, re.M)[:3]
    assert [len(each.rstrip("0,")) for each in rows] == [1, 1, 1]


def test_json_keeps_the_withdrawal_and_adds_a_link_s_traffic():
    answer = json.loads(rcn_lab("sim ring:4 --json").stdout)
    assert "withdraws" in answer["event"] and "link" in answer["traffic"]["event"]
    assert [each["name"] for each in answer["variants"]] == ["stock", "rcn"]
    assert [each["name"] for each in answer["traffic"]["variants"]] == ["stock", "rcn", FAST.name]
    assert answer["read"]["asNumbersMadeUp"] == 4


def test_stock_s_loss_grows_with_the_table_and_fast_reroute_s_does_not(fast):
    small, large = (f"fabric:4,2 --prefixes {size}" for size in ("1000", "100k"))
    assert lost(large, STOCK) > 10 * lost(small, STOCK)
    assert 0 < lost(large, fast) < 2 * lost(small, fast) < lost(small, STOCK)


def test_shared_cores_lose_more_than_a_processor_each():
    line = "fabric:16,2 --prefixes 100k"
    assert lost(line, STOCK) > 3 * lost(f"{line} --cores each", STOCK)


def test_a_route_s_only_link_needs_link_protection(rcn):
    line = "clique:3 --prefixes 100k --from 1 --event link:0,1"
    protected = Variant(("link-protection",) * rcn.rcn)
    assert lost(line, Variant(("fast-reroute",))) > 100 * lost(line, protected)


def test_a_parallel_link_takes_over_without_loss(tmp_path):
    (tmp_path / "links").write_text("a:1 b:1\na:2 b:2\nb:3 c:1\n")
    trial = Trial(setup_of(f"{tmp_path}/links --event link:a,b"), STOCK, 1)
    (modelled,) = simulate(f"{tmp_path}/links --event link:a,b", STOCK).outages
    assert (modelled.worst, modelled.senders, modelled.cut_off) == (0, 2, [])
    (measured,) = real.run(trial).outages
    assert (measured.senders, measured.cut_off) == (2, [])


@pytest.mark.parametrize("topology", ["fabric:2,2", "backbone:3 --event link:transit1,edge1"])
def test_real_routers_and_simulated_ones_lose_the_same_traffic(fast, topology):
    setup = setup_of(f"{topology} --prefixes 500")
    stock, ours = (real.run(Trial(setup, each, 1)) for each in (STOCK, fast))
    modelled = simulate(f"{topology} --prefixes 500", fast)
    assert ours.digest == stock.digest and ours.best == modelled.best
    assert ours.other_messages > 0 and stock.outages[0].worst > 0
    assert (ours.outages[0].senders, ours.outages[0].cut_off) == (modelled.outages[0].senders, [])


def test_a_mesh_with_a_gap_is_reported(tmp_path):
    (tmp_path / "links").write_text("from,to,from_as,to_as\nx,pe1,1,2\npe1,p,2,2\np,pe2,2,2\n")
    text = rcn_lab(f"sim {tmp_path}/links").stdout
    assert "AS 2 has no full iBGP mesh" in text and "Routes from pe1 do not reach pe2" in text
    assert "The origin's prefix had not reached pe2." in text


def sweep(line):
    return json.loads(rcn_lab(f"sweep {line} --json").stdout)


def test_a_sweep_fails_everything_and_ends_with_the_lines_to_use():
    answer = sweep("fabric:3,2 --prefixes 100k")
    kinds = [each["event"].partition(":")[0] for each in answer["failures"]]
    assert kinds == ["link"] * 6 + ["router"] * 5
    assert answer["advised"] == list(FAST.mechanisms)
    assert answer["unprotected"] == answer["cutOff"] == []
    last = rcn_lab("sweep examples/fabric --prefixes 100k", cwd=TOP).stdout.splitlines()[-3:]
    assert last == [
        "Under `router bgp` on leaf1, leaf2:",
        " neighbor spines rcn notices",
        " bgp rcn fast-reroute",
    ]


def test_a_sweep_advises_the_simplest_mix_that_does():
    assert sweep("clique:4")["advised"] == ["rcn"]


def test_a_sweep_lists_what_stays_unprotected():
    answer = sweep("ring:5 --prefixes 100k --origin 0")
    assert answer["unprotected"][0]["prefixes"] == "100,000 prefixes at 0"
    assert "link:0,1" in answer["unprotected"][0]["failures"]


def test_a_sweep_of_a_tree_advises_none(tmp_path):
    (tmp_path / "links").write_text("a b\nb c\n")
    answer = sweep(f"{tmp_path}/links")
    assert answer["advised"] == [] and answer["advice"][1].startswith("Advice: use none.")
    assert "give its size with --prefixes" in answer["advice"][0]
    first = answer["cutOff"][0]
    assert first == {
        "prefixes": "1 prefix at a",
        "failures": ["link:a,b", "link:b,c", "router:b"],
        "senders": ["b", "c"],
    }


@pytest.mark.parametrize(
    "kinds, advised_on", [("linux linux nokia_srlinux", "a, b"), ("ceos ceos ceos", "a, b, c")]
)
def test_another_maker_s_router_stays_as_it_is_unless_all_are(tmp_path, kinds, advised_on):
    nodes = {name: {"kind": kind} for name, kind in zip("abc", kinds.split())}
    links = [{"endpoints": [f"{a}:to{b}", f"{b}:to{a}"]} for a, b in ("ab", "bc", "ca")]
    (tmp_path / "lab.yml").write_text(json.dumps({"topology": {"nodes": nodes, "links": links}}))
    deployed = Trial(setup_of(f"{tmp_path}/lab.yml"), FAST, 1).deployed()
    assert deployed == set(range(len(advised_on.split())))
    assert f"on {advised_on}, for each" in " ".join(sweep(f"{tmp_path}/lab.yml")["advice"])


def test_traffic_during_a_capture_s_start_is_no_lost_bgp_message(monkeypatch):
    namespace, prepare_filter = Namespace.isolated("192.0.2.0/24"), ctypes.create_string_buffer

    def flood_first(code):
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            for _ in range(20_000):
                sender.sendto(bytes(1000), ("192.0.2.1", 9))
        return prepare_filter(code)

    monkeypatch.setattr(ctypes, "create_string_buffer", flood_first)
    with closing(namespace), closing(Capture([namespace])) as capture:
        assert capture.messages() == []
