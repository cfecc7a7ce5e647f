"""Flaps a network under ASan. No report may come, and memory must return to its level."""

import argparse
import os
import re
import subprocess
import sys
import time
from contextlib import redirect_stdout

from rcn_lab.base.places import BUILD
from rcn_lab.net.daemon import Flavour
from support.played import ASAN_OPTIONS, PlayedNetwork
from support.scenario import TESTED, Scenario, bgp, neighbor
from support.troubles import edit_route_map, kill, shut_session, withdraw
from support.world import eventually

SANITIZED = Flavour((str(BUILD / "asan/sbin/bgpd"), "-M", "rcn"), rcn=True)
OVERLOAD_REMEDIES = ["bgp rcn batching", "bgp rcn mrai dynamic", "bgp rcn mrai degree"]
LONE_REMEDIES = ["bgp rcn assertions", "bgp rcn ghost-flushing"]
# The history fills up, and bgpd's tables never shrink, so the level is taken after a first round.
WARM_UP_SHARE = 0.1
SOON_FULL = ["bgp rcn hold-time 10", "bgp rcn history-limit 200", "bgp rcn event-limit 20"]
TOLERANCE = 1.02


def allocated_bytes(daemon):
    """From ASan's allocator, whose quarantine makes the resident size meaningless."""
    ask = "print (unsigned long)__sanitizer_get_current_allocated_bytes()"
    command = ["gdb", "-batch", "-nx", "-readnever", "-p", str(daemon.process.pid), "-ex", ask]
    answer = subprocess.run(command, capture_output=True, text=True, check=False)
    return int(re.search(r"= (\d+)", answer.stdout)[1])


def flap(network, seconds, mortal):
    """Returns the number of events, once the network is whole and at rest again."""
    scenario, rng = network.scenario, network.scenario.rng
    events, deadline = 0, time.monotonic() + seconds
    with redirect_stdout(None):
        while time.monotonic() < deadline:
            trouble = rng.choice(
                [shut_session] * 4 + [withdraw] * 3 + [edit_route_map] * 2 + [kill]
            )
            trouble(network, mortal if trouble is kill else rng.choice(scenario.routers))
            events += 1
            time.sleep(rng.choice([0, 0.01, 0.1, 0.5, 1]))
        for router in sorted(scenario.dead):
            network.start(router)
        for router, setting in list(network.changed):
            network.toggle(router, setting)
    network.wait_for_live_sessions()
    network.wait_until_quiet(network.capture())
    eventually(lambda: network.total("liveCauses") + network.total("obsoletePaths"), 0)
    eventually(lambda: network.total("liveNotices", "notices"), 0)
    return events


def main():
    parser = argparse.ArgumentParser(prog="tools/test soak", description=__doc__)
    parser.add_argument("minutes", nargs="?", type=float, default=30)
    seconds = 60 * parser.parse_args().minutes
    os.environ["ASAN_OPTIONS"] = ASAN_OPTIONS
    scenario = Scenario(seed=7, table_size=100, older=[TESTED])
    mortal, *lasting = scenario.routers
    for n, settings in scenario.settings.items():
        lines = [*SOON_FULL, *OVERLOAD_REMEDIES[: n % 4], *LONE_REMEDIES[: n % 3]]
        settings[bgp(*lines)] = None
        settings.update(
            dict.fromkeys(neighbor(other, "rcn notices") for other in scenario.graph[n])
        )

    with PlayedNetwork(scenario, {TESTED: SANITIZED}) as network:
        flap(network, seconds * WARM_UP_SHARE, mortal)
        before = {router: allocated_bytes(network.routers[router]) for router in lasting}
        routes = network.paths()
        events = flap(network, seconds, mortal)
        print(f"{events} events, {network.total('causesLearned')} causes learned")
        failures = [] if network.paths() == routes else ["the routes did not come back"]
        for router in lasting:
            after = allocated_bytes(network.routers[router])
            print(f"router {router}: {before[router]} bytes allocated before, {after} after")
            if after > TOLERANCE * before[router]:
                failures.append(f"router {router} has grown")
        for router, daemon in network.routers.items():
            status, log = daemon.stop(gracefully=True), daemon.log.read_text(errors="replace")
            if status != 0 or "Sanitizer" in log:
                failures.append(f"router {router} ended with status {status}:\n{log[-6000:]}")
    sys.exit("\n".join(failures) or print("No report, and memory is back at its level."))


if __name__ == "__main__":
    main()
