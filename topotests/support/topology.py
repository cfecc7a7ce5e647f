"""Twin full meshes, built once with FRR's Topogen: starting a router takes seconds."""

import os
from contextlib import contextmanager
from itertools import combinations

from lib.topogen import Topogen, TopoRouter
from rcn_lab.base.places import BUILD
from rcn_lab.net.namespace import Namespace

from .router import Router, address, address6

# Router 2 has a VRF, a network namespace, that routers 3 and 4 know as this router.
VRF = 9


def wire(ends):
    """Each end is a namespace, an interface name and two addresses."""
    (near, near_name, *_), (far, far_name, *_) = ends
    near.ip(f"link add {near_name} type veth peer name {far_name} netns {far.path}")
    for namespace, name, ipv4, ipv6 in ends:
        namespace.ip(
            f"address add {ipv4}/24 dev {name}",
            f"address add {ipv6}/64 dev {name} nodad",
            f"link set {name} up",
        )


def wire_mesh(world):
    namespaces = {number: router.namespace for number, router in world.items()}
    world[2].gear.use_netns_vrf()
    world[2].gear.net.add_netns(world[2].vrf)
    vrf_file = f"/proc/{world[2].pid}/root/run/netns/{world[2].vrf}"
    namespaces[VRF] = Namespace(os.open(vrf_file, os.O_RDONLY))
    for namespace in namespaces.values():
        with namespace.entered(), open("/proc/sys/net/ipv6/conf/default/accept_dad", "w") as dad:
            dad.write("0")

    for a, b in [*combinations(world, 2), (3, VRF), (4, VRF)]:
        wire(
            [(namespaces[n], f"to{m}", address(n, m), address6(n, m)) for n, m in ((a, b), (b, a))]
        )
    wire([(namespaces[n], "spare", f"10.0.0.{n}", f"fd00::{n}") for n in (1, 2)])


@contextmanager
def twin_meshes(size, with_rcn):
    """Gives two dicts of routers by number: with the module, and with stock FRR."""
    numbers = range(1, size + 1)
    tgen = Topogen(lambda t: [t.add_router(f"{w}{n}") for w in "rs" for n in numbers], "twins")
    try:
        tgen.start_topology()
        rcn = {n: Router(tgen.gears[f"r{n}"], n, True, with_rcn) for n in numbers}
        stock = {n: Router(tgen.gears[f"s{n}"], n, False, False) for n in numbers}
        for world in rcn, stock:
            wire_mesh(world)
            for router in world.values():
                router.gear.net.daemondir = str(BUILD / router.installation / "sbin")
                router.gear.load_config(TopoRouter.RD_ZEBRA, "")
                router.gear.load_config(TopoRouter.RD_BGP, "", "-M rcn" * router.has_module)
                if router.number <= 2:
                    router.gear.load_config(TopoRouter.RD_BFD, "")
        tgen.start_router()
        yield rcn, stock
    finally:
        tgen.stop_topology()
