"""Where the programs are: under a checkout's build/, or where our Debian packages put them."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

from .waiting import LabError

LAB = Path(__file__).resolve().parents[2]
TOP = LAB.parent
BUILD = Path(os.environ.get("RCN_BUILD", TOP / "build"))
SANDBOX = LAB / "sandbox"
IS_CHECKOUT = (TOP / "tools/setup").exists()

if IS_CHECKOUT:
    BGPD, STOCK_BGPD = BUILD / "frr/sbin/bgpd", BUILD / "stock/sbin/bgpd"
    SIMULATOR = BUILD / "simulator/lab/sim/rcn-sim"
else:
    # Without the module, the patched bgpd behaves as stock.
    BGPD = STOCK_BGPD = Path("/usr/lib/frr/bgpd")
    SIMULATOR = Path("/usr/libexec/bgpd-rcn/rcn-sim")


@cache
def ensure_built(script: str) -> None:
    command = [TOP / "tools" / script]
    if IS_CHECKOUT and subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr):
        raise LabError("the build failed")
