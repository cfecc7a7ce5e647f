"""Transactions and RPCs through FRR's gRPC northbound."""

import json

import grpc
import pytest
from rcn_lab.base.numbering import address
from support.events import condemn_a_path
from rcn_lab.base.waiting import LabError
from support.northbound import INSTANCE, ROOT
from support.router import PREFIX, stopped
from support.vtysh import running
from support.world import eventually

HOLD = "bgp rcn hold-time 7"


def refusal(action, *arguments, **named):
    with pytest.raises(grpc.RpcError) as caught:
        action(*arguments, **named)
    return caught.value.details()


def test_a_client_switches_rcn_on_for_a_live_session(automated):
    network, client = automated(bare=True)
    peer = network.peer(1)
    client.commit({f"neighbor[name='{address(1)}']/enabled": "true"})
    eventually(lambda: peer.is_up, False)
    network.peer(1)
    (session,) = client.instance("STATE")["state"]["session"]
    assert (session["name"], session["state"]) == (address(1), "active")

    client.commit(delete=[f"neighbor[name='{address(1)}']"])
    assert running(network) == [] and "session" not in client.instance("STATE")["state"]


def test_an_invalid_transaction_is_refused_whole_with_the_reason(automated):
    network, client = automated(HOLD, bare=True)
    for bad, reason in [
        ({"event-limit": "0"}, "out of the allowed range"),
        ({"mrai/dynamic/levels/low": "999"}, "levels are out of order"),
        ({"stream/file": "two words"}, "absolute path"),
        ({"stream/tcp/port": "9"}, 'Mandatory node "address"'),
        ({"stream/file": "/a", "stream/unix-socket": "/b"}, "Data for both cases"),
        ({"neighbor[name='10.9.9.9']/enabled": "true"}, "no neighbor or peer group 10.9.9.9"),
        ({"hold-tiem": "1"}, "hold-tiem"),
    ]:
        assert reason in refusal(client.commit, {"cause-limit": "5", **bad})
    elsewhere = {"instance[vrf='blue']/hold-time": "5"}
    assert "no BGP instance blue" in refusal(client.commit, elsewhere, under=ROOT)

    misspelt = json.dumps({"bgpd-rcn:rcn": {"instance": [{"vrf": "default", "hold-tiem": 1}]}})
    load = dict(candidate_id=client.candidate(), config={"data": misspelt})
    assert "hold-tiem" in refusal(client.call, "LoadToCandidate", **load)
    assert running(network) == [HOLD]


def test_neither_side_undoes_the_other(automated):
    network, client = automated(bare=True)
    old = client.candidate({"cause-limit": "5"})
    network.daemon.configure(HOLD)
    assert "has changed" in refusal(client.call, "Commit", candidate_id=old, phase="ALL")

    network.vty.run("configure terminal")
    network.vty.run("router bgp")
    client.commit({"cause-limit": "5"})
    network.vty.run("bgp rcn batching")
    network.vty.run("end")
    assert running(network) == sorted([HOLD, "bgp rcn cause-limit 5", "bgp rcn batching"])


def test_a_commit_in_two_phases(automated):
    network, client = automated(bare=True)
    for ending, lines in ("ABORT", []), ("APPLY", [HOLD]):
        number = client.candidate({"hold-time": "7"})
        client.call("Commit", candidate_id=number, phase="PREPARE")
        assert "middle of a" in refusal(client.call, "EditCandidate", candidate_id=number)
        client.call("Commit", candidate_id=number, phase=ending)
        assert running(network) == lines
        assert "no transaction" in refusal(client.call, "Commit", candidate_id=number, phase=ending)


def test_careless_calls_leave_the_server_running(automated):
    network, client = automated()
    client.instance("STATE")
    with stopped(network.daemon.process.pid):
        assert "Deadline" in refusal(list, client.call("Get", timeout=0.1, path=[ROOT] * 9))
    client.call("Get", type="STATE", path=[ROOT] * 9).cancel()
    for fields in {"encoding": 7}, {"type": 7}:
        assert "Unknown" in refusal(list, client.call("Get", path=[ROOT], **fields))
    assert "Unknown" in refusal(client.call, "Execute", path=f"{ROOT}/instance")
    assert client.instance("STATE", path=INSTANCE)["vrf"] == "default"


def test_rpcs(automated):
    network, client = automated("bgp rcn hold-time 3600")
    condemn_a_path(network)
    explanation = client.execute("explain", prefix=PREFIX)
    assert explanation["best/as-path"] == "65003 7 8"
    assert explanation["step[2]/cause/router-id"] == address(9)

    client.execute("clear-marks")
    eventually(network.best, "65001 65009")
    assert network.statistics()["marksMade"] == 1
    client.execute("clear-statistics", vrf="default")
    assert network.statistics()["marksMade"] == 0
    client.execute("clear-history")
    assert "event" not in client.instance("STATE")["state"]

    assert "no BGP instance blue" in refusal(client.execute, "clear-marks", vrf="blue")
    assert "prefix" in refusal(client.execute, "explain")


def test_a_line_of_ours_waits_for_a_prepared_transaction(automated):
    network, client = automated(bare=True)
    number = client.candidate({"hold-time": "7"})
    client.call("Commit", candidate_id=number, phase="PREPARE")
    for line in "neighbor {1} rcn", "bgp rcn batching":
        with pytest.raises(LabError, match="Configuration failed"):
            network.configure(0, line)
    client.call("Commit", candidate_id=number, phase="APPLY")
    assert running(network) == [HOLD]
