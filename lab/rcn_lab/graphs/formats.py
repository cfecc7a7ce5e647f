"""Finds a file's format from its content, and has it read, or refuses it by name."""

import re
from pathlib import Path

from ..base.waiting import LabError
from . import containerlab, dot, edge_list, markup, netlab
from .building import Builder
from .limits import MEGABYTE, MOST_BYTES, MOST_BYTES_OF_A_LIST
from .text import lines_of, read_text

READ = (
    "containerlab, netlab, Graphviz DOT, GML, GraphML, a list or sheet of links,"
    " CAIDA AS relationships, or a folder of FRR configurations"
)
# The first that matches a file's beginning names it.
NOT_READ = {
    "a draw.io drawing": r"\A\s*(<\?.*\s*)?<(mxfile|mxGraphModel)\b",
    "an EVE-NG lab": r"\A\s*(<\?.*\s*)?<lab\b",
    "GEXF": r"\A\s*(<\?.*\s*)?<gexf\b",
    "an SVG drawing": r"\A\s*<(?s:.*?)\bsvg\b",
    "a web page": r"(?i)\A\s*<(!doctype html|html)\b",
    "XML that is not GraphML": r"\A\s*<(?!(?s:.*?)graphml\b)(\?xml|\w+[^>\n]*>\s*<)",
    "a GNS3 project": r'\A\s*\{(?s:.*?)"(project_id|auto_close)"',
    "NetJSON": r'\A\s*\{(?s:.*?)"NetworkGraph"',
    "JSON": r'\A\s*(\{\s*"|\[\s*[\[{"])(?!(?s:.*?)"endpoints")',
    "a template, which must be rendered first": r"^[^#\n]*(\{\{-? ?(range|if|end)\b|\{%-? )",
    "a Cisco Modeling Labs file": r"^\s+node_definition:",
    "a Docker Compose file": r"^services:",
    "an Ansible inventory": r"^all:\s*\n\s+(children|hosts|vars):|^\[\w+:(children|vars)\]",
    "a Kubernetes resource": r"^apiVersion:",
    "a Kathara lab": r"^\w+\[\d+\]=",
    "a Mermaid diagram": r"\A\s*(```mermaid|(graph|flowchart) (TB|TD|BT|LR|RL)\b(?!\s*\{))",
    "Pajek": r"(?i)^\*vertices\b",
    "one router's configuration; name the folder that has them all": r"^ *router bgp \d",
}
YAML_KEY = r"""^["']?{}["']?[ \t]*:(\s|$)"""


def _has(pattern: str, text: str) -> bool:
    return re.search(pattern, text, re.MULTILINE) is not None


def _format_of(path: str, text: str) -> str:
    for name, pattern in NOT_READ.items():
        if _has(pattern, text[: 1 << 16]):
            raise LabError(f"{path} is {name}. rcn-lab reads {READ}")
    opening = text[:MOST_BYTES]
    if _has(r"\A\s*<(\?|!|graphml)", opening):
        return "GraphML"
    if markup.GML_OPENING.search(opening):
        return "GML"
    if dot.OPENING.match(opening):
        return "Graphviz DOT"
    if _has(r"""(^|[{,])[ \t]*["']?topology["']?[ \t]*:""", opening):
        return "containerlab"
    if _has(YAML_KEY.format("(nodes|links|fabric[.\\w]*)"), opening):
        return "netlab"
    if _has(YAML_KEY.format(r"[\w.-]+"), text[: 1 << 16]) and path.endswith((".yml", ".yaml")):
        raise LabError(f"{path} is YAML, but not containerlab's or netlab's. rcn-lab reads {READ}")
    return "a list of links"


def read(path: str) -> Builder:
    with lines_of(path):
        text = read_text(path, MOST_BYTES_OF_A_LIST)
        name = _format_of(path, text)
        if name != "a list of links" and len(text) > MOST_BYTES:
            raise LabError(f"{path}: the limit for {name} is {MOST_BYTES // MEGABYTE} MB")
        builder = {
            "GraphML": markup.graphml,
            "GML": markup.gml,
            "Graphviz DOT": dot.parse,
            "containerlab": lambda text: containerlab.parse(text, Path(path).parent),
            "netlab": netlab.parse,
        }.get(name, edge_list.parse)(text)
    builder.graph.graph["format"] = name
    return builder
