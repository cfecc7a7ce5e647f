"""Random networks through overlapping failures and repairs, against stock FRR."""

import random
import time
from contextlib import contextmanager

from rcn_lab.daemon import MODULE_ONLY, STOCK
from rcn_lab.network import address
from support.played import PlayedNetwork
from support.scenario import Scenario
from support.world import eventually

ROUNDS = 4
# Its suppression can swallow a route refresh, or a route that is withdrawn and announced again.
RELIABLE_STOCK = ["no bgp suppress-duplicates"]
DYNAMIC = "bgp rcn mrai dynamic"
ASSERTIONS = ["bgp rcn assertions", "bgp rcn assertions hold-time 1"]
# For each, the settings that a router chooses from.
MECHANISMS = [
    # The short one takes live routers for dead.
    [[], ["bgp rcn notices probe-timeout 10"]],
    [[], ASSERTIONS, ASSERTIONS, [*ASSERTIONS, "bgp rcn assertions watch-only"]],
    [[], ["bgp rcn ghost-flushing"]],
    [[], [], [], [], ["bgp rcn watch-only"]],
    [[], ["bgp rcn batching"], ["bgp rcn batching", "bgp rcn batching limit 2"]],
    [[], [], [DYNAMIC], [DYNAMIC, f"{DYNAMIC} levels 50 100 300", f"{DYNAMIC} thresholds 0 0"]],
    [[], [], ["bgp rcn mrai degree", "bgp rcn mrai degree intervals 100 400"]],
]


def pytest_generate_tests(metafunc):
    first, _, last = metafunc.config.getoption("--seeds").partition("-")
    metafunc.parametrize("seed", range(int(first), int(last or first) + 1))


def deployment(scenario, rng, rcn):
    """Which routers run the module, and how each is set up."""
    share = rng.choice([1, 1, 0.8, 0.5])
    flavours = {
        router: rcn if rng.random() < share else rng.choice([STOCK, MODULE_ONLY])
        for router in scenario.routers
    }
    flavours[scenario.origins[0][0]] = rcn
    mrai = rng.choice([0, 0, 1])
    notices = rng.choice([0, 0.7, 1, 1])

    def config(router):
        if flavours[router] is STOCK:
            return RELIABLE_STOCK
        # So long that no wait below can end because a mark expired.
        lines = ["bgp rcn hold-time 3600"]
        for mechanism in MECHANISMS:
            lines += rng.choice(mechanism)
        for other in scenario.graph[router]:
            lines += [f"neighbor {address(other)} advertisement-interval {mrai}"]
            lines += [f"neighbor {address(other)} failure-withdrawals"] * (rng.random() < 0.3)
            wanted = flavours[router].rcn and rng.random() < notices
            lines += [f"neighbor {address(other)} rcn notices"] * wanted
        return lines

    return flavours.get, config


def test_final_routes_equal_stock(seed, rcn):
    scenario, rng = Scenario(seed), random.Random(f"deployment {seed}")
    with (
        PlayedNetwork(scenario, *deployment(scenario, rng, rcn)) as tested,
        PlayedNetwork(scenario, lambda router: STOCK, lambda router: RELIABLE_STOCK) as stock,
    ):
        captures = {network: network.capture() for network in (tested, stock)}

        def check():
            for network, capture in captures.items():
                network.wait_for_live_sessions()
                network.wait_until_quiet(capture, seconds=120)
            with showing_tables_on_failure(tested, stock):
                eventually(lambda: differences(tested.routes(), stock.routes()), {})
            eventually(lambda: tested.total("obsoletePaths"), 0)
            assert tested.total("marksExpired") == 0

        check()
        # Random events may all miss the routers that run RCN.
        origin, block = scenario.origins[0]
        for negation in "no ", "":
            for network in captures:
                network.apply(origin, [f"{negation}network {p}" for p in scenario.blocks[block]])
            check()
        causes = tested.total("causesOriginated")
        for _ in range(ROUNDS):
            events = [scenario.next_event(scenario.routers) for _ in range(rng.randint(2, 8))]
            gaps = [rng.choice([0, 0.002, 0.01, 0.05, 0.3]) for _ in events]
            print(*zip(events, gaps), sep="\n", end="\n\n")
            for network in captures:
                for event, gap in zip(events, gaps):
                    network.apply(*event)
                    time.sleep(gap)  # the stimulus: how far the events overlap
            check()
            causes += tested.total("causesOriginated")
        assert causes > 0


@contextmanager
def showing_tables_on_failure(tested, stock):
    """A race may not come again."""
    try:
        yield
    except AssertionError as error:
        for router, prefix in differences(tested.routes(), stock.routes()):
            for network in tested, stock:
                error.add_note(network.routers[router].vty.run(f"show bgp ipv4 unicast {prefix}"))
        raise


def differences(tested, stock):
    return {
        (router, prefix): (tested[router].get(prefix), stock[router].get(prefix))
        for router in stock
        for prefix in tested[router].keys() | stock[router].keys()
        if tested[router].get(prefix) != stock[router].get(prefix)
    }
