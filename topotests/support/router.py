"""One router of a topotest: its daemons, its kernel and its wires."""

import json
import os
import re
import signal
import subprocess
from contextlib import ExitStack, contextmanager
from ipaddress import ip_network
from pathlib import Path

from rcn_lab.base.places import BUILD
from rcn_lab.base.waiting import wait_for
from rcn_lab.net.capture import Capture
from rcn_lab.net.namespace import Namespace
from rcn_lab.net.vty import Vty

from .ping import Ping

PREFIX, PREFIX6 = "192.0.2.0/24", "2001:db8::/48"
HOST = "192.0.2.1"
PATH_KEYS = "peerId path origin locPrf metric weight valid bestpath multipath stale".split()
CONFIGURATION_BLOCK = r"^(router bgp .*|route-map \S+|(?:ip prefix|bgp as-path access)-list \S+)"
FAMILIES = "ipv4 unicast", "ipv6 unicast"


def address(router, seen_from):
    """On the link between the two. The interface there is named after the far end."""
    return "10.{}.{}.{}".format(*sorted((router, seen_from)), router)


def address6(router, seen_from):
    return "fd00:{}:{}::{}".format(*sorted((router, seen_from)), router)


def both(*lines):
    """The lines, once for each address family."""
    return [
        line for af in FAMILIES for line in (f"address-family {af}", *lines, "exit-address-family")
    ]


def is_ours(line):
    return " rcn" in line or line.endswith(" failure-withdrawals")


def is_running(pid):
    try:
        return bool(Path(f"/proc/{pid}/cmdline").read_text())
    except (FileNotFoundError, ProcessLookupError):
        return False


@contextmanager
def stopped(pid):
    def states():
        return {
            s.read_text().rpartition(")")[2][1] for s in Path(f"/proc/{pid}/task").glob("*/stat")
        }

    os.kill(pid, signal.SIGSTOP)
    try:
        wait_for("the process to stop", lambda: states() == {"T"})
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


class Router:
    def __init__(self, gear, number, has_module, uses_rcn):
        self.gear = gear
        self.number = number
        self.has_module = has_module
        self.uses_rcn = uses_rcn
        self.vrf = f"{gear.name}-red"
        self.pid = gear.net.pid
        self.namespace = Namespace(os.open(f"/proc/{self.pid}/ns/net", os.O_RDONLY))
        self.cleanup = ExitStack()
        self._vty = None

    @property
    def installation(self):
        return "frr" if self.has_module else "stock"

    def _runtime_file(self, name):
        return Path(f"/proc/{self.pid}/root/run/frr/{name}")

    @property
    def vty(self):
        self._vty = self._vty or Vty(self._runtime_file("bgpd.vty"))
        return self._vty

    def configure(self, *lines):
        """`{3}` stands for router 3's address. Stock routers skip RCN's commands."""
        peers = [address(other, self.number) for other in range(10)]
        lines = [line.format(*peers) for line in lines]
        self.vty.configure(*(line for line in lines if self.uses_rcn or not is_ours(line)))

    def bgp(self, *lines):
        self.configure("router bgp", *lines)

    def shut_down_sessions(self):
        """Not by "bgp shutdown", which outlives an instance that bgpd only hides."""
        if is_running(self.bgpd_pid):
            running = self.vty.run("show running-config")
            for instance, block in re.findall("^(router bgp .*)((?:\n .*)*)", running, re.M):
                names = dict.fromkeys(re.findall(r"^ neighbor (\S+)", block, re.M))
                self.vty.configure(instance, *(f"neighbor {name} shutdown" for name in names))

    def reset(self):
        if not is_running(self.bgpd_pid):
            self.restart()  # for the next test's sake
            raise AssertionError(f"bgpd on {self.gear.name} had ended")
        self.cleanup.close()
        running = self.vty.run("show running-config")
        blocks = re.findall(CONFIGURATION_BLOCK, running, re.M)
        # Reversed, since the default instance must go last.
        self.vty.configure(*(f"no {block}" for block in dict.fromkeys(reversed(blocks))))
        # bgpd only hides an instance that has leaked routes. Stock 10.7 crashes once it is back.
        if "import vrf" in running:
            self.kill()
            self.restart()

    @property
    def bgpd_pid(self):
        return int(self._runtime_file("bgpd.pid").read_text())

    def kill(self):
        pid = self.bgpd_pid
        self._runtime_file("saved.conf").write_text(self.vty.run("show running-config"))
        self.vty.close()
        os.kill(pid, signal.SIGKILL)
        wait_for("bgpd to end", lambda: not is_running(pid))

    def restart(self, environment="", options=()):
        """After kill(), with the configuration that it had."""
        self._vty = None
        bgpd = f"{BUILD}/{self.installation}/sbin/bgpd {'-M rcn' * self.has_module}"
        bgpd += f" {' '.join(options)} --log file:{self.gear.gearlogdir}/bgpd.log"
        self.gear.cmd_raises(f"{environment} {bgpd} -d -f /run/frr/saved.conf >/dev/null 2>&1")

    def run_unpatched(self):
        """Until the test ends."""

        def become(has_module, uses_rcn):
            self.kill()
            self.has_module, self.uses_rcn = has_module, uses_rcn
            self.restart()

        self.cleanup.callback(become, self.has_module, self.uses_rcn)
        become(False, False)

    def frozen(self):
        """bgpd stands still, as under heavy load; the kernel goes on forwarding."""
        return stopped(self.bgpd_pid)

    def spawn(self, *command, **options):
        with self.namespace.entered():
            process = subprocess.Popen(command, text=True, **options)
        self.cleanup.enter_context(process)
        self.cleanup.callback(process.kill)
        return process

    def capture(self):
        capture = Capture([self.namespace])
        self.cleanup.callback(capture.close)
        return capture

    def ip(self, *commands):
        self.namespace.ip(*commands)

    def silence(self, interface):
        """Drops all that arrives there, with the link still up."""
        chain = f"chain in {{ type filter hook input priority 0; iifname {interface} drop; }}"
        self.gear.cmd_raises(f"nft 'table inet silence {{ {chain}; }}'")
        self.cleanup.callback(self.gear.cmd_raises, "nft delete table inet silence")

    def ping(self, origin):
        """Pings PREFIX by BGP's routes; the replies take the direct link."""
        origin.ip(f"address add {HOST}/32 dev lo")
        self.cleanup.callback(origin.ip, f"address del {HOST}/32 dev lo")
        source = address(self.number, origin.number)
        return Ping(self.spawn("ping", "-ni0.01", "-I", source, HOST, stdout=subprocess.PIPE))

    def watch_kernel(self, groups=False):
        """Returns a function that gives the changes to PREFIX since, or to any next hop group."""
        monitor = self.spawn("ip", "-o", "monitor", "route", "nexthop", stdout=subprocess.PIPE)
        os.set_blocking(monitor.stdout.fileno(), False)
        lines = []

        def has_caught_up(marker):
            self.namespace.ip(f"route add blackhole {marker}", f"route del blackhole {marker}")
            lines.extend(monitor.stdout.readlines())
            return any(marker in line for line in lines)

        def changes():
            wait_for("the route monitor", lambda: has_caught_up("203.0.113.2"))
            return [line for line in lines if PREFIX in line or (groups and " group " in line)]

        wait_for("the route monitor", lambda: has_caught_up("203.0.113.1"))
        return changes

    def kernel_routes(self):
        """For each prefix that BGP has installed, the interfaces it leaves by."""
        routes = {}
        for listing in self.namespace.ip("route show table all proto bgp").splitlines():
            for route in json.loads(listing):
                hops = route.get("nexthops", [route])
                # zebra 10.7 leaves it to the kernel to skip a dead member of a group.
                hops = [hop for hop in hops if "dead" not in hop["flags"]] or hops
                routes[route["dst"]] = sorted(hop.get("dev", "none") for hop in hops)
        return routes

    def tables(self):
        """Every unicast path, without what differs between twins anyway."""

        def essence(path):
            hops = [hop.get("ip") for hop in path["nexthops"] if hop.get("scope") != "link-local"]
            # On the best path, bgpd keeps this flag only if that path once stood alone.
            path["multipath"] = path.get("multipath") and not path.get("bestpath") or None
            text = json.dumps([[path.get(key) for key in PATH_KEYS], hops])
            return re.sub(r"fe80:[0-9a-f:]+", "link-local", text)

        return {
            (vrf.split("-")[-1], prefix): sorted(map(essence, paths))
            for family in FAMILIES
            for vrf, table in self.vty.json(f"show bgp vrf all {family}").items()
            for prefix, paths in table.get("routes", {}).items()
        }

    def paths(self, prefix=PREFIX):
        return self.vty.json(f"show bgp ipv{ip_network(prefix).version} unicast {prefix}").get(
            "paths", []
        )

    def as_paths(self):
        return sorted(path["aspath"]["string"] for path in self.paths())

    def neighbors(self):
        everything = self.vty.json("show bgp neighbors")
        return {name: state for name, state in everything.items() if isinstance(state, dict)}

    def neighbor(self, other):
        return self.neighbors()[address(other, self.number)]

    def rcn_state(self, other):
        neighbors = self.vty.json("show bgp rcn neighbors")["neighbors"]
        return neighbors.get(address(other, self.number), {}).get("state")

    def statistics(self):
        return self.vty.json("show bgp rcn statistics")

    def assertions(self):
        return self.statistics()["assertions"]
