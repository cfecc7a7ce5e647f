"""Has the tools build what a test installs. They repeat only what has changed."""

import re
import subprocess
from typing import NamedTuple

from rcn_lab.base.places import TOP

PACKAGING = TOP / "build/packaging"


class Pair(NamedTuple):
    debian: int
    frr: str

    def __str__(self):
        return f"debian{self.debian}-frr{self.frr}"


PAIRS = [Pair(debian, frr) for debian in (12, 13) for frr in ("10.3", "10.7")]


class Builder:
    def __init__(self, config):
        self._capture = config.pluginmanager.getplugin("capturemanager")
        self._as_built = config.getoption("--as-built")

    def _run(self, *command):
        if not self._as_built:
            with self._capture.global_and_fixture_disabled():
                subprocess.run(command, check=True)

    def packages(self, pair):
        self._run(TOP / "tools/package", "--debian", str(pair.debian), "--frr", pair.frr)
        folder = TOP / "build/packages" / ("" if pair == PAIRS[0] else str(pair))
        return sorted(folder.glob("*.deb"))

    def released_packages(self):
        """By the release's own tool."""
        script = (TOP / "tools/lib/released.sh").read_text()
        commit = re.search("^released_commit=(.*)", script, re.M)[1]
        release = PACKAGING / f"release-{commit}"
        release.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(
            ["git", "-c", "safe.directory=*", "-C", TOP, "archive", commit]
        )
        subprocess.run(["tar", "-xC", release], input=archive, check=True)
        self._run(release / "tools/package")
        return sorted((release / "build/packages").glob("*.deb"))

    def image(self, frr):
        self._run(TOP / "tools/image", "--frr", frr)
        return TOP / f"build/images/bgpd-rcn-{frr}.tar"

    def clean_root(self, debian):
        script = 'set -e; . "$0/common.sh"; . "$0/sources.sh"; build=$1; . "$0/roots.sh"'
        script += "; base_root_step $2"
        folder = PACKAGING / f"debian{debian}"
        self._run("bash", "-c", script, TOP / "tools/lib", folder, str(debian))
        return folder / "base"
