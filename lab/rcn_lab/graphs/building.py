"""The devices and cables of a file, numbered in the order in which it names them."""

import re
import unicodedata
from collections.abc import Hashable, Iterable
from functools import lru_cache
from itertools import combinations

import networkx as nx

from ..output.terminal import some_of
from .limits import MOST_LANES, MOST_LINKS, TOO_MANY_LINKS
from .text import BadLine

AS_NUMBER = re.compile(r"(?:ASN?\s*)?(\d{1,10})(?:\.0+)?", re.IGNORECASE | re.ASCII)
AS_DOT = re.compile(r"(?:ASN?\s*)?(\d{1,5})\.(\d{1,5})", re.IGNORECASE | re.ASCII)
THOUSANDS = re.compile(r"(?<=\d)[ ,'](?=\d{3}\b)")
HOSTS = "hosts"
# Kinds, devices and images that have FRR inside.
WITH_FRR = re.compile(r"frr|quagga|cumulus|cvx|vyos|sonic", re.IGNORECASE)

End = tuple[int, str]  # a device, and its port if that is known


@lru_cache(maxsize=1 << 18)
def normal_name(name: str) -> str:
    """AS65001 is 65001, and so is 65,001."""
    number = AS_NUMBER.fullmatch(THOUSANDS.sub("", unicodedata.normalize("NFKC", name)))
    if number:
        return str(int(number[1]))
    return "".join(each if each.isprintable() else "?" for each in " ".join(name.split()))


def as_number(text: str, may_be_float: bool = False) -> int | None:
    """1.0 is asdot for 65536; but a spreadsheet writes 65001.0 for 65001."""
    dotted, plain = AS_DOT.fullmatch(text.strip()), normal_name(text)
    if dotted and not (may_be_float and plain.isdecimal()):
        high, low = map(int, dotted.groups())
        number = high << 16 | low if max(high, low) < 1 << 16 else 0
    else:
        number = int(plain) if AS_NUMBER.fullmatch(plain) else 0
    return number if 0 < number < 2**32 - 1 else None


class Builder:
    """Until finish(), a node may be `skipped` for a reason, have `files` and `addresses`, and
    say that it surely `is_router`, or `has_no_igp`. An edge may have `cables`: for each, the port
    at each end."""

    def __init__(self) -> None:
        self.graph = nx.Graph(notes=[], skipped={})
        self.numbers: dict[Hashable, int] = {}
        self._links = 0

    def router(self, key: Hashable, name: str | None = None) -> int:
        if key not in self.numbers:
            self.numbers[key] = len(self.numbers)
            self.graph.add_node(self.numbers[key], name=name or str(key))
        return self.numbers[key]

    def note(self, text: str) -> None:
        self.graph.graph["notes"].append(text)

    def set_asn(self, key: Hashable, asn: object, line: int, may_be_float: bool = False) -> None:
        node, number = self.graph.nodes[self.numbers[key]], as_number(str(asn), may_be_float)
        if may_be_float and re.fullmatch(r"\d{1,3}\.\d{3}", str(asn)):
            raise BadLine(line, f"{asn} may be asdot or thousands; write it without a point")
        if number is None:
            raise BadLine(line, f"{asn!r} is not an AS number")
        if node.setdefault("asn", number) != number:
            raise BadLine(line, f"an earlier line puts {node['name']} into AS {node['asn']}")

    def expect_links(self, count: int, line: int) -> None:
        self._links += count
        if self._links > MOST_LINKS:
            raise BadLine(line, TOO_MANY_LINKS)

    def cable(self, near: End, far: End, line: int) -> None:
        """One more, unless the same two ports have been named before."""
        if near[0] == far[0]:
            return
        self.graph.add_edge(near[0], far[0])
        edge, ports = self.graph.edges[near[0], far[0]], dict([near, far])
        cables = edge.setdefault("cables", [])
        if not (any(ports.values()) and ports in cables):
            cables.append(ports)
        if len(cables) > MOST_LANES:
            raise BadLine(line, f"two routers may have at most {MOST_LANES} parallel links")
        edge["lanes"] = len(cables)

    def segment(self, ends: list[End], line: int) -> None:
        """Devices that share a LAN each have a link to all the others."""
        self.expect_links(len(ends) * (len(ends) - 1) // 2, line)
        for near, far in combinations(ends, 2):
            self.cable(near, far, line)

    def reflect(self, reflectors: Iterable[int]) -> None:
        """Each of their other neighbours in the AS becomes a client."""
        graph, chosen = self.graph, set(reflectors)
        for reflector in chosen:
            for other in graph[reflector].keys() - chosen:
                if graph.nodes[other].get("asn", 0) == graph.nodes[reflector].get("asn"):
                    graph.edges[reflector, other]["clients"] = {other}

    def finish(self) -> nx.Graph:
        graph = self.graph
        for node, attributes in list(graph.nodes.items()):
            if reason := attributes.get("skipped"):
                graph.graph["skipped"].setdefault(reason, []).append(attributes["name"])
                graph.remove_node(node)
        if len(graph) < len(self.numbers):
            graph = _renumbered(graph)
        _make_up_as_numbers(graph)
        _route_reflected_sessions(graph)
        _note_foreign_routers(graph)
        return graph


def _renumbered(graph: nx.Graph) -> nx.Graph:
    numbers = {old: new for new, old in enumerate(graph)}
    for *_, edge in graph.edges(data=True):
        if edge.get("provider") is not None:
            edge["provider"] = numbers[edge["provider"]]
        if "clients" in edge:
            edge["clients"] = {numbers[each] for each in edge["clients"]}
        if "settings" in edge:
            edge["settings"] = {numbers[end]: each for end, each in edge["settings"].items()}
    return nx.relabel_nodes(graph, numbers)


def _make_up_as_numbers(graph: nx.Graph) -> None:
    taken = set(nx.get_node_attributes(graph, "asn").values())
    spare = (asn for asn in range(4_200_000_000, 2**32) if asn not in taken)
    for attributes in graph.nodes.values() if taken else ():
        if "asn" not in attributes:
            attributes.update(asn=next(spare), is_made_up=True)


def _route_reflected_sessions(graph: nx.Graph) -> None:
    """A reflected route's next hop is not on the cable that it came by, so that takes an IGP. In an
    AS that is known to have none, the reflectors must be the next hops themselves."""
    asns = nx.get_node_attributes(graph, "asn")
    reflecting = {asns[a] for a, _, clients in graph.edges(data="clients") if clients}
    reflecting &= {node.get("asn") for node in graph.nodes.values() if not node.get("has_no_igp")}
    for a, b, edge in graph.edges(data=True) if reflecting else ():
        if asns[a] == asns[b] and asns[a] in reflecting:
            edge.update(routed=True, lanes=1)


def _note_foreign_routers(graph: nx.Graph) -> None:
    """A lab with no FRR at all can only be meant as a plan of the network."""
    foreign = [node for node in graph.nodes.values() if node.get("is_foreign")]
    if 0 < len(foreign) < len(graph):
        names = some_of([node["name"] for node in foreign])
        graph.graph["notes"].append(f"Not FRR, and so played by stock FRR throughout: {names}.")
    elif foreign:
        graph.graph["notes"].append("No router runs FRR. The answer is for the case that all did.")
        nx.set_node_attributes(graph, False, "is_foreign")
