"""GML and GraphML, as networkx reads them. Links have no direction, and parallel ones are one."""

import re
import warnings
from collections import Counter
from xml.etree import ElementTree
from xml.parsers.expat import ErrorString

import networkx as nx

from .building import Builder, normal_name
from .text import BadLine, line_at

GML_OPENING = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)


def _line_of(pattern: str, text: str, which: int = 0) -> int:
    offsets = [found.start() for found in re.finditer(pattern, text)]
    return line_at(text, offsets[min(which, len(offsets) - 1)]) if offsets else 1


def _routers_of(parsed: nx.Graph, text: str, node_pattern: str) -> nx.Graph:
    labels = {node: normal_name(str(label or node)) for node, label in parsed.nodes(data="label")}
    uses, builder = Counter(labels.values()), Builder()
    for index, (node, asn) in enumerate(parsed.nodes(data="asn")):
        label = labels[node]
        builder.router(node, label if uses[label] == 1 else normal_name(f"{label}#{node}"))
        try:
            if asn is not None:
                builder.set_asn(node, asn, 0)
        except BadLine as fault:
            raise BadLine(_line_of(node_pattern, text, index), fault.cause) from None
    numbers = builder.numbers
    builder.graph.add_edges_from((numbers[a], numbers[b]) for a, b in parsed.edges() if a != b)
    return builder.finish()


def _gml_line(complaint: str, text: str) -> int:
    if place := re.search(r"at \((\d+), \d+\)", complaint):
        return min(int(place[1]), line_at(text, len(text.rstrip())))
    if item := re.match(r"(node|edge) #(\d+)", complaint):
        return _line_of(rf"\b{item[1]}\s*\[", text, int(item[2]))
    if twice := re.match(r"node id '?(.*?)'? is duplicated", complaint):
        return _line_of(rf'\bid\s+"?{re.escape(twice[1])}\b', text, 1)
    return _line_of(GML_OPENING.pattern, text)


def gml(text: str) -> nx.Graph:
    # The Topology Zoo has parallel links without saying so, and repeats labels.
    declared = GML_OPENING.sub(r"\g<0> multigraph 1 ", text, count=1)
    try:
        parsed = nx.parse_gml(declared, label="id")
    except (nx.NetworkXError, AttributeError, TypeError, ValueError, RecursionError) as fault:
        cause = re.sub(r" at \(\d+, \d+\)", "", str(fault))
        raise BadLine(_gml_line(str(fault), text), f"not valid GML: {cause}") from None
    return _routers_of(parsed, text, r"\bnode\s*\[")


def graphml(text: str) -> nx.Graph:
    # XML allows nothing before its declaration, which names an encoding that is past now.
    text = re.sub(r"^(\s*)<\?xml[^>]*>", r"\1", text)
    text = re.sub(
        "<graphml(?![^>]*xmlns=)", '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"', text
    )
    try:
        root = ElementTree.fromstring(text)
        with warnings.catch_warnings(action="ignore"):
            parsed = nx.parse_graphml(text, force_multigraph=True)
    except ElementTree.ParseError as fault:
        raise BadLine(fault.position[0], f"not valid XML: {ErrorString(fault.code)}") from None
    except (nx.NetworkXError, KeyError, TypeError, ValueError) as fault:
        value = re.search(r"'(.*)'$|no key (.*)", str(fault))
        culprit = f"[>\"']{re.escape(value[1] or value[2] or '')}[<\"']" if value else "<"
        raise BadLine(_line_of(culprit, text), f"not valid GraphML: {fault}") from None
    declared = {node.get("id") for node in root.iterfind(".//{*}node")}
    for index, edge in enumerate(root.iterfind(".//{*}edge")):
        if stranger := {edge.get("source"), edge.get("target")} - declared:
            cause = f"a link ends at {stranger.pop()!r}, which is no node"
            raise BadLine(_line_of(r"<edge\b", text, index), cause)
    return _routers_of(parsed, text, r"<node\b")
