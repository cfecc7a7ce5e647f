"""Runs FRR's own BGP topotests with RCN on every session.

Files with a test that does not pass run again on stock FRR, and must end the same there.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from rcn_lab.base.places import BUILD, TOP

SUITE = BUILD / "src/frr/tests/topotests"
REPORTS = BUILD / "frr-suite"

# Short ones that cover the code that the patches touch.
QUICK = [
    "bgp_addpath_best_selected",
    "bgp_as_allow_in",
    "bgp_default_route",
]

NOT_BUILT = (
    r"RD_(OSPF|ISIS|LDP|RIP|PIM|PBR|SNMP|PATH|NHRP|TRAP)|router (ospf|isis|rip)" r"|\"ospf6?\"|rpki"
)
# What a test's files say when it needs a kernel feature, and a command that probes it.
KERNEL_FEATURES = {
    r"type vrf|\"vrfs\"|_vrf\(": "ip link add probe type vrf table 9",
    r"type dummy": "ip link add probe type dummy",
    r"type vlan": "ip link add a type veth peer b && ip link add link a v type vlan id 9",
    r"net[./]mpls|mpls enable": "test -d /proc/sys/net/mpls",
}

Results = dict[str, str]
VERDICTS = "passed", "failed", "skipped", "failed on stock too"
PASSED, FAILED, SKIPPED, FAILED_ON_BOTH = VERDICTS


def kernel_has(probe: str) -> bool:
    command = ["unshare", "--net", "--map-root-user", "sh", "-c", probe]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def runnable_directories() -> list[str]:
    missing = [sign for sign, probe in KERNEL_FEATURES.items() if not kernel_has(probe)]
    cannot_run = re.compile("|".join([NOT_BUILT, *missing]))

    def can_run(directory: Path) -> bool:
        files = (path for path in directory.rglob("*") if path.is_file())
        return not any(cannot_run.search(f.read_text(errors="replace")) for f in files)

    return [path.name for path in sorted(SUITE.glob("bgp*")) if can_run(path)]


def daemons_with_rcn_everywhere() -> Path:
    """An sbin directory whose bgpd loads the module, which FRR's tests do not ask for."""
    installed = BUILD / "frr/sbin"
    sbin = BUILD / "frr/sbin-rcn-everywhere"
    sbin.mkdir(exist_ok=True)
    for daemon in installed.iterdir():
        (sbin / daemon.name).unlink(missing_ok=True)
        if daemon.name != "bgpd":
            (sbin / daemon.name).symlink_to(daemon)
    bgpd = sbin / "bgpd"
    bgpd.write_text(f'#!/bin/sh\nexec {installed}/bgpd -M rcn:all-neighbors "$@"\n')
    bgpd.chmod(0o755)
    return sbin


def read_report(report: Path) -> Results:
    results: Results = {}
    for case in ElementTree.parse(report).iter("testcase"):
        name = f"{case.get('classname')}::{case.get('name')}"
        tags = {child.tag for child in case}
        if tags & {"failure", "error"}:
            results[name] = "failed"
        else:
            results.setdefault(name, "skipped" if "skipped" in tags else "passed")
    return results


def run(flavour: str, targets: list[str], workers: int) -> Results:
    sbin = BUILD / "stock/sbin" if flavour == "stock" else daemons_with_rcn_everywhere()
    REPORTS.mkdir(exist_ok=True)
    report = REPORTS / f"{flavour}.xml"
    report.unlink(missing_ok=True)
    logs = Path(tempfile.mkdtemp(prefix=f"frr-suite-{flavour}-"))
    logs.chmod(0o755)
    print(f"==> FRR's topotests on {flavour}; logs in {logs}", flush=True)
    options = [f"--rundir={logs}", f"--junitxml={report}", "-o", "junit_logging=no"]
    options += [f"-n{workers}", "--dist=loadfile", "-q", "--tb=no", "-rN"]
    sandbox = str(TOP / "tools/lib/topotest-sandbox")
    subprocess.run([sandbox, str(sbin), *options, *targets], cwd=SUITE, check=False)
    if not report.exists():
        sys.exit(f"The run on {flavour} left no report.")
    return read_report(report)


def file_of(test: str) -> str:
    """bgp_x.test_y::test_z is in bgp_x/test_y.py."""
    module = test.split("::")[0] or test.split("::")[1]
    return module.replace(".", "/") + ".py"


def verdict(with_rcn: str, on_stock: str | None) -> str:
    if with_rcn == "passed":
        return PASSED
    if with_rcn == on_stock:
        return SKIPPED if with_rcn == "skipped" else FAILED_ON_BOTH
    return FAILED


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/test frr", description=__doc__)
    parser.add_argument("targets", nargs="*", help="default: all that can run here")
    parser.add_argument("--quick", action="store_true", help="only a few")
    parser.add_argument("--workers", type=int, default=6)
    options = parser.parse_args()

    targets = QUICK if options.quick else options.targets or runnable_directories()
    with_rcn = run("rcn", targets, options.workers)
    doubtful = {name: result for name, result in with_rcn.items() if result != "passed"}
    files = sorted(set(map(file_of, doubtful)))
    stock = run("stock", files, options.workers) if files else {}

    for name, result in doubtful.items():
        print(f"{name}: {result} with RCN, {stock.get(name)} on stock")
    counts = Counter(verdict(result, stock.get(name)) for name, result in with_rcn.items())
    print("frr:", ", ".join(f"{counts[each]} {each}" for each in VERDICTS))
    return 1 if counts[FAILED] or not counts[PASSED] else 0


if __name__ == "__main__":
    sys.exit(main())
