"""Each router's address and AS number."""

from ipaddress import IPv4Network

import networkx as nx

SUBNET = IPv4Network("10.0.0.0/16")


def address(router: int) -> str:
    return str(SUBNET[router + 1])


def asn(router: int) -> int:
    return 65000 + router


def asn_in(graph: nx.Graph, router: int) -> int:
    """A router has an AS to itself, unless its node names one."""
    return int(graph.nodes[router].get("asn", asn(router)))
