"""For each mechanism, the simulator sends as many messages as real daemons do.

Most counts depend on races. These networks are built so that theirs do not.
"""

from dataclasses import dataclass

import networkx as nx
import pytest
from rcn_lab.papers import modified_bgp
from rcn_lab.study import real, simulated
from rcn_lab.study.trial import MECHANISMS, STOCK, Event, Setup, Timing, Trial, Variant
from rcn_lab.study.tuning import Tuning

LASTING_MARKS = Tuning.parse("assertions hold-time 60")


def clique():
    return Setup(nx.complete_graph(5), tuning=LASTING_MARKS)


def triangle_behind_a_detour():
    """When 3 moves to the long way, 4 and 5 each hold its old route by way of the other."""
    graph = nx.Graph([(0, 3), (0, 1), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
    return Setup(graph, Event(links=((0, 3),)), tuning=LASTING_MARKS)


def line():
    return Setup(nx.path_graph(5), Event(links=((1, 2),)))


def bad_news_in_steps(steps, **more):
    """A router peers with every sixth of a chain of providers, so it loses their routes one by
    one, six selections apart. It has a customer, and a provider with a way of its own."""
    chain = 2 + 6 * (steps - 1)
    router, customer, provider = range(chain, chain + 3)
    graph = nx.empty_graph(chain + 3)
    for lower, upper in *zip(range(chain), range(1, chain)), (customer, router), (router, provider):
        graph.add_edge(lower, upper, provider=upper)
    graph.add_edge(0, provider, provider=provider)
    graph.add_edges_from((router, peer) for peer in range(1, chain, 6))
    return Setup(graph, Event(links=((0, 1),)), valley_free=True, **more)


def paced(line):
    return bad_news_in_steps(3, tuning=Tuning.parse(line))


@dataclass
class Case:
    setup: Setup
    mechanisms: tuple
    without: tuple = ()


CASES = {
    "rcn": Case(clique(), ("rcn",)),
    "notices": Case(line(), ("notices",), without=("rcn",)),
    "assertions": Case(triangle_behind_a_detour(), ("assertions",)),
    "failure-withdrawals": Case(clique(), ("failure-withdrawals",), without=("assertions",)),
    "ghost-flushing": Case(bad_news_in_steps(2, timing=Timing(mrai=4)), ("ghost-flushing",)),
    # By itself it changes no count until a router falls behind. It must not lose RCN's causes.
    "batching": Case(clique(), ("batching", "rcn")),
    "dynamic-mrai": Case(paced("mrai dynamic levels 4000 4000 4000"), ("dynamic-mrai",)),
    # It sends nothing of its own.
    "fast-reroute": Case(line(), ("fast-reroute", "notices"), without=("rcn",)),
    "link-protection": Case(line(), ("link-protection", "notices"), without=("rcn",)),
    "degree-mrai": Case(paced("mrai degree intervals 4000 4000"), ("degree-mrai",)),
}


def counts(result):
    return result.updates, result.other_messages


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_the_counts_are_those_of_real_daemons(rcn, mechanism):
    case = CASES[mechanism]
    trial = Trial(case.setup, Variant(case.mechanisms), 1)
    modelled = counts(simulated.run(trial))
    assert modelled != counts(simulated.run(Trial(case.setup, Variant(case.without), 1)))
    assert counts(real.run(trial if rcn.rcn else Trial(case.setup, STOCK, 1))) == modelled


def test_notices_keep_to_their_bounds_in_the_cases_of_their_paper():
    cases = modified_bgp.cases()
    routers = [each.saved(each.updates + each.others) for each in cases if each.setup.event.routers]
    links = [each.extra_a_session() for each in cases if each.setup.event.links]
    assert (len(routers), len(links)) == (8, 8)
    assert min(routers) >= 20 and max(links) <= 1
