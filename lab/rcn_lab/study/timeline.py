"""Which of the paths that routers announced after an event were already dead."""

from collections import defaultdict

import networkx as nx

from ..base.numbering import asn_in
from .trial import AsPath, Result, Setup

DEAD, WORKING, WITHDRAWAL = "announces a dead path", "announces a working path", "withdraws"


def _works(setup: Setup, left: nx.Graph, router: int, as_path: AsPath) -> bool:
    """Some chain of surviving routers has these AS numbers, and ends at the origin."""
    places = {router}
    for asn in [asn_in(left, router), *as_path]:
        for _ in "eBGP", "to a reflector", "from it":
            near = places.union(*(left[each] for each in places))
            places = {each for each in near if asn_in(left, each) == asn}
    return not setup.event.is_withdrawal and not places.isdisjoint(setup.origins[0].routers)


def moments(setup: Setup, result: Result) -> dict[str, list[tuple[float, int]]]:
    """For each kind of UPDATE, when which watched router sent one."""
    left = nx.restricted_view(setup.graph, setup.event.routers, setup.event.links)
    verdicts: dict[tuple[int, ...], str] = {}
    found = defaultdict(list)
    for seconds, router, as_path in result.said:
        key = router, *(as_path or ())
        if as_path is not None and key not in verdicts:
            works = router in left and _works(setup, left, router, as_path)
            verdicts[key] = WORKING if works else DEAD
        found[WITHDRAWAL if as_path is None else verdicts[key]].append((seconds, router))
    return found
