"""Topologies as people save them."""

import bz2
import gzip
import resource

import pytest
from rcn_lab.base.waiting import LabError
from rcn_lab.configs import loading
from rcn_lab.graphs import limits
from rcn_lab.graphs.topology import count_links
from rcn_lab.study.origins import declared
from support.outside_data import outside_data

LINKS = "65001 65002\n65002 65003\n65003 65001\n65003 65004\n"
GML = """graph [
  node [ id 0 label "65001" ]
  node [ id 1 label "65002" ]
  node [ id 2 label "65003" ]
  node [ id 3 label "65004" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 0 ]
  edge [ source 2 target 3 ]
]
"""
GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="directed">
  <node id="65001"/><node id="65002"/><node id="65003"/><node id="65004"/>
  <edge source="65001" target="65002"/><edge source="65002" target="65003"/>
  <edge source="65003" target="65001"/><edge source="65003" target="65004"/>
</graph></graphml>
"""
CONTAINERLAB = """name: four
topology:
  nodes:
    65001: &frr {kind: linux}
    65002: {<<: *frr}
    65003:
    65004:
    lan: {kind: bridge}
  links:
    - endpoints: ["65001:eth1", "lan:a"]
    - endpoints: ["65002:eth1", "lan:b"]
    - endpoints: ["65003:eth1", "lan:c"]
    - endpoints: [{node: 65003, interface: eth2}, {node: 65004, interface: eth1}]
    - endpoints: ["65004:eth2", "host:out"]
    - {type: dummy, endpoint: {node: 65004, interface: eth3}}
"""
RELATIONSHIPS = (
    "# provider|customer\n65001|65002|0\n65002|65003|-1\n65003|65001|0\n65003|65004|-1\n"
)
DOT = """/* Cumulus's way */ graph "dc 1" {
  "65001" [function="leaf"]
  "65001":"swp1" -- "65002":"swp1"
  subgraph cluster { 65002 -- 65003 [label="a -- b"]; }
  65003 -- {65001; 65004}  // two links
  server [function=host]
  65004:swp2 -- server:eth1
}
"""
NETLAB = """module: [bgp]
nodes:
  65001:
  65002:
  65003:
  65004:
  h1: {device: linux}
links:
- 65001-65002
- [65002, 65003]
- {65003: {ipv4: true}, 65001: , bandwidth: 10}
- interfaces: [{node: 65003}, 65004, h1]
"""
SHEET = "".join(f"{a},swp{b[-1]},{b},swp{a[-1]}\n" for a, b in map(str.split, LINKS.splitlines()))
COMMAS = LINKS.replace(" ", ",")
SPELLINGS = [
    *(LINKS, GML, GRAPHML, CONTAINERLAB, RELATIONSHIPS, COMMAS, DOT, NETLAB, SHEET),
    "digraph {" + LINKS.replace(" ", " -> ") + "}",
    "Device A,Port A,Device B,Port B\n" + SHEET,
    "Cabling, hall 2\nHostname,Interface,Peer,Peer interface\n" + SHEET,
    "Side A Device,Side A Port,Side Z Device,Side Z Port\n" + SHEET,
    SHEET.replace(",swp", ":swp").replace(",", " "),
    "A-end,Z-end\n" + COMMAS,
    LINKS.replace(" ", "\t"),
    LINKS.replace(" ", " ; "),
    LINKS.replace("6500", "AS6500"),
    LINKS.replace(" ", ";").replace("6500", "65 00").replace("1", "１", 1),
    COMMAS.replace("6500", "as 6500"),
    LINKS.replace("\n", " {'weight': 1}\n"),
    "# links\n\n" + LINKS.replace("\n", " 10  # a weight\n") + "65002 65001 10\n",
    "near far\n" + LINKS,
    "as1,as2\n" + COMMAS,
    "sep=,\nOur network,,\n,,\nId,Source,Target\n"
    + COMMAS.replace("\n", ",\n7,")[:-2].join(["7,", ""]),
    '"from","to"\n"' + COMMAS.replace(",", '","').replace("\n", '"\n"')[:-1],
    RELATIONSHIPS.replace("\n6", "|bgp\n6"),
    "# a comment\n" + GML.replace("target 3 ]", "target 3 ] edge [ source 3 target 2 ]"),
    GRAPHML.replace("UTF-8", "UTF-16").replace(
        "</graph>", '<edge source="65002" target="65001"/></graph>'
    ),
]
SAVINGS = [
    str.encode,
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r").rstrip().encode(),
    lambda text: text.encode("utf-16"),
    lambda text: text.encode("utf-16-be"),
    lambda text: gzip.compress(text.encode()),
    lambda text: bz2.compress(text.encode("utf-16")),
]


@pytest.fixture
def load(tmp_path):
    def from_file(content):
        (tmp_path / "file").write_bytes(content if type(content) is bytes else content.encode())
        return loading.load(str(tmp_path / "file"))

    return from_file


def names(graph):
    return [name for _, name in graph.nodes(data="name")]


@pytest.mark.parametrize("number", range(len(SPELLINGS)))
def test_every_spelling_is_the_same_graph(load, number):
    for save in SAVINGS:
        graph = load(save(SPELLINGS[number]))
        assert names(graph) == ["65001", "65002", "65003", "65004"]
        assert sorted(graph.edges) == [(0, 1), (0, 2), (1, 2), (2, 3)]


def test_relationships_and_weights_are_told_apart(load):
    for text in RELATIONSHIPS, "as1;as2;rel\n" + RELATIONSHIPS.replace("|", ";"):
        providers = list(load(text).edges(data="provider"))
        assert providers == [(0, 1, None), (0, 2, None), (1, 2, 1), (2, 3, 2)]
    assert not load(LINKS.replace("\n", " 0\n")).graph["has_relationships"]


def test_a_first_link_is_not_taken_for_a_header(load):
    assert names(load("AS1,AS2\nAS2,AS3\n")) == ["1", "2", "3"]
    assert names(load("node1 node2\nnode2 node3\n")) == ["node1", "node2", "node3"]
    assert names(load("a b\nb c\n")) == ["a", "b", "c"]
    for text in "a b\nc d\n", "a:1 b:1\nc:2 d:2\n":
        assert names(load(text)) == ["a", "b", "c", "d"]


def test_labels_may_repeat_and_routers_may_share_an_as(load):
    text = GML.replace('"65001"', '"Zürich" asn 7').replace('"65002"', '"Zürich" asn "AS7"')
    graph = load(text.encode("cp1252"))
    assert names(graph)[:2] == ["Zürich#0", "Zürich#1"]
    first, second, third, fourth = (asn for _, asn in graph.nodes(data="asn"))
    assert first == second == 7 and len({first, third, fourth}) == 3


@pytest.mark.parametrize(
    "text, message",
    [
        (LINKS + "65005\n", "line 5: expected two AS numbers"),
        (LINKS + "65005 6500x\n", "line 5: expected two AS numbers"),
        ("from,to\n" + COMMAS + "n/a,7\n", "line 6: expected two AS numbers"),
        (COMMAS + "#N/A,7\n", "line 5: #N/A is a spreadsheet's doing"),
        ("4.2E+09,7\n", "line 1: 4.2E+09 is a spreadsheet's doing"),
        (LINKS + "7 AS7\n", "line 5: it links '7' to itself"),
        ("a b\nNew York Boston\n", "line 2: 'Boston' follows the two routers"),
        (RELATIONSHIPS + "1|2|2\n", "line 6: the relationship is '2'"),
        (RELATIONSHIPS + "1|2\n", "line 6: expected two routers and their relationship"),
        (RELATIONSHIPS + "65004|65003|-1\n", "line 6: an earlier line"),
        (
            GML.replace("target 3", "target 9"),
            "line 9: not valid GML: edge #3 has undefined target",
        ),
        (GML.replace("id 3", "id 2"), "line 5: not valid GML: node id 2 is duplicated"),
        (GML[:-2], "line 9: not valid GML: expected ']'"),
        (GML.replace("id 1", "id 1 asn 0"), "line 3: 0 is not an AS number"),
        (GRAPHML.replace("</graph>", ""), "line 6: not valid XML: mismatched tag"),
        (GRAPHML.replace('target="65004"', 'target="x"'), "line 5: a link ends at 'x'"),
        (CONTAINERLAB.replace("lan:b", "nal:b"), "line 11: a link ends at 'nal'"),
        (CONTAINERLAB.replace(', "lan:a"', ""), "line 10: a link needs two endpoints"),
        (CONTAINERLAB.replace("    65003:", "\t65003:"), "line 6: not valid YAML"),
        (b"a b\3\4", "line 1: it has the control character"),
        (DOT.replace("65002 -- ", "65002 -- ,"), "line 4: not valid DOT: expected a name, not ','"),
        (DOT[:-2], "line 7: not valid DOT: expected a name, not 'the end of the file'"),
        (NETLAB.replace("65001-65002", "65001-r9"), "line 9: a link ends at 'r9'"),
        ("from;to;from_as\na;b;65.101\n", "line 2: 65.101 may be asdot or thousands"),
        (NETLAB + "plugin: [fabric]\n", "line 13: netlab's 'fabric' is not read"),
        ("from,to,from_as,to_as\na,b,1,2\nb,c,3,4\n", "line 3: an earlier line puts b into AS 2"),
        (
            CONTAINERLAB.replace("65003:\n", "65003: {labels: {asn: $NO_SUCH}}\n"),
            "'$NO_SUCH' is not",
        ),
        (gzip.compress(LINKS.encode(), mtime=0)[:-9], "cannot unpack"),
        ("# nothing\n", "has no links"),
    ],
    ids=lambda each: "" if "\n" in str(each) or type(each) is bytes else None,
)
def test_anything_else_gets_its_line_and_cause(load, text, message):
    with pytest.raises(LabError) as refusal:
        load(text)
    assert message in str(refusal.value)


def clab(nodes, links="a:1 b:1", **sections):
    ends = [f"{{endpoints: [{', '.join(map(repr, each.split()))}]}}" for each in links.split(",")]
    more = "".join(f"  {name}: {{{text}}}\n" for name, text in sections.items())
    return f"topology:\n{more}  nodes: {{{nodes}}}\n  links: [{', '.join(ends)}]\n"


def ases(graph):
    return {node["name"]: node.get("asn") for node in graph.nodes.values()}


def test_a_node_inherits_from_its_group_then_its_kind_then_the_defaults(load):
    text = clab(
        "a: {group: g, labels: {asn: 1}}, b: {group: g}, c: {kind: k, labels: {x: y}},"
        " d: , e: {group: lan}",
        "a:1 e:1,b:1 e:2,c:1 e:3,d:1 e:4",
        groups="g: {kind: k, labels: {asn: 2}}, lan: {kind: bridge}",
        kinds="k: {labels: {asn: 3}}",
        defaults="labels: {asn: 4}",
    )
    graph = load(text)
    assert ases(graph) == {"a": 1, "b": 2, "c": 3, "d": 4} and count_links(graph) == 6


def test_variables_and_asdot(load, monkeypatch):
    monkeypatch.setenv("SET", "7")
    monkeypatch.setenv("EMPTY", "")
    values = "${SET:=1}", "${EMPTY:-2}", "${UNSET:=3}", "$SET", "1.0", "1.10"
    nodes = ", ".join(f"{n}: {{labels: {{asn: '{v}'}}}}" for n, v in zip("abcdef", values))
    assert list(ases(load(clab(nodes))).values()) == [7, 2, 3, 7, 65536, 65546]


def test_hosts_are_no_routers_and_join_none(load):
    nodes = "a: {kind: ceos}, b: {image: x/frr}, c: , server: {image: alpine}, grafana: {image: g}"
    graph = load(clab(nodes, "a:1 b:1,b:2 server:1,server:2 c:1"))
    assert names(graph) == ["a", "b", "c"] and list(graph.edges) == [(0, 1)]
    assert graph.graph["skipped"] == {"hosts": ["server", "grafana"]}


def test_another_maker_s_configuration_gives_its_as(load, tmp_path):
    (tmp_path / "a.cli").write_text("set / protocols bgp autonomous-system 101\n")
    (tmp_path / "b.cfg").write_text("hostname b\nrouter bgp 1.5\n")
    nodes = "a: {startup-config: a.cli}, b: {startup-config: __clabNodeName__.cfg}"
    assert ases(load(clab(nodes, defaults="kind: ceos"))) == {"a": 101, "b": 65541}


@pytest.mark.parametrize(
    "text, lanes",
    [
        (clab("a: , b: ", "a:1 b:1,b:2 a:2"), 2),
        ("a:1 b:1\nb:1 a:1\na:2 b:2\n", 2),
        ("graph { a -- b; b -- a; a -- b }", 3),
        ("strict graph { a -- b; b -- a }", 1),
        ("digraph { a -> b; b -> a }", 1),
        ("graph { a:p -- b:p; b:p -- a:p }", 1),
        ("nodes: [a, b]\nlinks: [a-b, b-a]\n", 2),
        ("graph [ node [ id 0 ] node [ id 1 ]" + " edge [ source 0 target 1 ]" * 2 + "]", 2),
        ("a b\nb a\na b\n", 1),
    ],
)
def test_parallel_links_stay_parallel_and_one_cable_stays_one(load, text, lanes):
    assert count_links(load(text)) == lanes


@pytest.mark.parametrize(
    "header",
    ["source,source_asn,target,target_asn", "Local device,Local AS,Remote device,Remote AS"],
)
def test_a_sheet_may_have_as_columns(load, header):
    graph = load(f"{header}\nl1,65001.0,s1,1.10\nl1,AS65001,s2,65546\nl2,,s2,\n")
    assert ases(graph) == {"l1": 65001, "s1": 65546, "s2": 65546, "l2": 4_200_000_000}


def test_a_header_of_unknown_words_is_no_link_and_is_reported(load):
    graph = load("Von,Nach\nleaf1,spine1\nleaf2,spine1\n")
    assert names(graph) == ["leaf1", "spine1", "leaf2"]
    assert graph.graph["notes"] == ["Line 1 was taken for a heading."]


@pytest.mark.parametrize(
    "lines, origins",
    [
        ("nodes: {a: , b: , c: {bgp.originate: [10.4.0.0/24, 'fd00::/8']}}", [(2, 1)]),
        ("nodes: [a, b, c]\ngroups: {as1: {bgp.advertise_loopback: false}}", [(2, 1)]),
        ("nodes: [a, b, c]", []),
    ],
)
def test_netlab_tells_who_originates(load, lines, origins):
    graph = load(
        f"{lines}\nbgp.as_list: {{1: {{members: [a, b]}}, 2: {{members: [c]}}}}\nlinks: [a-b, b-c]"
    )
    assert [(*each.routers, each.count) for each in declared(graph)] == origins


def test_netlab_makes_ibgp_sessions_whatever_the_cables(load):
    graph = load(
        """
        module: [bgp, ospf]
        bgp.as_list: {65000: {members: [rr, pe1, pe2], rr: [rr]}}
        groups: {outside: {members: [x], bgp: {as: 65001}}}
        nodes: {rr: , pe1: , pe2: , p: {module: [ospf]}}
        links: [pe1-p, pe2-p, rr-p, pe1-pe2, x-pe1]
        """.replace(
            "\n        ", "\n"
        )
    )
    assert ases(graph) == {"rr": 65000, "pe1": 65000, "pe2": 65000, "x": 65001}
    links = {(a, b): (n.get("routed"), n.get("clients")) for a, b, n in graph.edges(data=True)}
    assert links == {(0, 1): (True, {1}), (0, 2): (True, {2}), (1, 3): (None, None)}


@pytest.mark.parametrize(
    "text, name",
    [
        (b"PK\3\4\0", "a spreadsheet"),
        (b"%PDF-1.7", "a PDF"),
        ('{"nodes": [], "links": []}', "JSON"),
        ('{"auto_close": true, "topology": {}}', "a GNS3 project"),
        ('<?xml version="1.0"?>\n<lab name="x"/>', "an EVE-NG lab"),
        ("<mxfile><diagram/></mxfile>", "a draw.io drawing"),
        ("nodes:\n  - id: n0\n    node_definition: iosv\n", "a Cisco Modeling Labs file"),
        ("services:\n  r1:\n    image: frr\n", "a Docker Compose file"),
        ("topology:\n  nodes:\n{{- range $i := seq 1 4 }}\n", "a template"),
        ("graph TD\n  a --- b\n", "a Mermaid diagram"),
        ("hostname r1\nrouter bgp 65001\n", "one router's configuration"),
    ],
)
def test_another_format_is_refused_by_its_name(load, text, name):
    with pytest.raises(LabError, match=f"file is {name}"):
        load(text)


def merges_of_merges():
    rest = (f"k{n}: &k{n} {{<<: [{', '.join([f'*k{n - 1}'] * 9)}]}}\n" for n in range(1, 30))
    return "k0: &k0 {a: b}\n" + "".join(rest) + "topology: {nodes: {a: {<<: *k29}}}\n"


CROWD = " ".join(f"r{n}" for n in range(2001))
PAST_A_LIMIT = {
    "YAML merges": (merges_of_merges, "more than 1,000,000 values"),
    "deep YAML": (lambda: "topology: " + "[" * 100_000, "more than 50 levels"),
    "deep GraphML": (lambda: "<graphml>" + "<graph><node>" * 100_000, "more than 50 levels"),
    "deep GML": (lambda: "graph [" + " a [" * 100_000, "more than 50 levels"),
    "deep DOT": (lambda: "graph " + "{" * 100_000, "more than 50 levels"),
    "entities": (lambda: '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "declares an XML entity"),
    "many lines": (lambda: "a b\n" * 3_000_000, "more than 2,000,000 links"),
    "a bomb": (lambda: gzip.compress(b"a b\n" * 250_000) * 10_000, "more than 128 MB"),
    "a product": (lambda: f"graph {{ {{{CROWD}}} -- {{{CROWD}}} }}", "more than 2,000,000 links"),
    "a crowded LAN": (
        lambda: "nodes: [{0}]\nlinks: [[{0}]]".format(CROWD.replace(" ", ",")),
        "more than 2,000,000 links",
    ),
    "lanes": (lambda: "graph {" + "a -- b;" * 65 + "}", "at most 64 parallel links"),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused(load, name):
    content, message = PAST_A_LIMIT[name]
    with pytest.raises(LabError, match=message):
        load(content())


def test_reading_has_a_cap_on_memory():
    before = resource.getrlimit(resource.RLIMIT_DATA)
    with pytest.raises(LabError, match="needs more than 4,096 MB"), limits.memory_cap("file"):
        bytes(limits.MOST_MEMORY)
    assert resource.getrlimit(resource.RLIMIT_DATA) == before


@pytest.mark.parametrize(
    "name, size",
    [
        ("zoo/Abilene.gml", (11, 14)),
        ("zoo/Cogentco.gml", (197, 245)),
        ("as-graphs/19980101.as-rel.txt", (3233, 5773)),
    ],
)
def test_public_data(name, size):
    graph = loading.load(str(outside_data(name)))
    assert (len(graph), count_links(graph)) == size
