"""Fast reroute beside a stock twin, with each kind of next hop, in IPv4 and IPv6."""

import json

import pytest
from rcn_lab.net.kernel import next_hops_of
from rcn_lab.ordinary.plans import RELAX
from rcn_lab.traffic.layouts import LAYOUTS
from rcn_lab.traffic.proving import FAST_REROUTE, LINK_PROTECTION, FrrProving
from support.rerouting import at_rest, rerouting
from support.router import PREFIX, PREFIX6, address, address6, both
from support.world import eventually, neighbor_lines

ROUTERS = 4
SQUARE = "1-2 1-3 2-4 3-4"
NOTICES = "neighbor {} rcn notices"


def kernel(router):
    """Link-local gateways differ between the twins."""
    return {
        prefix: sorted(("fe80" if hop[:4] == "fe80" else hop, *rest) for hop, *rest in hops)
        for prefix, hops in next_hops_of(router.namespace).items()
    }


def agree(net, via, number=4, **counts):
    net.agree({number: via})
    router = net.rcn[number]
    at_rest(router, router.namespace)
    eventually(lambda: {key: rerouting(router)[key] for key in counts}, counts)
    eventually(lambda: kernel(router), kernel(net.stock[number]))


def last_reroute(net, number=4):
    reroute = rerouting(net.rcn[number])["reroutes"][-1]
    return reroute["trigger"], reroute["prefixes"]


def zebra(net, number, *lines):
    for world in net.worlds:
        world[number].gear.vtysh_multicmd("\n".join(["configure", *lines]))


def unnumbered(*others):
    lines = [line for n in others for line in neighbor_lines(f"to{n}", "external")]
    lines = [line.replace(" remote-as", " interface v6only remote-as") for line in lines]
    return [*lines, *(NOTICES.format(f"to{n}") for n in others)]


def test_unnumbered_neighbors(net):
    config = {4: [FAST_REROUTE, RELAX, *unnumbered(2, 3)]}
    config |= {n: [FAST_REROUTE, NOTICES.format("{1}"), *unnumbered(4)] for n in (2, 3)}
    net.start("1-2 1-3", {3: 65002}, config)
    net.originate(1)
    agree(net, [2, 3], protected=2)
    net.link_down(2, 1)
    agree(net, [3], noBackup=2)
    assert last_reroute(net) == ("notice", 2)
    net.link_up(2, 1)
    agree(net, [2, 3], protected=2)


def test_an_address_that_comes_and_goes_on_an_unnumbered_link(net):
    """The kernel drops bare IPv4 routes with an interface's last address."""
    router, own = net.rcn[4], f"{address(4, 3)}/24 dev to3"

    def has_object():
        routes = json.loads(router.namespace.ip(f"route show {PREFIX}"))
        return ["nhid" in route for route in routes], rerouting(router)["slowToWarn"]

    net.start("1-3", config={3: unnumbered(4), 4: [FAST_REROUTE, *unnumbered(3)]})
    router.cleanup.callback(router.ip, f"address replace {own}")
    net.originate(1)
    eventually(has_object, ([True], 1))
    for _ in range(2):
        with router.frozen():
            router.ip(f"address del {own}")
            assert PREFIX in kernel(router)
        eventually(has_object, ([False], 0))
        router.ip(f"address add {own}")
        eventually(has_object, ([True], 1))


def test_ipv6_routes_are_not_bare_where_a_shutdown_would_flood_zebra(net):
    router, setting = net.rcn[4], "ipv6/route/skip_notify_on_dev_down"
    router.cleanup.callback(router.namespace.sysctl, setting, 1)
    router.namespace.sysctl(setting, 0)
    net.start("3-4", config={4: [FAST_REROUTE, NOTICES.format("{3}")]})
    net.originate(3)
    agree(net, [3], noBackup=2, slowToWarn=1)
    routes = json.loads(router.namespace.ip("route show table all proto bgp"))
    assert {each["dst"]: "nhid" in each for each in routes} == {PREFIX: False, PREFIX6: True}


def weighted(number, megabits):
    rule = f"route-map weigh{number}"
    lines = both(f"neighbor {{4}} {rule} out")
    return [*lines, f"{rule} permit 1", f"set extcommunity bandwidth {megabits}"]


def test_weights(net):
    net.start(SQUARE, config={2: weighted(2, 10), 3: weighted(3, 40), 4: [FAST_REROUTE, RELAX]})
    net.originate(1)
    agree(net, [2, 3], protected=2)
    assert len({weight for *_, weight in kernel(net.rcn[4])[PREFIX]}) == 2
    net[3].bgp("neighbor {4} shutdown")
    agree(net, [2], noBackup=2)
    assert last_reroute(net) == ("session", 2)


def test_a_path_without_a_weight_is_skipped_on_request(net):
    net.start(SQUARE, config={2: weighted(2, 10), 4: [FAST_REROUTE, RELAX]})
    net.originate(1)
    agree(net, [2, 3], protected=2)
    for line, ways in ("", ["to2"]), ("no ", ["to2", "to3"]):
        net[4].bgp(f"{line}bgp bestpath bandwidth skip-missing")
        eventually(lambda: net.rcn[4].kernel_routes(), {PREFIX: ways, PREFIX6: ways})
        at_rest(net.rcn[4], net.rcn[4].namespace)
        eventually(lambda: kernel(net.rcn[4]), kernel(net.stock[4]))


def test_bfd(net):
    bfd = "bfd", "profile quick", "receive-interval 100", "transmit-interval 100"
    net.start("1-2 1-3 2-3", config={1: [FAST_REROUTE]})
    for number, other in (1, 2), (2, 1):
        zebra(net, number, *bfd)
        net[number].bgp(f"neighbor {{{other}}} bfd profile quick")
    net.originate(2)
    agree(net, [2], 1, protected=2)
    eventually(lambda: [w[2].neighbor(1)["peerBfdInfo"]["status"] for w in net.worlds], ["Up"] * 2)
    net[1].silence("to2")
    agree(net, [3], 1, noBackup=2)
    assert last_reroute(net, 1) == ("session", 2)


def test_next_hops_that_resolve_through_another_protocol(net):
    """Routers 2 and 3 are in router 4's AS, and give next hops that it has to look up."""

    def through(number):
        rule = f"route-map via{number}"
        hops = f"set ip next-hop 10.254.0.{number}", f"set ipv6 next-hop global fd00:fe::{number}"
        return [*both(f"neighbor {{4}} {rule} out"), f"{rule} permit 1", *hops]

    def igp(verb, target, *ways):
        for host, at in (f"10.254.0.{target}", address), (f"fd00:fe::{target}", address6):
            hops = " ".join(f"nexthop via {at(way, 4)}" for way in ways)
            net[4].ip(f"route {verb} {host} proto static {hops}")

    config = {2: through(2), 3: through(3), 4: [FAST_REROUTE, *both("maximum-paths ibgp 1")]}
    net.start(SQUARE, {3: 65002, 4: 65002}, config)
    for target in 2, 3:
        igp("add", target, target)
        for world in net.worlds:
            for host in f"10.254.0.{target}", f"fd00:fe::{target}":
                world[4].cleanup.callback(world[4].ip, f"route flush {host}")
    net.originate(1)
    agree(net, [2], protected=2)
    igp("replace", 2, 1, 2)
    agree(net, [1, 2], protected=2)
    igp("del", 2)
    agree(net, [3], noBackup=2)
    assert last_reroute(net) == ("next-hop", 1)


def test_zebra_drops_the_kernels_own_routes_with_their_link(net):
    def known(router):
        """zebra, stock too, may take the subnet of an address just added for a kernel route."""
        routes = router.gear.vtysh_cmd("show ip route kernel json", isjson=True)
        return sorted(prefix for prefix in routes if prefix.startswith("10.253."))

    net.start(SQUARE, config={4: [FAST_REROUTE]})
    for prefix, way, metric in ("10.253.1.0/24", 2, 1), *(("10.253.2.0/24", n, n) for n in (2, 3)):
        net[4].ip(f"route add {prefix} via {address(way, 4)} metric {metric}")
    for way, left in (None, [1, 2]), (2, [2]), (3, []):
        if way:
            net.link_down(4, way)
        expected = [f"10.253.{n}.0/24" for n in left]
        eventually(lambda: [known(world[4]) for world in net.worlds], [expected] * 2)


def test_zebras_route_maps(net):
    def sources(router):
        return [r.get("prefsrc") for r in json.loads(router.namespace.ip(f"route show {PREFIX}"))]

    net.start(SQUARE, config={4: [FAST_REROUTE, RELAX]})
    for world in net.worlds:
        undo = "configure\nno ip protocol bgp\nno route-map kernel\nno ip prefix-list third"
        world[4].cleanup.callback(world[4].gear.vtysh_multicmd, undo)
    source = "route-map kernel permit 5", f"set src {address(4, 1)}", "exit"
    zebra(net, 4, "zebra route-map delay-timer 0", *source, "ip protocol bgp route-map kernel")
    net.originate(1)
    eventually(lambda: [sources(world[4]) for world in net.worlds], [[address(4, 1)]] * 2)
    agree(net, [2, 3], protected=2)
    third = f"ip prefix-list third permit {address(3, 4)}/32"
    zebra(net, 4, third, "route-map kernel deny 1", "match ip next-hop prefix-list third")
    eventually(lambda: rerouting(net.rcn[4])["behindRouteMap"], 1)
    eventually(lambda: net.rcn[4].kernel_routes(), {PREFIX: ["to2"], PREFIX6: ["to2", "to3"]})


@pytest.mark.parametrize("layout", ["three tiers", "ring", "EVPN"])
@pytest.mark.parametrize("more", [[], [LINK_PROTECTION]], ids=["plain", "link-protection"])
def test_a_far_failure_is_rerouted_by_notice_under_traffic(rcn, layout, more):
    lines = [NOTICES.format("{neighbor}"), FAST_REROUTE, *more] * rcn.rcn
    with FrrProving(LAYOUTS[layout](), rcn, lines, 500) as network:
        sender = network.layout.sender
        before = next_hops_of(network.namespaces[sender])
        network.fail()
        (reroute,) = rerouting(network.routers[sender])["reroutes"]
        assert reroute["trigger"] == "notice" and reroute["prefixes"] >= 500
        network.repair()
        for number, router in network.routers.items():
            at_rest(router, network.namespaces[number])
        assert next_hops_of(network.namespaces[sender]) == before
