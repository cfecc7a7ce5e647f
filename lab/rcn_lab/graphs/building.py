"""Numbers the routers of a file in the order in which it names them."""

import re
import unicodedata
from collections.abc import Hashable
from functools import cache

import networkx as nx

from .text import BadLine

AS_NUMBER = re.compile(r"(?:ASN?\s*)?(\d{1,10})(?:\.0+)?", re.IGNORECASE | re.ASCII)
THOUSANDS = re.compile(r"(?<=\d)[ ,'](?=\d{3}\b)")


@cache
def normal_name(name: str) -> str:
    """AS65001 is 65001, and so is 65,001."""
    number = AS_NUMBER.fullmatch(THOUSANDS.sub("", unicodedata.normalize("NFKC", name)))
    if number:
        return str(int(number[1]))
    return "".join(each if each.isprintable() else "?" for each in " ".join(name.split()))


class Builder:
    def __init__(self) -> None:
        self.graph = nx.Graph()
        self.numbers: dict[Hashable, int] = {}

    def router(self, key: Hashable, name: str | None = None) -> int:
        if key not in self.numbers:
            self.numbers[key] = len(self.numbers)
            self.graph.add_node(self.numbers[key], name=name or str(key))
        return self.numbers[key]

    def set_asn(self, key: Hashable, asn: object, line: int) -> None:
        number = normal_name(str(asn))
        if not (AS_NUMBER.fullmatch(number) and 0 < int(number) < 2**32 - 1):
            raise BadLine(line, f"{asn!r} is not an AS number")
        self.graph.nodes[self.numbers[key]]["asn"] = int(number)

    def finish(self) -> nx.Graph:
        """Routers without an AS number get one that no other has."""
        taken = set(nx.get_node_attributes(self.graph, "asn").values())
        spare = (asn for asn in range(4_200_000_000, 2**32) if asn not in taken)
        for attributes in self.graph.nodes.values() if taken else ():
            attributes.setdefault("asn", next(spare))
        return self.graph
