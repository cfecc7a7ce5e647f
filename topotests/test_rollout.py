"""The manual's rollout, read from the manual and followed in a fabric under traffic."""

import json
import re
from dataclasses import replace

import pytest
from rcn_lab.base.places import TOP
from rcn_lab.base.waiting import wait_for
from rcn_lab.net.daemon import Flavour
from rcn_lab.traffic.layouts import clos
from rcn_lab.traffic.probe import Loss
from rcn_lab.traffic.proving import FrrProving
from support.world import eventually

MANUAL = (TOP / "docs/deployment.md").read_text()
SPINES, LEAVES = (0, 1), (2, 3)
# In 300 ms. The probe sends three hundred times as many.
AT_REST = 30


def steps(heading):
    """The rows of the section's table: where, what to run, and what to wait for."""
    section = MANUAL.partition(f"### {heading}\n")[2].partition("\n#")[0]
    rows = re.findall(r"^\| \d \| (.*) \| (.*) \| ?(.*) \|$", section, re.M)
    assert rows
    return rows


class Fabric(FrrProving):
    def __init__(self, rcn, *lines):
        self.rcn = rcn
        group = ["neighbor GROUP peer-group", "neighbor {member} peer-group GROUP", *lines]
        super().__init__(clos(1, 2), Flavour(rcn.command, False), group, 200)

    def _expanded(self, router, lines):
        """A line with "{member}" stands for one for each neighbour but the table's source."""
        members = [f"{{{n}}}" for n in self.graph[router] if n not in self.layout.upstreams]
        each = ({line.replace("{member}", n) for n in members} for line in lines)
        return super()._expanded(router, [line for some in each for line in sorted(some)])

    def neighbors(self, router, other=None):
        shown = self.routers[router].vty.json("show bgp neighbors")
        others = [other] if other is not None else self.graph[router].keys() & self.routers.keys()
        return [shown[self.address_of(each, router)] for each in others]

    def resets(self):
        return [each["connectionsDropped"] for n in LEAVES for each in self.neighbors(n)]

    def is_active(self, router, other=None):
        states = {each.get("rcn", {}).get("state") for each in self.neighbors(router, other)}
        return states == {"active"}

    def wait_for_no_traffic(self, router, other=None):
        def packets():
            links = json.loads(self.namespaces[router].ip("stats show group link"))
            names = [f"to{n}" for n in ([other] if other is not None else self.graph[router])]
            counts = [each["stats64"] for each in links if each["ifname"] in names]
            return sum(each[way]["packets"] for each in counts for way in ("rx", "tx"))

        seen = [-AT_REST]

        def has_stopped():
            seen.append(packets())
            return seen[-1] - seen[-2] < AT_REST

        wait_for("the traffic to leave", has_stopped, every=0.3)

    def restart(self, router, flavour):
        daemon = self.routers[router]
        daemon.stop(gracefully=True)
        daemon.flavour = flavour
        daemon.start()

    def run(self, router, cell, other=None):
        daemon = self.routers[router]
        for command in re.findall("`(.*?)`", cell):
            if command == "write":
                daemon.vty.run(command)
            elif command == "-M rcn":
                self.restart(router, replace(daemon.flavour, command=self.rcn.command))
            elif self.rcn.rcn or "graceful-shutdown" not in command:
                self.configure(router, command.replace(" X ", f" {{{other}}} "))

    def wait(self, until, router, other=None):
        if "no traffic" in until:
            self.wait_for_no_traffic(router, other)
        if "`active`" in until:
            eventually(lambda: self.is_active(router, other), True)
        if "routes are back" in until:
            self.wait_for_sessions()
            self.wait_until_idle()

    def follow(self, heading, router, other=None):
        for where, commands, until in steps(heading):
            self.run(router, commands, other)
            if where == "both ends":
                self.run(other, commands, router)
            self.wait(until, router, other)

    def finish(self):
        for router in self.routers:
            self.configure(router, "no bgp rcn watch-only")
        eventually(lambda: all(map(self.is_active, self.routers)), True)
        self.wait_until_idle()
        assert self.loss() == Loss(0, 0)


@pytest.fixture
def fabric(rcn):
    """With --without-rcn, the steps that drain are left out."""
    with Fabric(rcn) as network:
        yield network


def test_one_session_at_a_time_loses_nothing(fabric):
    spine = SPINES[0]
    fabric.restart(spine, Flavour(fabric.rcn.command[:1], False))
    fabric.wait("routes are back", spine)
    fabric.loss()

    fabric.follow("Load the module", spine)
    for router in fabric.routers:
        fabric.configure(router, "bgp rcn watch-only")
    for leaf in LEAVES:
        for spine in SPINES:
            fabric.follow("Without dynamic capability", leaf, spine)
    resets = fabric.resets()
    assert min(resets) > 0
    for router in fabric.routers:
        fabric.follow("With dynamic capability", router)
        fabric.configure(router, "no neighbor {member} rcn")
    fabric.finish()
    assert fabric.resets() == resets


def test_with_dynamic_capability_a_whole_group_loses_nothing(rcn):
    with Fabric(rcn, *["neighbor {neighbor} capability dynamic"] * rcn.rcn) as fabric:
        resets = fabric.resets()
        for router in fabric.routers:
            fabric.follow("With dynamic capability", router)
        fabric.finish()
        assert fabric.resets() == resets
