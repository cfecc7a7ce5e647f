"""Recorded updates, in their order and at their pace, against each hold time of the assertions."""

import time
from collections import defaultdict
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path

from ..base.waiting import wait_for
from ..bgp.messages import HEADER_SIZE, parse_update
from ..bgp.mrt import Recorded, read_updates
from ..net.daemon import MODULE_ONLY, STOCK
from ..net.feeding import FedRouter, Feed
from ..output.terminal import print_rows, progress

HOLD_TIMES = 1, 2, 3, 5, 10, 30, 60
MP_REACH, MP_UNREACH = 14, 15

Peer = tuple[int, bytes]


def families_by_peer(recorded: list[Recorded]) -> dict[Peer, set[str]]:
    """A session that never carries a family would keep its AS from ever agreeing on it."""
    families: dict[Peer, set[str]] = defaultdict(set)
    for each in recorded:
        update = parse_update(each.message[HEADER_SIZE:])
        multiprotocol = any(a.type in (MP_REACH, MP_UNREACH) for a in update.attributes)
        families[each.asn, each.address].add("ipv6" if multiprotocol else "ipv4")
    return families


def play(recorded: list[Recorded], peers: list[Peer], routers: list[FedRouter]) -> None:
    """Timestamps are whole seconds, so each second's updates are spread over it."""
    offset = time.monotonic() - recorded[0].time
    for second, group in groupby(recorded, lambda each: each.time):
        updates = list(group)
        for index, each in enumerate(updates):
            time.sleep(max(offset + second + index / len(updates) - time.monotonic(), 0))
            for router in routers:
                router.peers[peers.index((each.asn, each.address))].send(each.message)


def benchmark(mrt: Path) -> bool:
    recorded = read_updates(mrt)
    families = families_by_peer(recorded)
    feeds = [Feed(asn, b"", tuple(carried)) for (asn, _), carried in families.items()]
    with ExitStack() as stack:
        stock = stack.enter_context(FedRouter(STOCK, [], feeds))
        asserting = {}
        for seconds in HOLD_TIMES:
            settings = ["bgp rcn assertions", f"bgp rcn assertions hold-time {seconds}"]
            asserting[seconds] = stack.enter_context(FedRouter(MODULE_ONLY, settings, feeds))

        duration = recorded[-1].time - recorded[0].time + 1
        progress(f"{len(recorded):,} UPDATEs from {len(feeds)} peers, over {duration} s")
        play(recorded, list(families), [stock, *asserting.values()])

        rows = [["Hold time", "Marks", "Confirmed", "Cleared", "Expired", "Rate", "Final tables"]]
        for seconds, router in asserting.items():
            vty, show = router.daemon.vty, "show bgp rcn assertions"
            wait_for("marks to expire", lambda: not vty.json(show)["statements"], seconds + 60, 1)
            router.wait_until_quiet(router.capture())
            counts = [vty.json(show)[f"marks{k}"] for k in "Made Confirmed Cleared Expired".split()]
            rate = f"{counts[-1] / counts[0]:.0%}" if counts[0] else "-"
            verdict = "same" if router.tables() == stock.tables() else "DIFFER"
            rows.append([f"{seconds} s", *(f"{count:,}" for count in counts), rate, verdict])
    print_rows(rows)
    return all(row[-1] == "same" for row in rows[1:])
