"""One network of routers, and twins of it: one with RCN, one with stock FRR."""

import time
from contextlib import suppress
from ipaddress import IPv4Network

from rcn_lab.base.waiting import LabError, wait_for

from .router import PREFIX, PREFIX6, both

# Router 4 has two ways to the origin, and router 5 is its customer.
KITE = "1-2 1-3 2-3 2-4 3-4 4-5"
VIA_2 = {2: [1], 4: [2], 5: [4]}
VIA_3 = {4: [3], 5: [4]}
NOWHERE = {2: [], 3: [], 4: [], 5: []}


def pairs(sessions):
    return [tuple(map(int, session.split("-"))) for session in sessions.split()]


def clique(size):
    return " ".join(f"{a}-{b}" for a in range(1, size + 1) for b in range(a + 1, size + 1))


def eventually(observe, expected, seconds=45):
    """Fails with the last value observed."""
    with suppress(LabError):
        wait_for("a value", lambda: observe() == expected, seconds, every=0.1)
        return
    observed = observe()
    assert observed == expected, f"expected {expected!r}\nobserved {observed!r}"


def neighbor_lines(name, remote_as, with_rcn=True):
    lines = [f"neighbor {name} remote-as {remote_as}", f"neighbor {name} timers connect 1"]
    return [*lines, *[f"neighbor {name} rcn"] * with_rcn, *both(f"neighbor {name} activate")]


class Routers:
    """Runs a method on the router of one number in every world."""

    def __init__(self, routers):
        self._routers = routers

    def __getattr__(self, method):
        return lambda *args: [getattr(router, method)(*args) for router in self._routers]


class Worlds:
    """Does the same in each of its worlds, which are dicts of routers by number."""

    def __init__(self, *worlds):
        self.worlds = worlds
        self._links_down = set()
        self._spare_prefixes = map(str, IPv4Network("198.18.0.0/16").subnets(new_prefix=28))

    def __getitem__(self, number):
        return Routers([world[number] for world in self.worlds])

    def start(self, sessions, asn=None, config=None, with_rcn=True):
        """Configures sessions such as "1-2 2-3". Router n is AS 6500n unless `asn` says."""
        asn = {n: 65000 + n for n in self.worlds[0]} | (asn or {})
        config = config or {}
        links = pairs(sessions) + [(b, a) for a, b in pairs(sessions)]
        for number in sorted({a for a, _ in links} | set(config)):
            lines = [f"router bgp {asn[number]}", f"bgp router-id 10.255.0.{number}"]
            lines += ["no bgp ebgp-requires-policy", "no bgp network import-check"]
            lines += ["bgp bestpath compare-routerid", "coalesce-time 100", "no bgp reject-as-sets"]
            for other in (b for a, b in links if a == number):
                lines += neighbor_lines(f"{{{other}}}", asn[other], with_rcn)
                if asn[other] == asn[number]:
                    lines += both(f"neighbor {{{other}}} next-hop-self force")
            self[number].configure("bgp route-map delay-timer 1", *lines, *config.get(number, []))

    def originate(self, number, negation=""):
        self[number].bgp(
            *("address-family ipv4 unicast", f"{negation}network {PREFIX}", "exit"),
            *("address-family ipv6 unicast", f"{negation}network {PREFIX6}"),
        )

    def withdraw(self, number):
        self.originate(number, "no ")

    def set_link(self, number, interface, state):
        (self._links_down.add if state == "down" else self._links_down.discard)((number, interface))
        for world in self.worlds:
            world[number].namespace.ip(f"link set {interface} {state}")

    def link_down(self, a, b):
        self.set_link(a, f"to{b}", "down")

    def link_up(self, a, b):
        self.set_link(a, f"to{b}", "up")

    def routers(self):
        return [router for world in self.worlds for router in world.values()]

    def wait_for_sessions(self):
        def states():
            return {n["bgpState"] for router in self.routers() for n in router.neighbors().values()}

        eventually(states, {"Established"})

    def wait_for_routes(self, via, prefixes=(PREFIX, PREFIX6)):
        """`via` gives, for some routers, the routers that their kernels forward to."""
        expected = {
            (number, prefix): [f"to{hop}" if isinstance(hop, int) else hop for hop in hops]
            for number, hops in via.items()
            for prefix in prefixes
        }

        def observed(world):
            kernels = {number: world[number].kernel_routes() for number in via}
            return {(n, prefix): kernels[n].get(prefix, []) for n, prefix in expected}

        for world in self.worlds:
            eventually(lambda: observed(world), expected)

    def wait_until_quiet(self):
        def activity():
            return [
                (n["messageStats"]["updatesSent"], n.get("mraiTimerExpireInMsecs"))
                for router in self.routers()
                for n in router.neighbors().values()
            ]

        def is_quiet():
            before = activity()
            time.sleep(0.25)  # several times bgpd's longest wait between input and output
            return activity() == before

        wait_for("the network to go quiet", is_quiet, every=0)

    def reset_sessions(self):
        """For settings that are negotiated."""
        for router in self.routers():
            if router.neighbors():
                router.vty.run("clear bgp *")
        self.wait_for_sessions()

    def arm_mrai(self, seconds):
        """Sets MRAI on every session, and starts the timers."""
        sessions = {router: list(router.neighbors()) for router in self.routers()}
        for router, names in sessions.items():
            router.bgp(*(f"neighbor {name} advertisement-interval {seconds}" for name in names))

        def is_armed(router):
            neighbors = router.neighbors()
            return all("mraiTimerExpireInMsecs" in neighbors[name] for name in sessions[router])

        def all_armed():
            idle = [router for router in sessions if not is_armed(router)]
            for router in idle:
                router.bgp(f"network {next(self._spare_prefixes)}")
            return not idle

        wait_for("all MRAI timers to run", all_armed, every=0.3)

    def restore_links(self):
        for number, interface in list(self._links_down):
            self.set_link(number, interface, "up")

    def reset(self):
        self.restore_links()

        def left_in_kernels():
            return list(filter(None, (router.kernel_routes() for router in self.routers())))

        # "no router bgp" drops the withdrawals that bgpd is about to send zebra, in stock FRR too.
        for router in self.routers():
            router.shut_down_sessions()
        with suppress(LabError):  # leaked and stale routes stay, but are at rest
            wait_for("the routes to go", lambda: not left_in_kernels(), seconds=2)
        for router in self.routers():
            router.reset()
        eventually(left_in_kernels, [])


class Twins(Worlds):
    def __init__(self, rcn, stock):
        super().__init__(rcn, stock)
        self.rcn, self.stock = rcn, stock
        self.only_rcn = Worlds(rcn)

    def total(self, counter, without=None):
        routers = (r for r in self.rcn.values() if r.has_module and r.number != without)
        return sum(router.statistics()[counter] for router in routers)

    def reset(self):
        self.only_rcn.restore_links()
        super().reset()

    def agree(self, via, prefixes=(PREFIX, PREFIX6)):
        """The promise: the routes of stock FRR, and no mark left for the hold timer."""

        def differences(read):
            views = {n: (read(self.rcn[n]), read(self.stock[n])) for n in self.rcn}
            return {n: view for n, view in views.items() if view[0] != view[1]}

        self.wait_for_routes(via, prefixes)
        using = [router for router in self.rcn.values() if router.has_module]
        eventually(lambda: sum(router.assertions()["infeasiblePaths"] for router in using), 0)
        self.wait_until_quiet()
        eventually(lambda: differences(lambda router: router.tables()), {})
        eventually(lambda: differences(lambda router: router.kernel_routes()), {})
        eventually(lambda: self.total("obsoletePaths"), 0)
        assert self.total("marksExpired") == 0

    def heard(self, number):
        """The routers that this one knows as root causes for PREFIX."""
        causes = self.rcn[number].vty.json("show bgp rcn causes")["causes"]
        return {int(c["routerId"].split(".")[-1]) for c in causes if c["prefix"] == PREFIX}

    def exercise(self, link, before, after, prefixes=(PREFIX, PREFIX6), cause=1):
        """Router 1 originates; a link fails and is repaired; router 1 withdraws.

        The last router in `before` must have heard that `cause` was the root cause.
        """
        self.wait_for_sessions()
        self.originate(1)
        self.agree(before, prefixes)
        self.link_down(*link)
        self.agree(after, prefixes)
        self.link_up(*link)
        self.wait_for_sessions()
        self.agree(before, prefixes)
        self.withdraw(1)
        self.agree(dict.fromkeys(before, []), prefixes)
        assert cause in self.heard(max(before))
