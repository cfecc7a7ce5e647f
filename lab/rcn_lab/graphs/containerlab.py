"""A containerlab topology file."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import networkx as nx

from . import yaml_tree
from .building import HOSTS, WITH_FRR, Builder, End, normal_name
from .text import BadLine
from .yaml_tree import Members, Value, Word, is_true, items, members, word

BRIDGES = "bridge", "ovs-bridge"
OUTSIDE = "host", "mgmt-net", "macvlan"
CONTAINERS = "linux", "ext-container", ""
HOST_KINDS = re.compile(r"host|k8s-kind|keysight.*|generic_vm|spirent.*")
ROUTING_IMAGES = re.compile(r"frr|bgp|bird|quagga|cumulus|vyos|sonic|holo|router|xrd|crpd|ceos")
OTHER_DAEMONS = re.compile(r"bird|gobgp|exabgp|openbgp|holo|xrd|crpd|ceos")
AS_LABELS = "asn", "as", "bgp-as", "bgp_as", "bgp.as"
VARIABLE = re.compile(r"\$\$|\$(\w+)|\$\{(\w+)(?:(:?)[-=]([^}\n]*))?\}")
ADDRESS_COMMAND = re.compile(r"\bip (?:-[46] )?a\w* (?:a|r)\w* [^;&|\n]*")


def _value_of(variable: re.Match[str]) -> str:
    """From the environment, or the file's default. Any other stays, for the node's own shell."""
    if variable[0] == "$$":
        return "$"
    value, default = os.environ.get(variable[1] or variable[2]), variable[4]
    if default is not None and (value is None or (variable[3] and not value)):
        return default
    return variable[0] if value is None else value


class _Node:
    """Its own settings come first, then its group's, its kind's and the defaults."""

    def __init__(self, name: str, topology: Members) -> None:
        self.name = name
        own, defaults = members(members(topology["nodes"])[name]), members(topology.get("defaults"))
        groups, kinds = members(topology.get("groups")), members(topology.get("kinds"))
        # A kind may name the group, and a group the kind.
        self._layers = [own, defaults]
        self._layers.insert(1, members(kinds.get(self["kind"])))
        self._layers = [own, members(groups.get(self["group"])), defaults]
        self._layers.insert(2, members(kinds.get(self["kind"])))
        self.labels = {
            key.lower(): value
            for layer in reversed(self._layers)
            for key, value in members(layer.get("labels")).items()
        }

    def __getitem__(self, key: str) -> Word:
        return next(filter(None, (word(layer.get(key)) for layer in self._layers)), Word())

    def all(self, key: str) -> list[str]:
        return [word(each) for layer in reversed(self._layers) for each in items(layer.get(key))]

    def is_host(self) -> bool:
        if self["kind"] in CONTAINERS:
            return bool(self["image"]) and not ROUTING_IMAGES.search(self["image"].lower())
        return HOST_KINDS.fullmatch(self["kind"]) is not None

    def is_foreign(self) -> bool:
        if self["kind"] in CONTAINERS:
            return OTHER_DAEMONS.search(self["image"].lower()) is not None
        return not WITH_FRR.search(self["kind"])

    def path(self, given: str, folder: Path) -> Path:
        return folder / os.path.expanduser(given.replace("__clabNodeName__", self.name))

    def files(self, folder: Path) -> dict[str, Path]:
        """What it has in /etc/frr, by name there. "" is the whole folder."""
        found = {}
        for bind in self.all("binds"):
            source, target, *_ = *bind.split(":"), ""
            inside = PurePosixPath(target)
            if str(inside) == "/etc/frr":
                found[""] = self.path(source, folder)
            elif str(inside.parent) == "/etc/frr":
                found[inside.name] = self.path(source, folder)
        if self["startup-config"] and "\n" not in self["startup-config"]:
            found["startup-config"] = self.path(self["startup-config"], folder)
        return found

    def addresses(self) -> Iterator[tuple[str, str]]:
        for command in ADDRESS_COMMAND.findall("\n".join(self.all("exec"))):
            port, address = re.search(r"\bdev (\S+)", command), re.search(r"\S+/\d+", command)
            if port and address:
                yield port[1].strip("'\""), address[0]


def _ends(link: Value) -> list[tuple[str, str]]:
    if "endpoint" in members(link):
        return []  # it leaves the lab
    ends = []
    for end in items(members(link).get("endpoints")):
        if isinstance(end, Members):
            ends.append((str(word(end.get("node"))), str(word(end.get("interface")))))
        else:
            node, _, port = word(end).partition(":")
            ends.append((node, port))
    if len(ends) != 2:
        raise BadLine(link.line, f"a link needs two endpoints, and this has {len(ends)}")
    return ends


def _add_device(builder: Builder, node: _Node, folder: Path) -> None:
    device = builder.graph.nodes[builder.router(node.name, normal_name(node.name))]
    device.update(files=node.files(folder), addresses=list(node.addresses()))
    device["is_foreign"] = node.is_foreign()
    if asn := next((word(node.labels[key]) for key in AS_LABELS if key in node.labels), None):
        builder.set_asn(node.name, asn, asn.line)
    elif node.is_host():
        device["skipped"] = HOSTS
    else:
        device["is_router"] = node["kind"] not in CONTAINERS


def _lay_cables(builder: Builder, topology: Members) -> None:
    nodes, numbers = members(topology.get("nodes")), builder.numbers
    segments, links = nx.utils.UnionFind(), items(topology.get("links"))
    attached: list[tuple[int, End]] = []
    for index, link in enumerate(links):
        for name, port in _ends(link):
            if name in numbers:
                attached.append((index, (numbers[name], port)))
            elif name in nodes:
                segments.union(index, name)
            elif name not in OUTSIDE:
                raise BadLine(link.line, f"a link ends at {name!r}, which is no node")
    on_segment: dict[object, list[tuple[int, End]]] = defaultdict(list)
    for index, end in attached:
        on_segment[segments[index]].append((index, end))
    for ends in on_segment.values():
        builder.segment([end for _, end in ends], links[ends[0][0]].line)


def parse(text: str, folder: Path) -> Builder:
    topology = members(yaml_tree.parse(VARIABLE.sub(_value_of, text)).get("topology"))
    builder, reflectors = Builder(), []
    for name in members(topology.get("nodes")):
        node = _Node(name, topology)
        if node["kind"] in BRIDGES:
            builder.graph.graph["skipped"].setdefault("bridges", []).append(normal_name(name))
            continue
        _add_device(builder, node, folder)
        if is_true(node.labels.get("route-reflector")):
            reflectors.append(builder.numbers[name])
    _lay_cables(builder, topology)
    builder.reflect(reflectors)
    return builder
