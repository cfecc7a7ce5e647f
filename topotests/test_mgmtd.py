"""State, RPCs and notifications through mgmtd, which must take no configuration."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.base.places import BUILD
from support import model
from support.events import condemn_a_path, tell
from support.northbound import INSTANCE, ROOT
from support.router import PREFIX, stopped
from support.vtysh import running, vtysh
from support.world import eventually

LISTENER = BUILD / "src/frr/tests/topotests/lib/fe_client.py"


class Mgmtd:
    def __init__(self, star, rcn):
        self.space = f"mgmtd{os.getpid()}"
        os.makedirs("/var/run/frr", exist_ok=True)  # the daemons make only the last part
        command = rcn.command[0], "-M", "rcn:mgmtd", "-N", self.space
        self.network = star(flavour=replace(rcn, command=command))
        self.start()

    def start(self):
        home = self.network.daemon.directory
        options = ["-N", self.space, "-P0", "--vty_socket", home, "-i", home / "mgmtd.pid"]
        command = [BUILD / "frr/sbin/mgmtd", "-M", "rcn", "-u", "root", "-g", "frrvty", *options]
        home.chmod(0o777)
        self.process = self.network.enter_context(subprocess.Popen(command))
        self.network.callback(self.process.kill)
        eventually(lambda: "discontinuity-time" in self.get(ROOT), True)

    def get(self, path):
        return vtysh(self.network, f"show mgmt get-data {path}").stdout

    def configure(self, *lines):
        return vtysh(self.network, "configure terminal file-lock", *lines)

    def listen(self):
        output = self.network.home / "notifications"
        server = f"/var/run/frr/{self.space}/mgmtd_fe.sock"
        command = [sys.executable, "-u", LISTENER, "-s", server, "--notify-count=0", "--listen"]
        with output.open("w") as file:
            listener = subprocess.Popen(command, stdout=file)
        self.network.callback(self.network.enter_context(listener).kill)
        return lambda: [json.loads(line) for line in output.read_text().split("\n")[:-1]]


@pytest.fixture
def mgmtd(star, rcn):
    return Mgmtd(star, rcn)


def test_state_and_rpcs_also_after_a_restart_of_mgmtd(mgmtd):
    first, *_ = condemn_a_path(mgmtd.network)
    mgmtd.process.kill()
    tell(first, (8, 1), prefixes=["10.8.0.0/16"])
    eventually(lambda: mgmtd.network.statistics()["notificationsDropped"] > 0, True)
    mgmtd.start()

    (instance,) = json.loads(mgmtd.get(f"{INSTANCE}/state/event"))["bgpd-rcn:rcn"]["instance"]
    assert [event["router-id"] for event in instance["state"]["event"]] == [address(9), address(8)]
    request = json.dumps({"bgpd-rcn:explain": {"prefix": PREFIX}}, separators=",:")
    answer = mgmtd.configure(f"mgmt rpc /bgpd-rcn:explain json {request}").stdout
    assert json.loads(answer)["bgpd-rcn:explain"]["best"]["as-path"] == "65003 7 8"
    mgmtd.configure("mgmt rpc /bgpd-rcn:clear-marks")
    eventually(mgmtd.network.best, "65001 65009")


def test_a_new_root_cause_is_notified(mgmtd):
    peer, heard = mgmtd.network.peer(1), mgmtd.listen()
    ticks = iter(range(1, 1000))
    eventually(lambda: tell(peer, (9, next(ticks))) or bool(heard()), True)
    notification = heard()[0]
    assert not model.objections(notification, "notif")
    cause = notification["bgpd-rcn:root-cause"]
    assert (cause["router-id"], cause["neighbor"]["name"]) == (address(9), address(1))

    with stopped(mgmtd.process.pid):
        tell(peer, *((8, tick) for tick in range(1, 500)))
        eventually(lambda: mgmtd.network.statistics()["notificationsDropped"] > 0, True)


def test_configuration_is_refused_and_route_maps_still_work(mgmtd):
    before = running(mgmtd.network)
    result = mgmtd.configure(f"mgmt set-config {INSTANCE}/hold-time 5", "mgmt commit apply")
    assert "mgmtd cannot configure RCN" in result.stdout
    mgmtd.configure("mgmt commit abort")
    assert running(mgmtd.network) == before

    lines = [f"route-map m{n} permit 1" for n in range(200)]
    assert mgmtd.configure(*lines, "router bgp", "bgp rcn hold-time 5").returncode == 0
    assert "route-map m199" in mgmtd.network.vty.run("show running-config")
    assert "discontinuity-time" in mgmtd.get(ROOT)
