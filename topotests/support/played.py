"""A network of lone bgpd processes that is in a scenario's state, and follows it."""

import signal
import threading
from contextlib import contextmanager, suppress

from rcn_lab.base.numbering import address, asn_in
from rcn_lab.base.waiting import wait_for
from rcn_lab.bgp.encoding import nlri, update, updatefuls
from rcn_lab.net import daemon
from rcn_lab.net.network import Network
from rcn_lab.net.scripted import ScriptedPeer

from .router import is_ours
from .scenario import FRAGILE, STOCK
from .star import END_OF_RIB, GRACEFUL_CEASE, RESTARTS_GRACEFULLY
from .world import eventually

# gcc 12's leak checker misreads some thread-local blocks of a loaded library, and crashes.
ASAN_OPTIONS = "quarantine_size_mb=32:intercept_tls_get_addr=0"


class PlayedNetwork(Network):
    """`flavours` has one for each kind of software."""

    def __init__(self, scenario, flavours, with_rcn=True):
        self.scenario, self._flavours, self._with_rcn = scenario, flavours, with_rcn
        self.changed = set()  # pairs of a router and a setting that is not as it began
        self._busy = None
        self._feeder = None
        super().__init__(scenario.graph, lambda n: None if n in scenario.dead else self._flavour(n))
        self.place_feeder(scenario.feeder, scenario.fed)

    def place_feeder(self, feeder, fed):
        self.namespaces[feeder] = self.namespaces[fed]

    def fresh_stock(self):
        return FreshStock(self.scenario)

    def _software(self, router):
        return self.scenario.software[router]

    def _flavour(self, router):
        return self._flavours[self._software(router)]

    def _commands(self, router, setting, on=True):
        own = f"router bgp {asn_in(self.graph, router)}"
        commands = setting.commands(self._software(router), on)
        return [
            own if c == "router bgp" else c for c in commands if self._with_rcn or not is_ours(c)
        ]

    def _base_config(self, router, rcn):
        yield from self.scenario.policy[router]
        yield from super()._base_config(router, rcn=False)
        if self._software(router) in FRAGILE:
            yield from ["coalesce-time 0", "no bgp suppress-duplicates"]
            yield from (f"neighbor {address(other)} solo" for other in self.graph[router])
        yield "exit"
        for setting in self.scenario.settings[router]:
            yield from self._commands(router, setting)

    def make_busy(self, router):
        """It stands still until it gets a command, or is woken."""
        self.wake()
        if router not in self.scenario.dead:
            self._busy = self.routers[router]
            self._busy.vty.run("show version")
            self._busy.process.send_signal(signal.SIGSTOP)
            print(router, "is busy")

    def wake(self):
        busy, self._busy = self._busy, None
        if busy:
            busy.process.send_signal(signal.SIGCONT)

    def _vty(self, router):
        """A busy router wakes to find the command waiting, beside its neighbours' UPDATEs."""
        if self.routers[router] is self._busy:
            busy, self._busy = self._busy, None
            threading.Timer(0.02, busy.process.send_signal, [signal.SIGCONT]).start()
        return self.routers[router].vty

    def run(self, router, command, times=1):
        print(router, command, f"({times} times)" * (times > 1))
        if router in self.scenario.dead:
            return
        for _ in range(times):
            self._vty(router).run(command)

    def toggle(self, router, setting):
        settings = self.scenario.settings[router]
        on = settings.pop(setting, True) is True
        if on:
            settings[setting] = None
        self.changed ^= {(router, setting)}
        print(router, "on: " if on else "off:", *setting.within[-1:], "|", setting.lines[0])
        if router not in self.scenario.dead:
            self._vty(router).configure(*self._commands(router, setting, on))

    def stop(self, router, gracefully=False):
        print(router, "is stopped" if gracefully else "is killed")
        if router in self.scenario.dead:
            return
        self._vty(router).run("show version")  # or a crash would pass unseen
        self.scenario.dead.add(router)
        status = self.routers[router].stop(gracefully)
        assert not gracefully or status == 0 or self._software(router) in FRAGILE, status

    def start(self, router):
        print(router, "starts as", self._software(router))
        self.scenario.dead.discard(router)
        started = self.routers[router]
        started.flavour = self._flavour(router)
        started.config.write_text("\n".join([*self._base_config(router, False), ""]))
        started.start()

    def _established(self, router):
        peers = self.routers[router].summary().get("peers", {})
        return {n for n in self.graph[router] if peers[address(n)]["state"] == "Established"}

    def wait_for_sessions_of(self, router):
        self.wake()
        live = {far for near, far in self.scenario.live_sessions() if near == router}
        wait_for(f"the sessions of router {router}", lambda: live <= self._established(router))

    def wait_for_live_sessions(self):
        self.wake()
        eventually(
            lambda: {(a, b) for a in self.running() for b in self._established(a)},
            self.scenario.live_sessions(),
            seconds=90,
        )

    def _feed(self, ending):
        scenario = self.scenario
        self._feeder = ScriptedPeer(self, scenario.feeder, scenario.fed, RESTARTS_GRACEFULLY)
        self._send_if_connected(self._feeder.announcement(scenario.feed) + ending)

    def _send_if_connected(self, messages):
        with suppress(OSError):
            self._feeder.send(messages)

    @contextmanager
    def end_of_rib_held_back(self, restarted):
        """By the feeder, if it is a neighbour. Only prefixes that it has sent are deferred, so it
        offers detours to all, and withdraws them at the end."""
        if restarted != self.scenario.fed:
            yield
            return
        parts = updatefuls(self.scenario.ipv4_prefixes())

        def detours():
            way = [asn_in(self.graph, self.scenario.rng.choice(sorted(self.graph[restarted])))]
            return b"".join(self._feeder.announcement(part, way) for part in parts)

        self._feed(ending=b"")
        self._send_if_connected(detours())
        yield
        self._send_if_connected(detours() + END_OF_RIB + b"".join(update(nlri(p)) for p in parts))

    def connect_feeder(self):
        """Returns once its router has all its routes, or at once if that router is dead."""
        scenario = self.scenario

        def is_fed():
            if not (self._feeder and self._feeder.is_up):
                self._feed(ending=END_OF_RIB)
            name = address(scenario.feeder)
            state = self.routers[scenario.fed].vty.json(f"show bgp neighbors {name}")[name]
            ends = state.get("gracefulRestartInfo", {}).get("endOfRibRecv", {})
            return state["bgpState"] == "Established" and ends.get("ipv4Unicast")

        self.wake()
        if scenario.fed not in scenario.dead:
            wait_for("the feeder's session", is_fed, every=0.1)

    def feeder_leaves(self):
        """With a last change to its routes, all of which its router is to keep."""
        scenario = self.scenario
        prefix, notifies = f"100.66.0.{scenario.rng.randrange(4)}/32", scenario.rng.random() < 0.5
        if scenario.fed in scenario.dead or scenario.feed == {prefix}:
            return False
        self.connect_feeder()
        print("the feeder changes", prefix, "and", "notifies" if notifies else "hangs up")
        self.make_busy(scenario.fed)
        scenario.feed ^= {prefix}
        (self._feeder.announce if prefix in scenario.feed else self._feeder.withdraw)([prefix])
        self._feeder.send(GRACEFUL_CEASE * notifies)
        self._feeder.hang_up()
        self.wake()
        return True

    def paths(self):
        """For each router and prefix, every path."""

        def essence(path):
            is_best = path.get("bestpath", False)
            # On the best path, bgpd keeps this flag only if that path once stood alone.
            role = "best" if is_best else "multipath" if path.get("multipath") else "other"
            # Whether a reflector rewrites an IPv4-mapped next hop depends on what it sent before.
            hop = path["nexthops"][0]["ip"].partition("::ffff:")[0]
            facts = path["peerId"], hop, path["path"], path.get("locPrf")
            return " ".join(map(str, [role, *facts]))

        return {
            (router, prefix): sorted(map(essence, paths))
            for router, running in self.running().items()
            for family in self.scenario.families
            for table in [running.vty.json(f"show bgp {family.partition(' ')[2]}")]
            for prefix, paths in table.get("routes", {}).items()
        }

    def total(self, counter, command="statistics"):
        using = (each for each in self.running().values() if each.flavour.has_module)
        return sum(each.vty.json(f"show bgp rcn {command}")[counter] for each in using)


class FreshStock(PlayedNetwork):
    """Stock routers that start in the scenario's present state, and so have had no race to lose."""

    def __init__(self, scenario):
        super().__init__(scenario, {STOCK: daemon.STOCK})

    def _software(self, router):
        return STOCK
