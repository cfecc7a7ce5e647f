"""A fabric whose spines share an AS sends hardly more than with stock FRR."""

import pytest
from rcn_lab.benchmarks.fabrics import STEPS, Fabric, allowance
from rcn_lab.net.daemon import STOCK
from rcn_lab.ordinary.listening import NOTICES
from rcn_lab.ordinary.plans import fabric

PREFIXES = 20_000


@pytest.mark.parametrize("pods, spines", [(1, 3), (2, 2)], ids=["two tiers", "three tiers"])
def test_a_failure_and_its_repair(rcn, pods, spines):
    def costs(flavour, lines):
        with Fabric(fabric(pods, spines, leaves=2), flavour, lines, PREFIXES) as network:
            return network.costs()

    sessions = len(fabric(pods, spines, leaves=2).graph.edges)
    allowed = [allowance(*each, sessions) for each in zip(STEPS, costs(STOCK, []))]
    ours = costs(rcn, [NOTICES] * rcn.rcn)
    assert all(count <= most for count, most in zip(ours, allowed)), (ours, allowed)
