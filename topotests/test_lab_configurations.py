"""rcn-lab takes a network from its routers' configurations."""

from pathlib import Path

import pytest
from rcn_lab.base.places import TOP
from rcn_lab.base.waiting import LabError
from rcn_lab.configs import loading
from rcn_lab.graphs.topology import Multipath, name_of
from rcn_lab.study import reading, real, simulated
from rcn_lab.study.trial import STOCK, Trial
from support.lab import rcn_lab, setup_of

# Two cables from the transit to pe1, and one to pe2. iBGP runs between loopbacks, across p.
BACKBONE = {
    "transit": """
        frr defaults datacenter
        router bgp 1.10
         neighbor up peer-group
         neighbor up remote-as external
         neighbor up advertisement-interval 1
         neighbor e1 interface peer-group up
         neighbor e2 interface peer-group up
         neighbor e3 interface peer-group up
         neighbor e9 interface peer-group up
         address-family ipv4 unicast
          network 0.0.0.0/0
          network 10.0.0.1/32
         exit-address-family
        """,
    "pe1": """
        interface lo
         ip address 10.9.0.1/32
        router ospf
         network 10.9.0.0/16 area 0
        router bgp 65000
         no bgp ebgp-requires-policy
         bgp bestpath as-path multipath-relax
         timers bgp 10 30
         neighbor e1 interface remote-as 65546
         neighbor e2 interface remote-as 1.10
         neighbor e2 bfd
         neighbor 10.9.0.3 remote-as internal
         neighbor 10.9.0.3 update-source lo
        """,
    "pe2": """
        interface lo
         ip address 10.9.0.2/32
        interface e5
         ip address 192.0.2.1/24
        interface e2
         ip address 10.9.1.1/30
        router bgp 65000
         no bgp ebgp-requires-policy
         neighbor e1 interface remote-as external
         neighbor 10.9.0.3 remote-as 65000
         address-family ipv4 unicast
          redistribute connected
          neighbor e1 route-map backup in
          neighbor e1 allowas-in 2
          maximum-paths 1
         exit-address-family
         address-family l2vpn evpn
          advertise-all-vni
         exit-address-family
        bgp as-path access-list any seq 5 permit ^(.*){1}$
        route-map backup permit 10
         match as-path any
         set local-preference 50
        """,
    "rr": """
        interface lo
         ip address 10.9.0.3/32
        router bgp 65000
         neighbor clients peer-group
         neighbor clients remote-as internal
         bgp listen range 10.9.0.0/24 peer-group clients
         address-family ipv4 unicast
          neighbor clients route-reflector-client
        """,
    "p": "router ospf\n network 10.9.0.0/16 area 0\n",
}
CABLES = """transit:e1 pe1:e1
transit:e2 pe1:e2
transit:e3 pe2:e1
pe1:e3 p:e1
pe2:e2 p:e2
rr:e1 p:e3
pe2:e5 server:eth0
"""


def write(folder, configurations, cables=CABLES, name="{}.conf"):
    for router, text in configurations.items():
        (folder / name.format(router)).parent.mkdir(parents=True, exist_ok=True)
        (folder / name.format(router)).write_text(text)
    if cables:
        (folder / "cabling.txt").write_text(cables)
    return str(folder)


@pytest.fixture(params=["bgpd", "rcn-lab"])
def parser(request, monkeypatch):
    if request.param == "rcn-lab":
        monkeypatch.setattr(loading, "STOCK_BGPD", Path("/absent"))
    return request.param


def by_name(graph, key):
    return {node["name"]: node.get(key) for node in graph.nodes.values()}


def sessions(graph):
    return {
        "-".join(sorted(name_of(graph, end) for end in ends)): (
            link["lanes"],
            link.get("routed", False),
            [name_of(graph, client) for client in link.get("clients", ())],
        )
        for *ends, link in graph.edges(data=True)
    }


BACKBONE_SESSIONS = {
    "pe1-transit": (2, False, []),
    "pe2-transit": (1, False, []),
    "pe1-rr": (1, True, ["pe1"]),
    "pe2-rr": (1, True, ["pe2"]),
}


def test_the_configurations_give_the_network(tmp_path, parser):
    graph = loading.load(write(tmp_path, BACKBONE))
    assert graph.graph["format"].endswith(f"5 configurations parsed by {parser}")
    assert by_name(graph, "asn") == {"transit": 65546, "pe1": 65000, "pe2": 65000, "rr": 65000}
    assert sessions(graph) == BACKBONE_SESSIONS
    assert list(by_name(graph, "multipath").values())[1:3] == [
        Multipath(True),
        Multipath(False, 1, 2),
    ]
    assert list(by_name(graph, "timers").values())[:3] == [(3, 9), (10, 30), (60, 180)]
    assert by_name(graph, "mrai")["transit"] == 1
    prefixes = {name: sorted(each) for name, each in by_name(graph, "prefixes").items() if each}
    assert prefixes == {
        "transit": ["0.0.0.0/0", "10.0.0.1/32"],
        "pe2": ["10.9.0.2/32", "192.0.2.0/24"],
    }

    said = "\n".join(reading.lines("x", graph, is_simulated=True))
    for words in (
        "Skipped, as routers without BGP: p.",
        "as a neighbour: server.",
        "Left out: bfd, on pe1.",
        "Left out: l2vpn evpn, on pe2.",
        "not in the topology: transit to e9.",
        "Not simulated, though `run` uses them: route-map.",
    ):
        assert words in said
    assert "Warning" not in said and "made up" not in said and "lack a policy" not in said


def test_containerlab_binds_them(tmp_path):
    write(tmp_path, {**BACKBONE, "off": BACKBONE["rr"]}, cables=None, name="{}/frr.conf")
    (tmp_path / "off/daemons").write_text("bgpd=no\n")
    links = [f"{{endpoints: {line.split()}}}" for line in CABLES.splitlines()]
    (tmp_path / "lab.clab.yml").write_text(
        f"""topology:
          kinds: {{linux: {{image: frr, binds: ["__clabNodeName__:/etc/frr"]}}}}
          defaults: {{kind: linux}}
          nodes: {{transit: , pe1: , pe2: , rr: , p: , "off": , server: {{kind: host}}}}
          links: [{", ".join(links)}]"""
    )
    graph = loading.load(str(tmp_path / "lab.clab.yml"))
    assert sessions(graph) == BACKBONE_SESSIONS
    assert graph.graph["skipped"] == {"routers without BGP": ["p", "off"], "hosts": ["server"]}


def test_the_example_fabric():
    graph = loading.load(str(TOP / "examples/fabric"))
    assert by_name(graph, "asn") == {
        "spine1": 65100,
        "spine2": 65100,
        "leaf1": 65001,
        "leaf2": 65002,
    }
    assert len(sessions(graph)) == 4 and not graph.graph["notes"]


def numbered(own, *neighbors):
    lines = [f"router bgp {own}", *(f"neighbor 10.0.{n}.{3 - own} {rest}" for n, rest in neighbors)]
    return "\n".join([*(f"int e{n}\nip add 10.0.{n}.{own}/24" for n, _ in neighbors), *lines])


def test_subnets_are_the_cabling_and_broken_sessions_are_named(tmp_path, parser):
    ours = [(n, "remote-as 2") for n in (1, 2, 3, 4)] + [(2, "shutdown")]
    theirs = [(1, "remote-as 1"), (2, "remote-as 1"), (3, "remote-as 7"), (4, "remote-as 1")]
    graph = loading.load(
        write(tmp_path, {"a": numbered(1, *ours), "b": numbered(2, *theirs)}, None)
    )
    assert sessions(graph) == {"a-b": (2, False, [])}
    notes = " ".join(graph.graph["notes"])
    assert "shut down: a to 10.0.2.2" in notes and "wrong remote-as: b to 10.0.3.1" in notes
    assert "eBGP sessions lack a policy on a, b" in notes


def test_bgpd_reads_abbreviations_and_writes_no_file(tmp_path):
    terse = f"""router bgp 1\nnei e1 int remote ext\nno such line\nbgp rcn stream file {tmp_path}/x
        bgp bestp as-p multipath-r\nexit\nexit\nlog file {tmp_path}/x"""
    other = "router bgp 2\n neighbor e1 interface remote-as external"
    graph = loading.load(write(tmp_path, {"a": terse, "b": other}, "a:e1 b:e1\n"))
    assert by_name(graph, "multipath")["a"].across_ases and not (tmp_path / "x").exists()
    assert "Left out: lines of a that bgpd refused: 'no such line'." in graph.graph["notes"]


def test_a_network_without_bgp_says_why(tmp_path):
    with pytest.raises(LabError, match="Skipped, as routers without BGP: a, b.$"):
        loading.load(write(tmp_path, dict.fromkeys("ab", BACKBONE["p"]), "a b\n"))


def test_run_uses_the_policies_and_the_simulator_does_not(tmp_path):
    line = f"{write(tmp_path, BACKBONE)} --event router:pe1 --from pe2 --prefixes 300"
    trial = Trial(setup_of(line), STOCK, 1)
    # pe2 prefers pe1's route to its own, and so loses traffic with pe1.
    (measured,), (modelled,) = real.run(trial).outages, simulated.run(trial).outages
    assert measured.worst > 0 == modelled.worst
    assert (measured.senders, measured.cut_off) == (modelled.senders, modelled.cut_off) == (1, [])


def test_a_table_that_the_filters_drop_gives_no_answer(tmp_path):
    ring = {name: on_cables(n, "e1", "e2") for n, name in enumerate("abc", 1)}
    ring["b"] += "neighbor e1 prefix-list own in\nneighbor e2 prefix-list own in\n"
    ring["b"] += "ip prefix-list own permit 10.0.0.0/8 le 32"
    folder = write(tmp_path, ring, "a:e1 b:e1\nb:e2 c:e1\nc:e2 a:e2\n")
    done = rcn_lab(f"run {folder} --origin a --from b --prefixes 100 --runs 1")
    assert done.returncode == 1 and "It lies in 32.0.0.0/3" in done.stderr


def on_cables(asn, *ports, remote="external"):
    neighbors = (f"neighbor {port} interface remote-as {remote}\n" for port in ports)
    return f"router bgp {asn}\nno bgp ebgp-requires-policy\n" + "".join(neighbors)


@pytest.mark.parametrize(
    "mistake, note",
    [
        (on_cables(1, "e1") + "neighbor e1 route-map gone in", "deny every route: gone on a."),
        (on_cables(1, "e1") + "interface e1\n shutdown", "the sessions shut down: a to e1."),
        (on_cables(1, "e1").replace("router", "routr"), "a has BGP neighbours, but no line"),
        ("router bgp 1\nneighbor 10.7.7.7 remote-as 2", "AS number alone: a's 10.7.7.7 as b."),
    ],
    ids=["route map", "interface", "router line", "address"],
)
def test_a_mistake_in_a_configuration_is_named(tmp_path, parser, mistake, note):
    routers = {"a": mistake, "b": on_cables(2, "e1", "e2"), "c": on_cables(3, "e1")}
    graph = loading.load(write(tmp_path, routers, "a:e1 b:e1\nb:e2 c:e1\n", "{}/Quagga.conf"))
    assert note in " ".join(graph.graph["notes"])


def test_reflectors_without_an_igp_keep_their_cables_and_forward(tmp_path):
    leaf = on_cables(1, "e1", "e2", remote="internal")
    spine = leaf + "neighbor e1 route-reflector-client\nneighbor e2 route-reflector-client\n"
    routers = {"a": leaf, "b": leaf, "s": spine, "t": spine}
    folder = write(tmp_path, routers, "a:e1 s:e1\na:e2 t:e1\nb:e1 s:e2\nb:e2 t:e2\n")
    trial = Trial(setup_of(f"{folder} --origin a --from b --event link:a,s"), STOCK, 1)
    assert not any(is_routed for _, is_routed, _ in sessions(trial.setup.graph).values())
    for (outage,) in real.run(trial).outages, simulated.run(trial).outages:
        assert outage.worst > 0 and (outage.senders, outage.cut_off) == (1, [])

    (tmp_path / "s.conf").write_text(spine + "router ospf\n")
    assert all(is_routed for _, is_routed, _ in sessions(loading.load(folder)).values())
