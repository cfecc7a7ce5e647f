"""What one update costs when a prefix has as many paths as on a route server."""

import random
from statistics import median

from ..base.numbering import asn
from ..net.daemon import MODULE_ONLY, STOCK, Flavour
from ..net.feeding import FIRST_FEEDER, FedRouter, Feed, send_all
from ..output.terminal import print_rows, progress

SIZES = 50, 100, 200, 400
PREFIXES = [f"30.0.{n}.0/24" for n in range(250)]
ROUNDS = 20
SETTINGS = ["bgp rcn assertions", "bgp rcn assertions hold-time 3600"]
WITNESS, ORIGIN = asn(FIRST_FEEDER), 9


def microseconds_an_update(flavour: Flavour, size: int) -> float:
    """The worst case: each update marks or frees half the paths, strewn among the others."""
    rng = random.Random(1)
    feeds = [Feed(WITNESS + n, b"", ("ipv4",)) for n in range(size)]
    with FedRouter(flavour, SETTINGS if flavour.has_module else [], feeds) as router:
        witness, *others = router.peers
        witness.announce(PREFIXES, [ORIGIN])
        for other in others:
            other.announce(PREFIXES, [rng.choice([WITNESS, 8]), ORIGIN])
        send_all(router.peers, feeds, router.listener)

        used = router.daemon.cpu_seconds()
        for turn, path in enumerate([[5, 6, ORIGIN], [ORIGIN]] * (ROUNDS // 2)):
            witness.announce(PREFIXES, path)
            send_all([witness], feeds[:1], router.listener, first_marker=size + turn)
        used = router.daemon.cpu_seconds() - used
        if flavour.has_module:
            marks = router.daemon.vty.json("show bgp rcn assertions")["marksMade"]
            progress(f"{size} paths: {marks:,} marks")
    return used / ROUNDS / len(PREFIXES) * 1e6


def benchmark(runs: int) -> bool:
    rows = [["Paths", "Stock, an update", "Assertions", "of stock's", "for each path"]]
    for size in SIZES:
        stock, ours = (
            median(microseconds_an_update(flavour, size) for _ in range(runs))
            for flavour in (STOCK, MODULE_ONLY)
        )
        ratio = f"{ours / stock:.1f}" if stock else "-"
        rows.append([str(size), f"{stock:.0f} us", f"{ours:.0f} us", ratio, f"{ours/size:.2f} us"])
    print_rows(rows)
    return True
