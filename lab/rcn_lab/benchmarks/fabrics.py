"""All messages that a failure and its repair cost in a fabric whose spines share an AS."""

from functools import partial
from statistics import median
from typing import Callable

from ..base.numbering import address
from ..base.waiting import wait_for
from ..bgp.messages import NOTICE, UPDATE
from ..net.daemon import RCN, STOCK, Flavour
from ..ordinary.listening import NOTICES, Listening
from ..ordinary.plans import Plan, fabric
from ..output.terminal import print_rows, progress

PREFIXES = 20_000
FABRICS: dict[str, Callable[[], Plan]] = {
    "two tiers": partial(fabric, 1, spines=4, leaves=8),
    "three tiers": partial(fabric, 2, spines=2, leaves=4),
    "two tiers, allowas-in": partial(fabric, 1, spines=4, leaves=8, allow_own_as=True),
    "three tiers, allowas-in": partial(fabric, 2, spines=2, leaves=4, allow_own_as=True),
    "64 spines": partial(fabric, 1, spines=64, leaves=3),
}
TITLES = list(FABRICS)
# Without it, what a restarted spine sends depends on whose table it reads first, with stock too.
DEFAULT_WAIT = "no coalesce-time 0"
STEPS = "link fails", "link returns", "spine fails", "spine returns"
MODES: list[tuple[Flavour, list[str]]] = [(STOCK, []), (RCN, []), (RCN, [NOTICES])]


class Fabric(Listening):
    """Each leaf has an equal share of the prefixes, and these share their attributes."""

    def __init__(self, plan: Plan, flavour: Flavour, lines: list[str], prefixes: int) -> None:
        leaves = [router for router in plan.graph if plan.name(router).startswith("leaf")]
        plan.sites = [[leaf] for leaf in leaves]
        super().__init__(plan, flavour, prefixes // len(leaves), prefixes, [DEFAULT_WAIT, *lines])
        self.leaf = leaves[0]
        self.spine = min(plan.graph[self.leaf])
        self.wait_for_tables()
        self.settle()

    def wait_for_tables(self) -> None:
        def has_all(router: int) -> bool:
            peers = self.routers[router].summary().get("peers", {})
            return all(peers.get(address(n), {}).get("pfxRcd") for n in self.plan.graph[router])

        for router in self.plan.graph:
            wait_for(f"{self.plan.name(router)}'s routes", partial(has_all, router), 300, every=0.2)

    def cost(self, action: Callable[[], object]) -> int:
        """UPDATEs, queries, notices, probes and trail lists between the routers."""
        capture = self.capture()
        action()
        self.wait_until_quiet(capture)
        routers = {daemon.address for daemon in self.routers.values()}
        count = sum(
            message.kind in (UPDATE, NOTICE) and {message.sender, message.receiver} <= routers
            for message in capture.messages()
        )
        capture.close()
        return count

    def costs(self) -> list[int]:
        """For each of STEPS."""

        def repair_link() -> None:
            self.repair_link(self.leaf, self.spine)
            self.wait_for_tables()

        def restart_spine() -> None:
            self.routers[self.spine].start()
            self.wait_for_tables()

        fail_link = partial(self.fail_link, self.leaf, self.spine)
        kill_spine = partial(self.kill, [self.spine])
        steps: list[Callable[[], None]] = [fail_link, repair_link, kill_spine, restart_spine]
        return list(map(self.cost, steps))


def allowance(step: str, stock: float, sessions: int) -> float:
    return 1.1 * stock + sessions if step.endswith("fails") else 1.25 * stock


def benchmark(runs: int, only: str) -> bool:
    rows = [["Fabric", "Event", "Stock", "RCN", "With notices", "Allowed"]]
    for title in (title for title in TITLES if only in title):
        by_mode: list[list[float]] = []
        for flavour, lines in MODES:
            progress(f"{title}, {len(by_mode) + 1} of {len(MODES)}")
            with Fabric(plan := FABRICS[title](), flavour, lines, PREFIXES) as network:
                by_mode.append(list(map(median, zip(*(network.costs() for _ in range(runs))))))
        for step, *counts in zip(STEPS, *by_mode):
            allowed = allowance(step, counts[0], len(plan.graph.edges))
            rows.append([title, step, *(f"{count:,.0f}" for count in (*counts, allowed))])
    print_rows(rows)
    return True
