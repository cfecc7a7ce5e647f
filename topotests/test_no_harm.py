"""The second promise: the same events on stock FRR and on RCN, in networks that people run.

Without --every-event, each network gets one event of each kind, or a few with many prefixes.
"""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from rcn_lab.net.daemon import STOCK
from rcn_lab.ordinary.events import GRACEFUL, events, restarts
from rcn_lab.ordinary.harm import Observer, harm
from rcn_lab.ordinary.listening import NOTICES
from rcn_lab.ordinary.plans import PLANS
from rcn_lab.ordinary.site import Site

MANY, PER_PATH = 1500, 50  # in each of two blocks
# What stock does on the way depends on the order of its messages.
MORE_TRIES_FOR_STOCK = 8


def sample(all_events, seed):
    shuffled = random.Random(seed).sample(all_events, len(all_events))
    return list({event.kind: event for event in shuffled}.values())


def harm_done(plan, rcn, size, chosen, lines=()):
    modes = {"stock": (STOCK, ()), "RCN": (rcn, ()), "notices": (rcn, [NOTICES] * rcn.rcn)}
    with ExitStack() as stack, ThreadPoolExecutor(len(modes)) as pool:

        def start(mode):
            flavour, more = mode
            return Observer(stack.enter_context(Site(plan, flavour, size, PER_PATH, [*lines, *more])))

        stock, *_ = observers = list(pool.map(start, modes.values()))
        for known in stock.next_hops.values():
            assert all(known[router] for router in plan.graph)
        assert len(stock.next_hops) == 2 * size

        def both_ways(event, observer):
            return [observer.watch(event, up) for up in (False, True)]

        found = []
        for event in chosen:
            usual, *others = pool.map(both_ways, [event] * len(modes), observers)
            assert all(each.next_hops == stock.next_hops for each in observers), event

            def faults():
                return [
                    f"{mode}, {event}{', undone' * up}: {what} at "
                    + str(dict(Counter(plan.name(router) for router, _ in places)))
                    for mode, effects in zip(list(modes)[1:], others)
                    for up in (False, True)
                    for what, places in harm(event, effects[up], usual[up])
                ]

            for _ in range(MORE_TRIES_FOR_STOCK):
                if faults():
                    for effects, more in zip(usual, both_ways(event, stock)):
                        effects.add(more)
            found += faults()
        return found


@pytest.mark.parametrize("size", [1, MANY])
@pytest.mark.parametrize("network", PLANS)
def test_failures_and_changes(request, rcn, network, size):
    plan = PLANS[network]()
    chosen = list(events(plan))
    if not request.config.getoption("--every-event"):
        if size == MANY and network not in ("two-tiers", "backbone", "anycast"):
            pytest.skip("needs --every-event")
        chosen = [e for e in sample(chosen, network) if size == 1 or e.is_failure]
    assert harm_done(plan, rcn, size, chosen) == []


@pytest.mark.parametrize("size", [1, MANY])
@pytest.mark.parametrize("network", PLANS)
def test_graceful_restarts(request, rcn, network, size):
    plan = PLANS[network]()
    chosen = list(restarts(plan))
    if not request.config.getoption("--every-event"):
        if size == MANY or network not in ("two-tiers", "backbone"):
            pytest.skip("needs --every-event")
        chosen = sample(chosen, network)
    assert harm_done(plan, rcn, size, chosen, GRACEFUL) == []
