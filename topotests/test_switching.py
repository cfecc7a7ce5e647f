"""RCN and notices going on and off while a session stays up."""

import networkx as nx
import pytest
from rcn_lab.base.numbering import address
from rcn_lab.bgp import encoding, rcn_wire
from rcn_lab.bgp.messages import NOTICE
from rcn_lab.net.daemon import STOCK, Flavour
from rcn_lab.net.network import Network
from support.router import PREFIX
from support.world import eventually

DYNAMIC = "neighbor {neighbor} capability dynamic"
OFFERS_DYNAMIC = encoding.capability(67)
CAPABILITY = 6


class Pair(Network):
    """Both have the module and nothing of it configured. Router 0 originates PREFIX."""

    def __init__(self, rcn, *lines, far=None):
        near = Flavour(rcn.command if rcn.rcn else rcn.command[:1], False)
        config = [["coalesce-time 0", *lines, f"network {PREFIX}"], ["coalesce-time 0", *lines]]
        super().__init__(nx.path_graph(2), [near, far or near].__getitem__, config.__getitem__)
        self.settle()

    def neighbor(self, router):
        name = address(1 - router)
        return self.routers[router].vty.json(f"show bgp neighbors {name}")[name]

    def states(self):
        found = (self.neighbor(router).get("rcn", {}) for router in (0, 1))
        return [each.get("state", "") + "+notices" * each.get("notices", False) for each in found]

    def resets(self):
        return self.neighbor(0)["connectionsDropped"]

    def has_trail(self):
        (path,) = self.routers[1].vty.json(f"show bgp ipv4 unicast {PREFIX}")["paths"]
        return bool(path.get("rcn", {}).get("stamps"))

    def say(self, router, words, no=""):
        self.configure(router, f"{no}neighbor {{neighbor}} {words}")


@pytest.mark.parametrize("forget", ["switch", "clear"])
def test_a_cause_that_we_forgot_is_no_forgery_when_it_returns(rcn, forget):
    with Pair(rcn, DYNAMIC) as pair:
        for router in 0, 1:
            pair.say(router, "rcn")
        eventually(pair.has_trail, True)
        pair.withdraw(0, [PREFIX])
        pair.settle()
        vty = pair.routers[0].vty
        if forget == "clear":
            vty.run("clear bgp rcn marks")
        else:
            pair.say(0, "rcn", no="no ")
            eventually(lambda: vty.json("show bgp rcn statistics")["liveCauses"], 0)
            pair.say(0, "rcn")
        pair.originate(1, [PREFIX])
        eventually(lambda: vty.json("show bgp rcn statistics")["causesLearned"], 1)
        assert vty.json("show bgp rcn statistics")["falseCausesAboutUs"] == 0


@pytest.mark.parametrize("first", [0, 1])
def test_with_dynamic_capability_nothing_is_reset(rcn, first):
    with Pair(rcn, DYNAMIC) as pair:
        pair.say(first, "rcn")
        eventually(lambda: sorted(pair.states()), ["", "not-negotiated"])
        pair.say(first, "rcn notices")
        pair.say(1 - first, "rcn")
        eventually(lambda: (pair.states(), pair.has_trail()), (["active"] * 2, True))
        pair.say(1 - first, "rcn notices")
        eventually(pair.states, ["active+notices"] * 2)

        pair.withdraw(0, [PREFIX])
        eventually(lambda: pair.routers[1].vty.json("show bgp rcn notices")["noticesLearned"], 1)
        assert pair.resets() == 0
        for daemon in pair.routers.values():
            assert daemon.vty.json("show bgp rcn summary")["warnings"] == []


def test_each_end_knows_what_the_other_has_switched(rcn):
    with Pair(rcn, "neighbor {neighbor} rcn") as pair:
        for router in 0, 1:
            pair.say(router, "rcn notices")
        eventually(pair.states, ["active+notices"] * 2)
        pair.say(0, "rcn notices", "no ")
        eventually(pair.states, ["active"] * 2)

        for router in 0, 1:
            other = pair.routers[1 - router].vty
            pair.say(router, "rcn", "no ")
            eventually(
                lambda: (sorted(pair.states()), pair.has_trail()), (["", "not-negotiated"], False)
            )
            assert "  RCN: switched off at the other end\n" in other.run("show bgp neighbors")
            pair.say(router, "rcn")
            eventually(lambda: (pair.states(), pair.has_trail()), (["active"] * 2, True))
        assert pair.resets() == 0


def test_a_stock_neighbor_ignores_the_offer(rcn):
    with Pair(rcn, DYNAMIC, far=STOCK) as pair:
        pair.say(0, "rcn")
        eventually(lambda: pair.neighbor(1)["messageStats"]["capabilityRecv"], 1)
        assert (pair.states(), pair.resets()) == (["not-negotiated", ""], 0)


def test_ends_that_disagree_both_say_so_and_then_stop(rcn):
    with Pair(rcn, DYNAMIC) as pair:
        pair.configure(0, "bgp rcn attribute-type 250")
        for router in 0, 1:
            pair.say(router, "rcn")
        eventually(pair.states, ["incompatible"] * 2)
        pair.settle()
        assert pair.neighbor(0)["messageStats"]["capabilitySent"] == 2 and pair.resets() == 0


def test_a_released_neighbor_still_gets_a_new_open(star, rcn):
    network = star(DYNAMIC, flavour=Flavour(rcn.command, False))
    released = network.peer(1, rcn_wire.CAPABILITY + OFFERS_DYNAMIC)
    present = network.peer(2, rcn_wire.OFFERED + OFFERS_DYNAMIC)
    network.configure(0, "neighbor {neighbor} rcn")
    eventually(lambda: released.is_up, False)
    eventually(lambda: (CAPABILITY, b"\0" + rcn_wire.OFFERED) in present.messages, True)
    assert present.is_up


def test_only_a_neighbor_that_knows_switches_is_told(star):
    network = star()
    released, present = network.peer(1), network.peer(2, rcn_wire.OFFERED)
    network.configure(0, "no neighbor {neighbor} rcn")
    network.flush(present, released)
    eventually(lambda: (NOTICE, rcn_wire.switches(False)[19:]) in present.messages, True)
    assert NOTICE not in dict(released.messages)


def test_malformed_switches_change_nothing(star):
    network = star()
    peer, listener = network.peer(1, rcn_wire.OFFERED), network.peer(2)
    off = rcn_wire.switches(False)[19:]
    peer.send(encoding.message(NOTICE, off[:-1]) + encoding.message(NOTICE, off + b"\0"))
    network.flush(peer, listener)
    assert network.rcn_neighbor(1)["state"] == "active"
    assert network.vty.json("show bgp rcn notices")["messagesDiscarded"] == 2
    peer.send(rcn_wire.switches(False))
    eventually(lambda: network.rcn_neighbor(1)["state"], "not-negotiated")
