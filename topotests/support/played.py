"""A network of lone bgpd processes that goes through a scenario's events."""

from collections import defaultdict

from rcn_lab.network import Network, address

from .world import eventually


class PlayedNetwork(Network):
    def __init__(self, scenario, flavour_of, more_config=lambda router: []):
        self.scenario = scenario
        super().__init__(scenario.graph, flavour_of, lambda n: more_config(n) + scenario.config[n])
        self._owed = defaultdict(list)

    def apply(self, router, action):
        daemon = self.routers[router]
        if action == "kill":
            daemon.config.write_text(daemon.vty.run("show running-config"))
            daemon.stop()
        elif action == "start":
            daemon.start()
            daemon.configure(*self._owed.pop(router, []))
        elif daemon.process:
            daemon.configure(*action)
        else:
            self._owed[router] += action

    def wait_for_live_sessions(self):
        def established():
            neighbors = {n: d.vty.json("show bgp neighbors") for n, d in self.running().items()}
            return {
                (router, other)
                for router, states in neighbors.items()
                for other in self.graph[router]
                if states[address(other)]["bgpState"] == "Established"
            }

        eventually(established, self.scenario.live_sessions())

    def total(self, counter, command="statistics"):
        using = (daemon for daemon in self.running().values() if daemon.flavour.has_module)
        return sum(daemon.vty.json(f"show bgp rcn {command}")[counter] for daemon in using)
