"""The module's lines in `show memory`."""

import re

from rcn_lab.bgp import encoding, rcn_wire
from support.events import tell
from support.star import prefixes
from support.world import eventually

TABLE = prefixes(20_000)


def held(network):
    """Bytes, by kind. FRR leaves out a kind that has never had any."""
    lines = re.findall(r"^RCN (.*?) *: +\d+ +\S+ +(\d+) ", network.vty.run("show memory"), re.M)
    return {kind: int(size) for kind, size in lines}


def test_each_table_is_counted_under_its_own_kind_and_given_back(star):
    network = star(
        "neighbor {neighbor} rcn notices",
        *("bgp rcn assertions", "bgp rcn assertions hold-time 3600", "bgp rcn batching"),
        "bgp rcn stream unix-socket /run/no/such/place",
    )
    source, teller = network.peer(1), network.peer(2, rcn_wire.WITH_NOTICES)
    for router in 8, 9:
        for tick, some in enumerate(encoding.updatefuls(TABLE)):
            source.announce(some, [router], rcn_wire.attribute([(1, 5), (9, tick)]))
        # Or batching would put the second routes in the place of the first.
        eventually(lambda: network.accepted(1), len(TABLE))
    eventually(lambda: network.assertions()["statements"], len(TABLE))
    before = held(network)
    assert before["assertions"] > 100 * len(TABLE) and before["batching queue"] > 0
    assert before["trails"] > 2 * 16 * len(encoding.updatefuls(TABLE))
    assert min(before[kind] for kind in ("instances", "neighbors", "link map")) > 0
    assert before.get("causes", 0) == 0

    for some in encoding.updatefuls(TABLE):
        tell(teller, (9, 1000), prefixes=some)
    teller.send(rcn_wire.notice(rcn_wire.LINK, 6, 7, 5))
    eventually(lambda: network.statistics()["obsoletePaths"], len(TABLE))
    eventually(lambda: held(network)["causes"] > 18 * len(TABLE), True)
    for kind in "notices", "history", "stream buffer":
        eventually(lambda: held(network)[kind] > before[kind], True)
    assert held(network)["prefixes to query"] > 0

    network.vty.run("clear bgp rcn marks")
    eventually(lambda: held(network)["causes"] + held(network)["assertions"] < 1000, True)
    network.vty.configure("no router bgp")
    eventually(lambda: set(held(network).values()), {0})
