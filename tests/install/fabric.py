"""Runs a containerlab file's Linux nodes under podman, with a store and a network of their own."""

import json
import shlex
import subprocess

import yaml

ROUTER_RIGHTS = ["--cap-add=NET_ADMIN,NET_RAW,SYS_ADMIN", "--network=none"]
# Podman's defaults are more than some machines let a process ask for.
LIMITS = ["--ulimit=nofile=1024:1024", "--ulimit=nproc=4096:4096"]


class Podman:
    def __init__(self, home):
        folders = [f"--{name}={home / name}" for name in ("root", "runroot", "tmpdir")]
        self._command = ["podman", *folders, "--runtime=runc", "--cgroup-manager=cgroupfs"]
        self._command += ["--events-backend=none"]

    def attempt(self, *arguments):
        return subprocess.run([*self._command, *arguments], capture_output=True, text=True)

    def __call__(self, *arguments):
        done = self.attempt(*arguments)
        assert done.returncode == 0, f"{arguments}\n{done.stdout}\n{done.stderr}"
        return done.stdout

    def start(self, name, *arguments):
        self(
            "run", "--detach", "--pull=never", f"--name={name}", *ROUTER_RIGHTS, *LIMITS, *arguments
        )

    def exec(self, name, command):
        return self("exec", name, *shlex.split(command))

    def show(self, name, what):
        """Empty while bgpd does not answer."""
        shown = self.attempt("exec", name, "vtysh", "-c", f"show {what} json")
        return json.loads(shown.stdout) if shown.returncode == 0 else {}

    def pid(self, name):
        return self("inspect", "--format={{.State.Pid}}", name).strip()


def deploy(podman, file, image):
    """In containerlab's order: the nodes, then their links, then their commands."""
    topology = yaml.safe_load(file.read_text())["topology"]
    common = topology["kinds"][topology["defaults"]["kind"]]
    nodes = {name: common | node for name, node in topology["nodes"].items()}
    for name, node in nodes.items():
        options = [f"--volume={file.parent}/{bind}" for bind in node.get("binds", [])]
        options += [f"--sysctl={key}={value}" for key, value in node["sysctls"].items()]
        podman.start(name, *options, image, *shlex.split(node.get("cmd", "")))
    for link in topology["links"]:
        ends = [end.split(":") for end in link["endpoints"]]
        near, far = (f"name {port} netns {podman.pid(node)}" for node, port in ends)
        subprocess.run(f"unshare --net ip link add {near} type veth peer {far}".split(), check=True)
        for node, port in ends:
            podman.exec(node, f"ip link set {port} up")
    for name, node in nodes.items():
        for command in node.get("exec", []):
            podman.exec(name, command)
