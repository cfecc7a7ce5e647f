"""The second promise: the same events on stock FRR and on RCN, in networks that people run.

Without --every-event, each network gets one event of each kind, or a few with many prefixes.
"""

import random
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from rcn_lab.net.daemon import STOCK
from rcn_lab.ordinary.events import events, restarts, with_graceful_restart
from rcn_lab.ordinary.harm import Effects, Observer, harm
from rcn_lab.ordinary.listening import NOTICES
from rcn_lab.ordinary.plans import PLANS
from rcn_lab.ordinary.site import Site
from rcn_lab.traffic.proving import FAST_REROUTE

MANY, PER_PATH = 1500, 50  # in each of two blocks
MIXES = {"RCN": [], "notices": [NOTICES], "fast reroute": [NOTICES, FAST_REROUTE]}
MOST_TRIES = 8, 24  # for harm that has happened once, and more often


def sample(all_events, seed):
    shuffled = random.Random(seed).sample(all_events, len(all_events))
    return list({event.kind: event for event in shuffled}.values())


def mixes(request, network):
    if request.config.getoption("--every-event"):
        return list(MIXES)
    return ["RCN", "fast reroute" if list(PLANS).index(network) % 2 else "notices"]


def harm_done(plan, rcn, names, size, chosen):
    modes = {"stock": (STOCK, ())} | {name: (rcn, MIXES[name] * rcn.rcn) for name in names}
    with ExitStack() as stack, ThreadPoolExecutor(len(modes)) as pool:

        def start(mode):
            flavour, more = mode
            return Observer(stack.enter_context(Site(plan, flavour, size, PER_PATH, more)))

        stock, *_ = observers = list(pool.map(start, modes.values()))
        for known in stock.next_hops.values():
            assert sum(map(bool, known.values())) >= len(plan.graph) - 1
        assert len(stock.next_hops) == 2 * size

        def run(event):
            """For each mode, the effects of the event and of its undoing."""
            all_effects = list(
                pool.map(lambda o: [o.watch(event, up) for up in (False, True)], observers)
            )
            for mode, each in zip(modes, observers):
                assert each.routes() == stock.routes(), f"{mode}, {event}"
            return dict(zip(modes, all_effects))

        return [fault for event in chosen for fault in faults_of(plan, event, run)]


def faults_of(plan, event, run):
    """What a router does on the way depends on the order of its messages, with stock too. So
    harm has to happen twice, where stock never does the same in all the tries."""
    usual, tries = [Effects(), Effects()], []

    def seen():
        return Counter(
            f"{mode}, {event}{', undone' * up}: {what} at {plan.name(router)}"
            for effects in tries
            for mode in effects.keys() - {"stock"}
            for up in (False, True)
            for what, places in harm(event, effects[mode][up], usual[up])
            for router in {router for router, _ in places}
        )

    while not tries or (seen() and len(tries) < MOST_TRIES[max(seen().values()) > 1]):
        tries.append(run(event))
        for so_far, more in zip(usual, tries[-1]["stock"]):
            so_far.add(more)
    for fault, count in seen().items():
        if count == 1:
            warnings.warn(f"once in {len(tries)} tries: {fault}")
    return [
        f"{count} times of {len(tries)}: {fault}" for fault, count in seen().items() if count > 1
    ]


@pytest.mark.parametrize("size", [1, MANY])
@pytest.mark.parametrize("network", PLANS)
def test_failures_and_changes(request, rcn, network, size):
    plan = PLANS[network]()
    chosen = list(events(plan))
    if not request.config.getoption("--every-event"):
        if size == MANY and network not in ("two-tiers", "backbone", "anycast"):
            pytest.skip("needs --every-event")
        chosen = [e for e in sample(chosen, network) if size == 1 or e.is_failure]
    found = harm_done(plan, rcn, mixes(request, network), size, chosen)
    assert not found, "\n".join(found)


@pytest.mark.parametrize("size", [1, MANY])
@pytest.mark.parametrize("network", PLANS)
def test_graceful_restarts(request, rcn, network, size):
    plan = with_graceful_restart(PLANS[network]())
    chosen = list(restarts(plan))
    if not request.config.getoption("--every-event"):
        if size == MANY or network not in ("two-tiers", "backbone"):
            pytest.skip("needs --every-event")
        chosen = sample(chosen, network)
    found = harm_done(plan, rcn, mixes(request, network), size, chosen)
    assert not found, "\n".join(found)
