"""Which router each `neighbor` is, and so which sessions there are."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace
from ipaddress import ip_address

import networkx as nx

from ..graphs.building import as_number
from ..graphs.topology import name_of
from .router import IPV4, IPV6, Neighbor, Router


@dataclass(frozen=True)
class Wish:
    """One end's half of a session."""

    neighbor: Neighbor
    is_on_cable: bool
    cable: int | None = None  # which of the parallel ones, if that is known


def _wanted_as(router: Router, neighbor: Neighbor) -> int | None:
    given = neighbor.setting("remote-as") or ""
    return router.asn if given == "internal" else as_number(given)


def _fits(router: Router, neighbor: Neighbor, far: Router | None) -> bool:
    given = neighbor.setting("remote-as")
    if far is None or given == "auto":
        return True
    if given == "external":
        return far.asn != router.asn
    shown = {as_number((n.setting("local-as") or "0").split()[0]) for n in far.neighbors}
    shown.add(as_number(far.setting("bgp confederation identifier") or ""))
    return _wanted_as(router, neighbor) in {far.asn, *shown} - {None}


def _ports_toward(router: Router, neighbor: Neighbor) -> list[str]:
    with suppress(ValueError):
        return [port for port, own in router.addresses if ip_address(neighbor.name) in own.network]
    return []


def _paired(ours: list[Wish], theirs: list[Wish]) -> list[tuple[Wish, Wish]]:
    if any(wish.cable is None or not wish.is_on_cable for wish in ours + theirs):
        return list(zip(ours, theirs))
    by_cable = {wish.cable: wish for wish in theirs}
    return [(wish, by_cable.pop(wish.cable)) for wish in ours if wish.cable in by_cable]


class Matcher:
    """`cabling` has every device, and `routers` those that have a configuration."""

    def __init__(self, cabling: nx.Graph, routers: dict[int, Router]) -> None:
        self._cabling, self._routers = cabling, routers
        self._speakers = {n: router for n, router in routers.items() if router.asn}
        self._owners: dict[object, list[tuple[int, str]]] = defaultdict(list)
        for number, router in self._speakers.items():
            for port, address in router.addresses:
                self._owners[address.ip].append((number, port))
        for number, router in self._speakers.items():
            with suppress(ValueError):
                router_id = ip_address(router.setting("bgp router-id") or "")
                self._owners.setdefault(router_id, [(number, "lo")])
        self.wishes: dict[tuple[int, int], list[Wish]] = defaultdict(list)
        # By what is wrong with them: the router and its neighbour.
        self.dropped: dict[str, list[str]] = defaultdict(list)
        self.guessed: list[str] = []
        carried = {
            family
            for family in (IPV4, IPV6)
            for router in self._speakers.values()
            if any(router.activates(neighbor, family) for neighbor in router.neighbors)
        }
        self.family = IPV6 if carried == {IPV6} else IPV4
        for number, router in self._speakers.items():
            self._match_all(number, router)
        for (near, far), wishes in list(self.wishes.items()):
            if far in self._speakers and not self.wishes.get((far, near)):
                self._accept_from_range(far, near, wishes)

    def _drop(self, why: str, near: int, neighbor: Neighbor) -> None:
        self.dropped[why].append(f"{name_of(self._cabling, near)} to {neighbor.name}")

    def _cables(self, near: int, far: int) -> list[dict[int, str]]:
        edge = self._cabling.get_edge_data(near, far)
        return [] if edge is None else list(edge.get("cables", [{near: "", far: ""}]))

    def _may_speak(self, device: int) -> bool:
        return device in self._speakers or device not in self._routers

    def _on_port(self, near: int, port: str) -> list[int]:
        return [
            far
            for far in self._cabling[near]
            if self._may_speak(far) and any(c[near] == port for c in self._cables(near, far))
        ]

    def _surely(self, near: int, neighbor: Neighbor) -> tuple[int, bool] | None:
        """By its address, or by the cable at its port; and whether it is on that cable."""
        try:
            address = ip_address(neighbor.name)
        except ValueError:
            ends = self._on_port(near, neighbor.name)
            return (ends[0], True) if len(ends) == 1 else None
        ports = _ports_toward(self._routers[near], neighbor)
        owners = [far for far, _ in self._owners.get(address, []) if far != near]
        ends = [far for port in ports for far in self._on_port(near, port)]
        if far := [each for each in owners if each in ends] or owners:
            is_loopback = dict(self._owners[address])[far[0]].startswith(("lo", "dummy"))
            return far[0], not is_loopback and self._cabling.has_edge(near, far[0])
        ends = [far for far in ends if _fits(self._routers[near], neighbor, self._routers.get(far))]
        return (ends[0], True) if len(ends) == 1 else None

    def _probably(self, near: int, neighbor: Neighbor) -> tuple[int, bool] | None:
        """The first device with the right AS that has a cable to spare."""
        router = self._routers[near]
        spare = [
            far
            for far in self._cabling[near]
            if len(self.wishes.get((near, far), [])) < len(self._cables(near, far))
            and (far in self._speakers or not self._cabling.nodes[far].get("skipped"))
            and self._may_speak(far)
            and _fits(router, neighbor, self._routers.get(far))
        ]
        spare.sort(key=lambda far: far not in self._speakers)
        named = {c[near] for far in self._cabling[near] for c in self._cables(near, far)}
        is_unplugged = neighbor.setting("interface") is not None and "" not in named
        return (spare[0], True) if spare and not is_unplugged else None

    def _match_all(self, near: int, router: Router) -> None:
        unsure = []
        for neighbor in router.neighbors:
            ports = {neighbor.name, *_ports_toward(router, neighbor)}
            if neighbor.setting("shutdown") is not None or ports & router.shut_ports:
                self._drop("shut down", near, neighbor)
            elif not router.activates(neighbor, self.family):
                self._drop(f"without {self.family}", near, neighbor)
            elif found := self._surely(near, neighbor):
                self._wish(near, neighbor, *found)
            else:
                unsure.append(neighbor)
        for neighbor in unsure:
            if found := self._probably(near, neighbor):
                self._wish(near, neighbor, *found)
                far, own = (name_of(self._cabling, each) for each in (found[0], near))
                self.guessed.append(f"{own}'s {neighbor.name} as {far}")
            else:
                self._drop("whose far end is not in the topology", near, neighbor)

    def _wish(self, near: int, neighbor: Neighbor, far: int, is_on_cable: bool) -> None:
        if _fits(self._routers[near], neighbor, self._routers.get(far)):
            ports = neighbor.name, *_ports_toward(self._routers[near], neighbor)
            cables = (n for n, cable in enumerate(self._cables(near, far)) if cable[near] in ports)
            self.wishes[near, far].append(Wish(neighbor, is_on_cable, next(cables, None)))
        else:
            self._drop("with the wrong remote-as", near, neighbor)

    def _accept_from_range(self, listener: int, caller: int, wishes: list[Wish]) -> None:
        own = [address.ip for _, address in self._routers[caller].addresses]
        for listened, group in self._routers[listener].ranges:
            if not own or any(address in listened.network for address in own):
                if _fits(self._routers[listener], group, self._routers[caller]):
                    self.wishes[listener, caller] = [replace(w, neighbor=group) for w in wishes]
                    return
        for wish in wishes:
            self._drop("that only one end has", caller, wish.neighbor)

    def as_of_stranger(self, device: int) -> int | None:
        """As its neighbours' configurations have it."""
        wanted = (
            _wanted_as(self._routers[near], wish.neighbor)
            for (near, far), wishes in self.wishes.items()
            for wish in wishes
            if far == device
        )
        return next(filter(None, wanted), None)

    def sessions(self) -> dict[tuple[int, int], dict[int, list[Wish]]]:
        """For each pair, each end's halves. A device without a configuration agrees to all."""
        found = {}
        for (near, far), ours in self.wishes.items():
            theirs = self.wishes.get((far, near), [])
            if far not in self._speakers:
                found[near, far] = {near: ours}
            elif near < far and (pairs := _paired(ours, theirs)):
                found[near, far] = {near: [n for n, _ in pairs], far: [n for _, n in pairs]}
        return found
