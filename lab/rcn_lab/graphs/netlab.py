"""netlab's topology.yml, with the sessions that its BGP module would make."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from ipaddress import IPv4Network
from itertools import combinations

from . import yaml_tree
from .building import HOSTS, WITH_FRR, Builder, normal_name
from .text import BadLine
from .yaml_tree import Items, Members, Value, Word, is_true, items, members, word

# They add nodes or links that the file does not list.
MAKE_NODES = "fabric", "node.clone", "components", "include"

Settings = dict[str, Value]


def _flat(value: Value | None, above: str = "") -> Settings:
    """netlab takes `bgp.as: 1` for `bgp: {as: 1}`."""
    flat: Settings = {}
    for key, inner in members(value).items():
        flat |= (
            _flat(inner, f"{above}{key}.") if isinstance(inner, Members) else {above + key: inner}
        )
    return flat


def _names(value: Value | None) -> list[Word]:
    return [value] if isinstance(value, Word) and value else list(map(word, items(value)))


def _own_settings(top: Members) -> dict[str, Settings]:
    nodes = top.get("nodes")
    if not isinstance(nodes, Items):
        return {name: _flat(node) for name, node in members(nodes).items()}
    named = (node if isinstance(node, Members) else Members(name=node) for node in nodes)
    return {word(node.get("name")): _flat(node) for node in named}


def _inherit_from_groups(top: Members, nodes: dict[str, Settings]) -> None:
    """A group comes before the groups that it is a member of."""
    given = members(top.get("groups"))
    groups: dict[str, Settings] = {
        name: {"members": group} if isinstance(group, Items) else _flat(group)
        for name, group in given.items()
        if not name.startswith("_")
    }
    parents = defaultdict(list)
    for name, group in groups.items():
        for member in _names(group.get("members")):
            parents[str(member)].append(name)
            if member not in groups:
                nodes.setdefault(member, {})
    for name, node in nodes.items():
        line = [*parents[name], *_names(node.get("group"))]
        for group_name in line:
            line += [each for each in parents[group_name] if each not in line]
        # netlab makes a group for each AS.
        for group_name in *line, f"as{word(node.get('bgp.as'))}", "all":
            for key, value in groups.get(group_name, {}).items():
                node.setdefault(key.removeprefix("node_data."), value)


def _nodes(top: Members) -> dict[str, Settings]:
    nodes, common = _own_settings(top), _flat(Members({k: top[k] for k in top if k != "nodes"}))
    for key, value in common.items():
        if key.startswith("bgp.as_list."):
            asn, _, role = key.removeprefix("bgp.as_list.").rpartition(".")
            for name in _names(value) if role in ("members", "rr") else ():
                number = Word(asn)
                number.line = name.line
                given = {"bgp.as": number} if role == "members" else {"bgp.rr": Word("true")}
                nodes[name] = {**given, **nodes.get(name, {})}
    _inherit_from_groups(top, nodes)
    for name in _names(common.get("bgp.rr_list")):
        nodes.get(name, {}).setdefault("bgp.rr", Word("true"))
    for node in nodes.values():
        for key in "bgp.as", "bgp.advertise_loopback", "device", "module":
            if value := common.get(key) or common.get(f"defaults.{key}") or Word():
                node.setdefault(key if key != "module" else "common.module", value)
    return nodes


def _why_skipped(node: Settings) -> str | None:
    role, device = word(node.get("role")), word(node.get("device"))
    if role == "host" or (device == "linux" and not role and "module" not in node):
        return HOSTS
    modules = node.get("module", node.get("common.module"))
    return "routers without BGP" if modules is not None and "bgp" not in _names(modules) else None


def _links(value: Value | None, nodes: dict[str, Settings]) -> Iterator[tuple[int, list[str]]]:
    """Each link's line, and its nodes."""
    if isinstance(value, Members):
        for group in value.values():
            yield from _links(group, nodes)
        return
    for link in items(value):
        if isinstance(link, Word):
            yield link.line, [each.strip() for each in link.split("-")]
        elif isinstance(link, Items):
            yield link.line, list(map(word, link))
        elif "members" in link:
            yield from _links(link["members"], nodes)
        elif "interfaces" in link:
            ends = items(link["interfaces"])
            yield link.line, [word(e.get("node") if isinstance(e, Members) else e) for e in ends]
        else:
            yield link.line, [key for key in link if key in nodes]


def _mesh(builder: Builder, reflectors: set[int], line: int) -> None:
    """iBGP runs between loopbacks: a full mesh, or from each reflector to all the others."""
    graph, by_as = builder.graph, defaultdict(list)
    for router, node in graph.nodes.items():
        if "asn" in node and not node.get("skipped"):
            by_as[node["asn"]].append(router)
    for routers in by_as.values():
        builder.expect_links(len(routers) * (len(routers) - 1) // 2, line)
        hubs = reflectors.intersection(routers) or set(routers)
        for near, far in combinations(routers, 2):
            if hubs & {near, far}:
                graph.add_edge(near, far, routed=True, lanes=1)
            elif graph.has_edge(near, far):
                graph.remove_edge(near, far)
    builder.reflect(reflectors)


def _originate(builder: Builder, nodes: dict[str, Settings]) -> None:
    """What the file originates by name; or else the loopbacks, if it keeps some out of BGP."""
    routers = {name: builder.graph.nodes[builder.numbers[name]] for name in nodes}
    for name, node in nodes.items():
        for given in _names(node.get("bgp.originate")):
            with suppress(ValueError):
                prefix = str(IPv4Network(given, strict=False))
                routers[name].setdefault("networks", {})[prefix] = f"network {prefix}"
                routers[name]["prefixes"] = tuple(routers[name]["networks"])
    said = {name: word(node.get("bgp.advertise_loopback")) for name, node in nodes.items()}
    silent = {name for name, value in said.items() if value and not is_true(value)}
    if silent and not any("prefixes" in each for each in routers.values()):
        for name in routers.keys() - silent:
            routers[name]["prefixes"] = (f"the loopback of {name}",)


def parse(text: str) -> Builder:
    top, builder = yaml_tree.parse(text), Builder()
    for name in [*map(str, _names(top.get("plugin"))), *(key.split(".")[0] for key in top)]:
        if name in MAKE_NODES:
            advice = "run 'netlab create -p clab', and give rcn-lab the clab.yml"
            raise BadLine(top.get("plugin", top).line, f"netlab's {name!r} is not read; {advice}")
    nodes, reflectors = _nodes(top), set()
    for name, node in nodes.items():
        router = builder.router(name, normal_name(name))
        device = word(node.get("device"))
        builder.graph.nodes[router]["is_foreign"] = device not in (
            "",
            "linux",
        ) and not WITH_FRR.search(device)
        if reason := _why_skipped(node):
            builder.graph.nodes[router]["skipped"] = reason
        elif asn := word(node.get("bgp.as")):
            builder.set_asn(name, asn, asn.line)
            reflectors |= {router} if is_true(node.get("bgp.rr")) else set()
    for line, names in _links(top.get("links"), nodes):
        if strangers := [name for name in names if name not in nodes]:
            raise BadLine(line, f"a link ends at {strangers[0]!r}, which is no node")
        builder.segment([(builder.numbers[name], "") for name in names], line)
    _mesh(builder, reflectors, top.line)
    _originate(builder, nodes)
    return builder
