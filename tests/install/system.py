"""A clean Debian in a directory, which sees nothing of this machine or of the checkout."""

import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

from rcn_lab.base.places import TOP
from rcn_lab.base.waiting import wait_for

ENVIRONMENT = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "DEBIAN_FRONTEND": "noninteractive"}


def children(pid):
    return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()


class System:
    def __init__(self, base, root):
        self.root = root
        subprocess.run(["cp", "-a", base, root], check=True)
        self._in_root = ["bash", "-c", '. "$0"; in_root "$@"', TOP / "tools/lib/roots.sh", root]
        self._enter = self._in_root
        self.run("apt-get update")

    def attempt(self, script, *options):
        return subprocess.run(
            [*self._enter, *options, "bash", "-ec", script],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            env=ENVIRONMENT,
        )

    def run(self, script):
        done = self.attempt(script)
        assert done.returncode == 0, f"{script}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
        return done.stdout

    def path(self, inside):
        return self.root / inside.lstrip("/")

    def offer(self, packages, names, folder):
        """Copies in the packages with those names, and returns them as arguments for apt."""
        self.path(folder).mkdir()
        for package in packages:
            if package.name.partition("_")[0] in names:
                shutil.copy(package, self.path(folder))
        return f"{folder}/*.deb"

    @contextmanager
    def booted(self, *options):
        """Under its own systemd, which must have been installed."""
        with (
            open(self.root.with_suffix(".console"), "w") as console,
            subprocess.Popen(
                [*self._in_root, "--boot", *options],
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
                env=ENVIRONMENT,
            ) as shell,
        ):
            nspawn = wait_for("systemd-nspawn", lambda: children(shell.pid))[0]
            try:
                init = wait_for("the system to boot", lambda: self._init_under(nspawn))
                self._enter = ["nsenter", "--target", init, "--all"]
                self._wait_for_systemd()
                yield self
                subprocess.run(["kill", "-KILL", init])  # an orderly shutdown can take minutes
            finally:
                self._enter = self._in_root
                subprocess.run(["kill", nspawn])

    def _init_under(self, nspawn):
        names = {Path(f"/proc/{pid}/comm").read_text(): pid for pid in children(nspawn)}
        return names.get("systemd\n")

    def _wait_for_systemd(self):
        def state():
            return self.attempt("systemctl is-system-running").stdout.strip()

        wait_for("systemd", lambda: state() in ("running", "degraded"))
