"""GML and GraphML, as networkx reads them."""

import re
import warnings
from collections import Counter
from xml.etree import ElementTree
from xml.parsers import expat

import networkx as nx

from .building import Builder, normal_name
from .limits import DEEPEST, TOO_DEEP
from .text import BadLine, line_at

GML_OPENING = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)


def _line_of(pattern: str, text: str, which: int = 0) -> int:
    offsets = [found.start() for found in re.finditer(pattern, text)]
    return line_at(text, offsets[min(which, len(offsets) - 1)]) if offsets else 1


def _routers_of(parsed: nx.Graph, text: str, node_pattern: str) -> Builder:
    labels = {node: normal_name(str(label or node)) for node, label in parsed.nodes(data="label")}
    uses, builder = Counter(labels.values()), Builder()
    for index, (node, asn) in enumerate(parsed.nodes(data="asn")):
        label = labels[node]
        builder.router(node, label if uses[label] == 1 else normal_name(f"{label}#{node}"))
        try:
            if asn is not None:
                builder.set_asn(node, asn, 0, may_be_float=not isinstance(asn, str))
        except BadLine as fault:
            raise BadLine(_line_of(node_pattern, text, index), fault.cause) from None
    numbers = builder.numbers
    # An arrow each way is one link.
    for a, b in dict.fromkeys(parsed.edges()):
        lanes = parsed.number_of_edges(a, b)
        known = builder.graph.get_edge_data(numbers[a], numbers[b], {}).get("lanes", 0)
        for _ in range(lanes - known):
            builder.cable((numbers[a], ""), (numbers[b], ""), 1)
    return builder


def _check_gml_depth(text: str) -> None:
    depth = 0
    for found in re.finditer(r'"[^"]*"|#.*|[][]', text):
        depth += {"[": 1, "]": -1}.get(found[0], 0)
        if depth > DEEPEST:
            raise BadLine(line_at(text, found.start()), TOO_DEEP)


def _check_xml(text: str) -> None:
    """Before anything recurses into it, or expands its entities."""
    parser, open_tags = expat.ParserCreate(), []

    def opened(tag: str, _: object) -> None:
        open_tags.append(tag)
        if len(open_tags) > DEEPEST:
            raise BadLine(parser.CurrentLineNumber, TOO_DEEP)

    def declared(*_: object) -> None:
        raise BadLine(parser.CurrentLineNumber, "it declares an XML entity, which is not read")

    parser.StartElementHandler, parser.EntityDeclHandler = opened, declared
    parser.EndElementHandler = lambda _: open_tags.pop()
    try:
        parser.Parse(text, True)
    except expat.ExpatError as fault:
        raise BadLine(fault.lineno, f"not valid XML: {expat.ErrorString(fault.code)}") from None


def _gml_line(complaint: str, text: str) -> int:
    if place := re.search(r"at \((\d+), \d+\)", complaint):
        return min(int(place[1]), line_at(text, len(text.rstrip())))
    if item := re.match(r"(node|edge) #(\d+)", complaint):
        return _line_of(rf"\b{item[1]}\s*\[", text, int(item[2]))
    if twice := re.match(r"node id '?(.*?)'? is duplicated", complaint):
        return _line_of(rf'\bid\s+"?{re.escape(twice[1])}\b', text, 1)
    return _line_of(GML_OPENING.pattern, text)


def gml(text: str) -> Builder:
    _check_gml_depth(text)
    # The Topology Zoo has parallel links without saying so, and repeats labels.
    declared = GML_OPENING.sub(r"\g<0> multigraph 1 ", text, count=1)
    try:
        parsed = nx.parse_gml(declared, label="id")
    except (nx.NetworkXError, AttributeError, TypeError, ValueError) as fault:
        cause = re.sub(r" at \(\d+, \d+\)", "", str(fault))
        raise BadLine(_gml_line(str(fault), text), f"not valid GML: {cause}") from None
    return _routers_of(parsed, text, r"\bnode\s*\[")


def graphml(text: str) -> Builder:
    # XML allows nothing before its declaration, which names an encoding that is past now.
    text = re.sub(r"^(\s*)<\?xml[^>]*>", r"\1", text)
    text = re.sub(
        "<graphml(?![^>]*xmlns=)", '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"', text
    )
    _check_xml(text)
    try:
        root = ElementTree.fromstring(text)
        with warnings.catch_warnings(action="ignore"):
            parsed = nx.parse_graphml(text, force_multigraph=True)
    except ElementTree.ParseError as fault:
        raise BadLine(
            fault.position[0], f"not valid XML: {expat.ErrorString(fault.code)}"
        ) from None
    except (nx.NetworkXError, AttributeError, KeyError, TypeError, ValueError) as fault:
        value = re.search(r"'(.*)'$|no key (.*)", str(fault))
        culprit = f"[>\"']{re.escape(value[1] or value[2] or '')}[<\"']" if value else "<"
        raise BadLine(_line_of(culprit, text), f"not valid GraphML: {fault}") from None
    declared = {node.get("id") for node in root.iterfind(".//{*}node")}
    for index, edge in enumerate(root.iterfind(".//{*}edge")):
        if stranger := {edge.get("source"), edge.get("target")} - declared:
            cause = f"a link ends at {stranger.pop()!r}, which is no node"
            raise BadLine(_line_of(r"<edge\b", text, index), cause)
    return _routers_of(parsed, text, r"<node\b")
