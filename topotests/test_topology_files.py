"""Topologies as people save them."""

import bz2
import gzip

import pytest
from rcn_lab import graphs
from rcn_lab.base.waiting import LabError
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
COMMAS = LINKS.replace(" ", ",")
SPELLINGS = [
    *(LINKS, GML, GRAPHML, CONTAINERLAB, RELATIONSHIPS, COMMAS),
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
        return graphs.load(str(tmp_path / "file"))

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
        (b"PK\3\4", "line 1: it has the control character"),
        (gzip.compress(LINKS.encode(), mtime=0)[:-9], "cannot unpack"),
        ("# nothing\n", "has no links"),
    ],
    ids=lambda each: "" if "\n" in str(each) or type(each) is bytes else None,
)
def test_anything_else_gets_its_line_and_cause(load, text, message):
    with pytest.raises(LabError) as refusal:
        load(text)
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    "name, size",
    [
        ("zoo/Abilene.gml", (11, 14)),
        ("zoo/Cogentco.gml", (197, 243)),
        ("as-graphs/19980101.as-rel.txt", (3233, 5773)),
    ],
)
def test_public_data(name, size):
    graph = graphs.load(str(outside_data(name)))
    assert (len(graph), graph.number_of_edges()) == size
