"""Walks the YANG model: nothing in it may be out of reach of gRPC or of the CLI."""

import json
import re
import struct

from rcn_lab.base.numbering import address
from rcn_lab.bgp import encoding, rcn_wire
from support import model
from support.events import condemn_a_path
from support.northbound import INSTANCE, ROOT
from support.rerouting import Edge
from support.router import PREFIX
from support.vtysh import configure, running, vtysh
from support.world import eventually

# Mandatory siblings, for a leaf that cannot stand alone.
COMPANIONS = {"stream/tcp/address": {"stream/tcp/port": "9"}}
COMPANIONS["stream/tcp/port"] = {"stream/tcp/address": "10.0.0.200"}
BY_TYPE = {"boolean": "true", "absolute-path": "/run/no/such/place", "inet:port-number": "4242"}
BY_TYPE["inet:ip-address-no-zone"] = "2001:db8::9"
LISTED_BY_FAST_REROUTE = {
    path for path in model.leaves(is_state=True) if re.match("fast-reroute/state/.*/", path)
}


def other_than_default(leaf):
    kind = model.argument(leaf, "type", "name")
    if kind in BY_TYPE:
        return BY_TYPE[kind]
    default = int(model.argument(leaf, "default"))
    highest = int((model.argument(leaf, "type/range") or "..60000").split("..")[1])
    return str(default + 1 if default < highest else default - 1)


def settings(client):
    values = model.flattened(client.instance("CONFIG"))
    return {path: values[path] for path in values.keys() - {"vrf", "neighbor/name"}}


def test_every_setting_has_a_command_and_round_trips(automated):
    network, client = automated("bgp rcn hold-time 60", bare=True)
    leaves = model.leaves(is_state=False)
    assert {"hold-time", "neighbor/notices", "stream/tcp/port"} < leaves.keys()
    for path, leaf in leaves.items():
        values = {path: other_than_default(leaf), **COMPANIONS.get(path, {})}
        keyed = f"neighbor[name='{address(1)}']/"
        client.commit({key.replace("neighbor/", keyed): value for key, value in values.items()})
        assert settings(client) == values
        (line,) = running(network)

        assert configure(network, f"no {line}").returncode == 0
        assert (settings(client), running(network)) == ({}, []), line
        assert configure(network, line).returncode == 0
        assert settings(client) == values, line

        network.daemon.configure(f"no {line}")


def test_what_a_client_sets_survives_a_restart(automated):
    network, client = automated(bare=True)
    values = {
        path.replace("neighbor/", f"neighbor[name='{address(1)}']/"): other_than_default(leaf)
        for path, leaf in model.leaves(is_state=False).items()
        if path not in ("stream/file", "stream/unix-socket")
    }
    client.commit(values)
    before = client.tree("CONFIG")
    assert len(settings(client)) == len(values)
    network.daemon.config.write_text("")
    assert vtysh(network, "write").returncode == 0
    assert network.daemon.stop(gracefully=True) == 0
    network.daemon.start()
    network.vty.run("show version")
    assert client.tree("CONFIG") == before


def test_every_leaf_of_the_state_is_served(automated):
    network, client = automated(
        "neighbor {neighbor} rcn notices",
        "neighbor {2} description upstream",
        "bgp rcn stream unix-socket /run/no/such/place",
    )
    hostname = rcn_wire.encoding.capability(73, b"\3two\0")
    _, second, _ = condemn_a_path(network, rcn_wire.WITH_NOTICES + hostname)
    for number, trail in enumerate([(2, 1), (2, 8, 3)]):
        stamps = rcn_wire.attribute([(router, 5) for router in trail])
        second.announce([f"10.9.{number}.0/24"], [], stamps)
    second.send(rcn_wire.notice(rcn_wire.LINK, 6, 7, 5))
    second.send(rcn_wire.notice(rcn_wire.MULTIPLY_CONNECTED, 6, 7, 5))
    second.send(rcn_wire.notice(rcn_wire.NETWORK, 6, 0, 9, tail=bytes([1, 24, 192, 0, 2])))

    leaves = model.leaves(is_state=True).keys() - LISTED_BY_FAST_REROUTE
    eventually(lambda: leaves - model.flattened(client.instance("STATE")).keys(), set())
    assert not model.objections(client.tree("ALL"), "get")

    state = model.flattened(client.instance("STATE"))
    assert state["state/causes-learned"] == str(network.statistics()["causesLearned"]) == "2"
    for path in ROOT, INSTANCE:
        shown = json.loads(vtysh(network, f"show yang operational-data {path} bgpd").stdout)
        (instance,) = shown["bgpd-rcn:rcn"]["instance"]
        assert instance["state"]["event"] == client.instance("STATE")["state"]["event"]

    one_leaf = client.instance("STATE", path=f"{INSTANCE}/state/event[id='1']/first-prefix")
    assert one_leaf["state"]["event"] == [{"id": "1", "first-prefix": PREFIX}]


def test_so_is_every_leaf_of_fast_reroutes_lists(automated):
    network, client = automated(
        "bgp bestpath as-path multipath-relax", "neighbor {1} description upstream", kind=Edge
    )
    hostname = encoding.capability(73, b"\3one\0")
    bandwidth = encoding.attribute(0xC0, 16, struct.pack("!HHf", 0x0004, 1, 1e6))
    peers = [network.peer(number, hostname) for number in (1, 2, 3)]
    for peer in peers:
        peer.announce([PREFIX], more=bandwidth)
    network.expect({(1, 2, 3): 1})
    peers.pop().close()
    network.expect({(1, 2): 1})
    network.at_rest()
    served = model.flattened(client.instance("STATE")).keys()
    network.configure(0, "bgp rcn watch-only")
    network.at_rest()
    peers.pop().close()

    def missing():
        return LISTED_BY_FAST_REROUTE - served - model.flattened(client.instance("STATE")).keys()

    eventually(missing, set())
    assert not model.objections(client.tree("ALL"), "get")
