"""Builds twin full meshes with FRR's Topogen, so that many scenarios share one topology."""

from itertools import combinations

from lib.topogen import Topogen, TopoRouter
from rcn_lab.daemon import BUILD

from .router import Router, address, address6
from .world import Twins


def wire(a, b, name, ipv4, ipv6):
    """`name`, `ipv4` and `ipv6` are functions of (this end, far end)."""
    ends = name(a.number, b.number), name(b.number, a.number)
    a.namespace.ip(f"link add {ends[0]} type veth peer name {ends[1]} netns {b.pid}")
    for router, other, interface in (a, b, ends[0]), (b, a, ends[1]):
        router.namespace.ip(
            f"address add {ipv4(router.number, other.number)}/24 dev {interface}",
            f"address add {ipv6(router.number, other.number)}/64 dev {interface} nodad",
            f"link set {interface} up",
        )


def wire_mesh(world):
    for router in world.values():
        router.gear.cmd_raises("sysctl -w net.ipv6.conf.default.accept_dad=0")
    for a, b in combinations(world.values(), 2):
        wire(a, b, lambda _, far: f"to{far}", address, address6)
    # A second link between routers 1 and 2.
    wire(
        world[1],
        world[2],
        lambda *_: "spare",
        lambda n, _: f"10.0.0.{n}",
        lambda n, _: f"fd00::{n}",
    )


def mesh_twins(name, size, with_rcn, unpatched=(), bfd=False, prepare=None):
    """`unpatched` routers run stock FRR in both twins. `prepare` gets each router before start."""
    numbers = range(1, size + 1)
    tgen = Topogen(lambda t: [t.add_router(f"{w}{n}") for w in "rs" for n in numbers], name)
    try:
        tgen.start_topology()
        worlds = []
        for letter in "rs":
            world = {}
            for n in numbers:
                patched = letter == "r" and n not in unpatched
                world[n] = Router(tgen.gears[f"{letter}{n}"], n, patched, patched and with_rcn)
            wire_mesh(world)
            worlds.append(world)

        twins = Twins(*worlds)
        for router in twins.routers():
            if not router.has_module:
                router.gear.net.daemondir = str(BUILD / "stock/sbin")
            if prepare:
                prepare(router)
            router.gear.load_config(TopoRouter.RD_ZEBRA, "")
            router.gear.load_config(TopoRouter.RD_BGP, "", "-M rcn" * router.has_module)
            if bfd:
                router.gear.load_config(TopoRouter.RD_BFD, "")
        tgen.start_router()
        yield twins
        assert [router.gear.check_router_running() for router in twins.routers()] == [""] * 2 * size
    finally:
        tgen.stop_topology()
