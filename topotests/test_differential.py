"""Random networks through overlapping failures, repairs and operations, against stock FRR."""

import time
from contextlib import suppress
from itertools import islice, product

import pytest
from rcn_lab.base.waiting import GaveUp, LabError, wait_for
from rcn_lab.net import daemon
from rcn_lab.net.daemon import Flavour
from support import release
from support.played import ASAN_OPTIONS, PlayedNetwork
from support.played_kernels import PlayedKernels, ReroutingScenario, switch_fast_reroute
from support.scenario import PATCHED, RELEASED, STOCK, TESTED, Scenario
from support.troubles import AUTOMATED, FAILURES, OPERATIONS, withdraw
from support.world import eventually

ROUNDS = 3
GAPS = [0, 0, 0.002, 0.01, 0.05, 0.1, 0.3, 1.2]


def pytest_generate_tests(metafunc):
    ranges = (each.partition("-") for each in metafunc.config.getoption("--seeds").split(","))
    seeds = [n for first, _, last in ranges for n in range(int(first), int(last or first) + 1)]
    metafunc.parametrize("seed", seeds)


@pytest.fixture
def flavours(rcn, monkeypatch):
    monkeypatch.setenv("ASAN_OPTIONS", ASAN_OPTIONS)
    return {
        TESTED: rcn,
        PATCHED: Flavour(rcn.command[:1], rcn=False),
        STOCK: daemon.STOCK,
        RELEASED: release.BGPD,
    }


def test_final_routes_equal_stock(seed, rcn, flavours, request):
    if request.config.getoption("--beside-release"):
        # In a large table, the release can keep marks on working paths.
        scenario = Scenario(seed, table_size=200, older=[RELEASED])
    else:
        scenario = Scenario(seed)
    play(PlayedNetwork, scenario, flavours, rcn)


def test_kernel_routes_equal_stock_with_fast_reroute(seed, rcn, flavours, request):
    if request.config.getoption("--beside-release"):
        pytest.skip("the release has no fast reroute")
    play(PlayedKernels, ReroutingScenario(seed), flavours, rcn, switch_fast_reroute)


def play(kind, scenario, flavours, rcn, *more_events):
    rng = scenario.rng
    # A few kinds of event meet each other far more often than all of them would.
    kinds = [withdraw, *rng.sample(FAILURES, rng.randint(1, 2)), *rng.sample(OPERATIONS, 3) * 2]
    kinds += more_events
    print(scenario.graph.edges, dict(scenario.graph.nodes), scenario.software, sep="\n")

    with kind(scenario, flavours, rcn.rcn) as network:
        capture = network.capture()
        try:
            network.connect_feeder()
            network.wait_for_live_sessions()
            network.wait_until_quiet(capture, seconds=120)
            lose_and_regain_a_block(network)
            for _ in range(ROUNDS):
                play_round(network, kinds)
                if not (rng.random() < 0.3 and network.feeder_leaves()):
                    network.connect_feeder()
                check(network, capture)
                network.connect_feeder()
            for router in network.running():
                network.stop(router, gracefully=True)
        except (AssertionError, LabError, OSError) as error:
            for router, each in network.routers.items():
                error.add_note(f"{router}: {each.log.read_text(errors='replace')[-6000:].strip()}")
            raise


def lose_and_regain_a_block(network):
    """Shows that RCN is at work, which random events might not."""
    origin, block = network.scenario.origins[0]
    network.toggle(origin, block)
    eventually(lambda: network.total("causesOriginated") > 0, True)
    network.toggle(origin, block)


def play_round(network, kinds):
    scenario, rng = network.scenario, network.scenario.rng
    print("-- a round")
    for _ in range(rng.randint(4, 8)):
        router = rng.choice(scenario.routers)
        if rng.random() < 0.4:
            network.make_busy(router)
        for _ in range(rng.randint(0, 2)):
            rng.choice(kinds[:2])(network, rng.choice(scenario.routers))
            time.sleep(rng.choice([0, 0.06, 0.12, 0.3]))  # the stimulus: the news is on its way
        kind = rng.choice(kinds)
        kind(network, router)
        if kind in AUTOMATED and rng.random() < 0.6:
            for other in scenario.routers:
                kind(network, other)
        time.sleep(rng.choice(GAPS))
        network.wake()


def check(network, capture):
    with network.fresh_stock() as stock:
        captures = {stock: stock.capture(), network: capture}
        stock.connect_feeder()
        for each in captures:
            each.wait_for_live_sessions()

        def faults():
            for each, wire in captures.items():
                each.wait_until_quiet(wire, seconds=120)
            ours, theirs = network.paths(), stock.paths()
            keys = sorted(ours.keys() | theirs.keys())
            wrong = [key for key in keys if ours.get(key) != theirs.get(key)]
            return [(key, ours.get(key), theirs.get(key)) for key in wrong], marks(network)

        with suppress(GaveUp):
            wait_for("stock's routes", lambda: faults() == ([], {}), seconds=30)
            return
        wrong, marked = faults()
        assert not wrong and not marked, evidence(network, wrong, marked)


def marks(network):
    modules = {n: each for n, each in network.running().items() if each.flavour.has_module}
    counts = {n: each.vty.json("show bgp rcn statistics") for n, each in modules.items()}
    assert not any(each["marksExpired"] for each in counts.values())
    return {n: each["obsoletePaths"] for n, each in counts.items() if each["obsoletePaths"]}


def evidence(network, wrong, marked):
    """A race may not come again."""
    lines = [f"{len(wrong)} routes differ; marks stand at {marked}"]
    lines += [f"{key}\n  ours  {ours}\n  stock {stock}" for key, ours, stock in wrong[:8]]
    for prefix in islice(dict.fromkeys(prefix for (_, prefix), _, _ in wrong), 1):
        show = f"show bgp {'ipv6' if ':' in prefix else 'ipv4'} unicast {prefix}"
        for router, each in network.running().items():
            with suppress(LabError):
                lines.append(f"{router}: {each.vty.run(show)}")
    for router, what in product(marked, ["notices", "causes"]):
        lines += [network.routers[router].vty.run(f"show bgp rcn {what}")[:1500]]
    return "\n".join(lines)
