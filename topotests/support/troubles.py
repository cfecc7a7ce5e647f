"""What befalls a scenario's network: failures, repairs, and all that operators do."""

import time

from rcn_lab.base.numbering import address

from .scenario import FRAGILE, GROUP, MECHANISMS, TESTED, WITH_MODULE, Setting, mechanism, neighbor


def _toggle(network, candidates):
    """Of pairs of a router and a setting. Undoes an earlier change as often as it makes one."""
    scenario = network.scenario
    changed = [each for each in candidates if each in network.changed]
    if candidates:
        undoes = changed and scenario.rng.random() < 0.5
        network.toggle(*scenario.rng.choice(changed if undoes else candidates))


def _session(network, router):
    return network.scenario.rng.choice(sorted(network.graph[router]))


def _ends(network, router):
    """A change may be undone at any router, so that the network does not fall apart."""
    others = {each for each, _ in network.changed}
    return [(a, b) for a in sorted({router, *others}) for b in sorted(network.graph[a])]


def shut_session(network, router):
    _toggle(network, [(a, neighbor(b, "shutdown")) for a, b in _ends(network, router)])


def shut_group(network, router):
    routers = sorted({a for a, _ in _ends(network, router)})
    _toggle(network, [(each, neighbor(GROUP, "shutdown")) for each in routers])


def withdraw(network, router):
    _toggle(network, network.scenario.origins)


def kill(network, router):
    scenario = network.scenario
    if scenario.dead and scenario.rng.random() < 0.6:
        network.start(min(scenario.dead))
    elif router not in scenario.dead:
        network.stop(router)


def restart(network, router):
    """The network changes while the router learns its routes again, and someone is slow."""
    scenario, rng = network.scenario, network.scenario.rng
    router = rng.choice([router, scenario.fed])
    network.stop(router, gracefully=rng.random() < 0.3)
    network.start(router)
    with network.end_of_rib_held_back(router):
        network.wait_for_sessions_of(router)
        time.sleep(rng.choice([0, 0.3, 0.9]))  # the stimulus: the tables are on their way
        network.make_busy(rng.choice([router, _session(network, router)]))
        for _ in range(2):
            rng.choice([withdraw, shut_session])(network, rng.choice(scenario.routers))
        time.sleep(rng.choice([0.05, 0.3]))
        network.wake()
        time.sleep(rng.choice([0, 0.005, 0.02, 0.05]))


def change_software(network, router):
    """The first step of the rollout, and the last of the way back."""
    scenario = network.scenario
    network.stop(router, gracefully=True)
    is_new = scenario.software[router] == TESTED
    scenario.software[router] = scenario.rng.choice(scenario.older) if is_new else TESTED
    network.start(router)


def clear_hard(network, router):
    whom = network.scenario.rng.choice(["*", address(_session(network, router))])
    network.run(router, f"clear bgp {whom}")


def clear_soft(network, router):
    rng = network.scenario.rng
    whom = rng.choice(["*", address(_session(network, router))])
    way = rng.choice(["", " in", " in", " out"])
    # One command takes microseconds, and seldom meets an UPDATE.
    network.run(router, f"clear bgp {whom} soft{way}", times=rng.choice([1, 40]))


def originate_default(network, router):
    scenario = network.scenario
    family = scenario.rng.choice(scenario.families)
    for other in scenario.external(router):
        if scenario.rng.random() < 0.6:
            network.toggle(router, neighbor(other, "default-originate", family))
            if scenario.software[router] in FRAGILE:
                network.run(router, f"clear bgp {address(other)}")


def edit_route_map(network, router):
    lines = (setting.lines[0].split() for setting in network.scenario.settings[router])
    # The feeder answers no route refresh.
    names = sorted({words[3] for words in lines if words[2:3] == ["route-map"]} - {"feeder"})
    edits = []
    for name in names:
        entry = f"route-map {name} deny 5"
        edits += [
            Setting(("set as-path prepend last-as 2",), (f"route-map {name} permit 9",)),
            Setting((entry, "match as-path avoided", "exit"), (), undo=(f"no {entry}",)),
        ]
    _toggle(network, [(router, edit) for edit in edits])


def switch_session(network, router):
    words = network.scenario.rng.choice(["rcn", "rcn", "rcn notices", "failure-withdrawals"])
    other = _session(network, router)
    settings = network.scenario.settings[router]
    if words == "rcn" and neighbor(other, "rcn notices") in settings:
        network.toggle(router, neighbor(other, "rcn notices"))
    network.toggle(router, neighbor(other, words))


def switch_mechanism(network, router):
    _toggle(network, [(router, mechanism(line)) for line in MECHANISMS])


def switch_timing(network, router):
    scenario = network.scenario
    other, family = _session(network, router), scenario.rng.choice(scenario.families)
    choices = [
        neighbor(other, "advertisement-interval 1", risky=True),
        neighbor(other, "soft-reconfiguration inbound", family, risky=True),
    ]
    network.toggle(router, scenario.rng.choice(choices))


def clear_marks(network, router):
    if network.scenario.software[router] in WITH_MODULE:
        network.run(router, "clear bgp rcn marks")


FAILURES = [shut_session, withdraw, kill]
# A script may do these to all routers at once.
AUTOMATED = [clear_soft, edit_route_map, switch_session, switch_mechanism, switch_timing]
OPERATIONS = [
    *[shut_group, restart, change_software, clear_hard, originate_default, clear_marks],
    *AUTOMATED,
]
