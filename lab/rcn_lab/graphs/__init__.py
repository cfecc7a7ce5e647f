"""Topologies as users name or save them.

Each becomes a graph of routers numbered from 0. A node has a `name`, and may have an `asn`. A link
may have a `provider`, which is one of its ends; the graph then `has_relationships`.
"""

import re

import networkx as nx

from ..base.waiting import LabError
from . import containerlab, edge_list, generators, markup
from .text import BadLine, read_text


def _parsed(text: str) -> nx.Graph:
    if text.lstrip().startswith("<"):
        return markup.graphml(text)
    if markup.GML_OPENING.search(text):
        return markup.gml(text)
    if re.search(r"""^\s*["']?topology["']?\s*:""", text, re.MULTILINE):
        return containerlab.parse(text)
    return edge_list.parse(text)


def load(topology: str) -> nx.Graph:
    if generators.looks_like_one(topology):
        return generators.generate(topology)
    try:
        graph = _parsed(read_text(topology))
    except BadLine as fault:
        raise LabError(f"{topology}, line {fault.number}: {fault.cause}") from None
    if not graph.number_of_edges():
        raise LabError(f"{topology} has no links between routers")
    return graph
