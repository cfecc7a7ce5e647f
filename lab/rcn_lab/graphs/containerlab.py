"""A containerlab topology file. Every node but a bridge is a router."""

from collections import defaultdict
from itertools import combinations

import networkx as nx
import yaml

from .building import Builder, normal_name
from .text import BadLine, line_at

BRIDGES = "bridge", "ovs-bridge"
OUTSIDE = "host", "mgmt-net", "macvlan"


def _fault(node: yaml.Node, cause: str) -> BadLine:
    return BadLine(node.start_mark.line + 1, cause)


def _members(node: yaml.Node | None) -> dict[str, yaml.Node]:
    """Nodes and not values, since they know their lines."""
    if node is None or node.value == "":
        return {}
    if not isinstance(node, yaml.MappingNode):
        raise _fault(node, "expected names with colons here")
    yaml.SafeLoader("").flatten_mapping(node)
    return {_word(key): value for key, value in node.value}


def _items(node: yaml.Node | None) -> list[yaml.Node]:
    if node is not None and node.value != "" and not isinstance(node, yaml.SequenceNode):
        raise _fault(node, "expected a list here")
    return list(node.value) if node else []


def _word(node: yaml.Node | None) -> str:
    if node is not None and not isinstance(node, yaml.ScalarNode):
        raise _fault(node, "expected a name here")
    return str(node.value) if node else ""


def _ends(link: yaml.Node) -> list[str]:
    if "endpoint" in _members(link):
        return []  # it leaves the lab
    ends = [
        _word(_members(end).get("node") if isinstance(end, yaml.MappingNode) else end)
        for end in _items(_members(link).get("endpoints"))
    ]
    if len(ends) != 2:
        raise _fault(link, f"a link needs two endpoints, and this has {len(ends)}")
    return [end.partition(":")[0] for end in ends]


def _topology(text: str) -> dict[str, yaml.Node]:
    try:
        return _members(_members(yaml.compose(text, yaml.SafeLoader)).get("topology"))
    except yaml.MarkedYAMLError as fault:
        raise BadLine(fault.problem_mark.line + 1, f"not valid YAML: {fault.problem}") from None
    except yaml.reader.ReaderError as fault:
        raise BadLine(line_at(text, fault.position), f"not valid YAML: {fault.reason}") from None


def parse(text: str) -> nx.Graph:
    topology, builder = _topology(text), Builder()
    nodes, defaults = _members(topology.get("nodes")), _members(topology.get("defaults"))
    for name, node in nodes.items():
        settings = {**defaults, **_members(node)}
        if _word(settings.get("kind")) not in BRIDGES:
            builder.router(name, normal_name(name))
            if asn := _members(settings.get("labels")).get("asn"):
                builder.set_asn(name, _word(asn), asn.start_mark.line + 1)

    segments = nx.utils.UnionFind()
    attached = []
    for index, link in enumerate(_items(topology.get("links"))):
        ends = _ends(link)
        if strangers := [end for end in ends if end not in nodes and end not in OUTSIDE]:
            raise _fault(link, f"a link ends at {strangers[0]!r}, which is no node")
        segments.union(index, *(end for end in ends if end in nodes and end not in builder.numbers))
        attached += [(index, builder.numbers[end]) for end in ends if end in builder.numbers]
    # Routers that share a bridge all peer with each other.
    on_segment = defaultdict(set)
    for index, router in attached:
        on_segment[segments[index]].add(router)
    for routers in on_segment.values():
        builder.graph.add_edges_from(combinations(sorted(routers), 2))
    return builder.finish()
