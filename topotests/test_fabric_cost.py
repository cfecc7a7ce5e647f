"""A fabric whose spines share an AS sends hardly more than with stock FRR."""

from statistics import median

import pytest
from rcn_lab.benchmarks.fabrics import STEPS, Fabric, allowance
from rcn_lab.net.daemon import STOCK
from rcn_lab.ordinary.listening import NOTICES
from rcn_lab.ordinary.plans import fabric

PREFIXES = 20_000


@pytest.mark.parametrize("pods, spines", [(1, 3), (2, 2)], ids=["two tiers", "three tiers"])
def test_a_failure_and_its_repair(rcn, pods, spines):
    """The counts depend on which table a router reads first, with stock too. So a run that is
    over the bound is decided as the benchmark does it, by medians of five."""
    sessions = len(fabric(pods, spines, leaves=2).graph.edges)

    def costs(flavour, lines, runs):
        with Fabric(fabric(pods, spines, leaves=2), flavour, lines, PREFIXES) as network:
            return map(median, zip(*[network.costs() for _ in range(runs)]))

    def excess(runs):
        both = zip(STEPS, costs(STOCK, [], runs), costs(rcn, [NOTICES] * rcn.rcn, runs))
        return [each for each in both if each[2] > allowance(*each[:2], sessions)]

    assert not (excess(1) and (found := excess(5))), found
