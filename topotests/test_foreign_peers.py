"""BIRD, GoBGP and ExaBGP as router 2, toward which RCN is configured."""

import os
import subprocess

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.bgp.rcn_wire import attribute
from rcn_lab.net.rivals import PEERS
from support.router import PREFIX
from support.world import eventually

THEIRS = "198.51.100.0/24"
STANDARD_ATTRIBUTES = {1, 2, 3, 4}

BIRD = f"""
router id {address(2)};
protocol device {{}}
protocol static {{ ipv4; route {THEIRS} blackhole; }}
protocol bgp {{
  local {address(2)} port 1179 as 65002; neighbor {address(0)} as 65000;
  multihop; strict bind; connect delay time 1; connect retry time 1;
  ipv4 {{ import all; export where source = RTS_STATIC; }};
}}
"""
GOBGP = f"""
[global.config]
as = 65002
router-id = "{address(2)}"
port = -1
[[neighbors]]
config = {{ neighbor-address = "{address(0)}", peer-as = 65000 }}
transport.config.local-address = "{address(2)}"
timers.config.connect-retry = 1
"""
EXABGP = f"""
neighbor {address(0)} {{
  router-id {address(2)}; local-address {address(2)}; local-as 65002; peer-as 65000;
  family {{ ipv4 unicast; }}
  static {{ route {THEIRS} next-hop self %s; }}
}}
"""
# ExaBGP has no setting for an arbitrary capability.
EXABGP_WITH_OUR_CODE = """
import sys
from exabgp.application.bgp import main
from exabgp.bgp.message.open.capability import Capabilities, Capability

class Theirs(Capability):
    def extract(self):
        return [b"something else"]

usual = Capabilities.new
def with_theirs(self, *arguments):
    usual(self, *arguments)[239] = Theirs()
    return self
Capabilities.new = with_theirs
sys.exit(main())
"""


def bird(start, config):
    start(BIRD, PEERS / "sbin/bird", "-f", "-c", config, "-s", f"{config}.ctl")


def gobgp(start, config):
    api = f"unix://{config}.api"
    start(
        GOBGP,
        PEERS / "bin/gobgpd",
        "-t",
        "toml",
        "-f",
        config,
        "--api-hosts",
        api,
        "--pprof-disable",
    )
    add = [PEERS / "bin/gobgp", "--target", api, "global", "rib", "add", THEIRS]
    eventually(lambda: subprocess.run(add, capture_output=True, check=False).returncode, 0)


def exabgp(start, config):
    start(EXABGP % "", "exabgp", config)


def exabgp_with_our_codes(start, config):
    clash = "attribute [ 0xff 0x80 0x52434e21ffff ]"
    start(EXABGP % clash, "/usr/bin/python3", "-c", EXABGP_WITH_OUR_CODE, config)


@pytest.mark.parametrize(
    "peer, state",
    [
        (bird, "not-negotiated"),
        (gobgp, "not-negotiated"),
        (exabgp, "not-negotiated"),
        (exabgp_with_our_codes, "incompatible"),
    ],
)
def test_session_stays_up_and_carries_nothing_unknown(star, tmp_path, peer, state):
    network = star()
    config = tmp_path / "peer.conf"

    def start(text, *command):
        config.write_text(text)
        environment = os.environ | {"exabgp_daemon_user": "root", "exabgp_api_cli": "false"}
        with network.namespaces[0].entered():
            process = network.enter_context(subprocess.Popen(command, env=environment))
        network.callback(process.kill)

    capture = network.capture()
    source = network.peer(1)
    peer(start, config)
    eventually(lambda: network.best(THEIRS), "65002")

    def received():
        return [seen.update for seen in capture.updates() if seen.receiver == address(2)]

    source.announce([PREFIX], [65009], attribute([(1, 5), (9, 5)]))
    eventually(lambda: any(PREFIX in update.announced for update in received()), True)
    source.withdraw([PREFIX], attribute(causes=[(9, 6)]))
    eventually(lambda: any(PREFIX in update.withdrawn for update in received()), True)

    assert {each.type for update in received() for each in update.attributes} <= STANDARD_ATTRIBUTES
    assert not [update for update in received() if update.withdrawn and update.attributes]
    eventually(lambda: THEIRS in source.table(), True)
    neighbor = network.neighbor(2)
    assert (neighbor["bgpState"], neighbor["connectionsDropped"]) == ("Established", 0)
    assert network.rcn_neighbor(2)["state"] == state and network.statistics()["causesLearned"] == 1
