"""What an event does to each block of prefixes at each router, and what of that is harm."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Iterable, Iterator

from ..bgp.messages import UPDATE, parse_update
from ..net.kernel import Change, routes_of
from .events import Event
from .listening import block_of
from .site import Site

# A router and a block. Which of a block's prefixes a passing state catches is chance.
Place = tuple[int, int]
NextHops = dict[int, frozenset[int]]


@dataclass
class Effects:
    moved: set[Place] = field(default_factory=set)  # in the kernel
    withdrawn: set[Place] = field(default_factory=set)  # from the listener
    looped: set[Place] = field(default_factory=set)

    def add(self, more: "Effects") -> None:
        self.moved |= more.moved
        self.withdrawn |= more.withdrawn
        self.looped |= more.looped


def _is_on_a_loop(next_hops: NextHops, router: int) -> bool:
    seen: set[int] = set()
    ahead = set(next_hops.get(router, ()))
    while ahead and router not in ahead:
        seen |= ahead
        ahead = {hop for each in ahead for hop in next_hops.get(each, ())} - seen
    return bool(ahead)


class Observer:
    def __init__(self, site: Site) -> None:
        self.site = site
        self.next_hops: dict[str, NextHops] = defaultdict(dict)
        self._changes_read = 0
        site.wait_for_calm()
        self._read_kernels()

    def _apply(self, changes: Iterable[Change], effects: Effects) -> None:
        for router, prefix, gateways in changes:
            hops = frozenset(self.site.router_at[gateway] for gateway in gateways)
            known = self.next_hops[prefix]
            if hops != known.get(router, frozenset()):
                known[router] = hops
                effects.moved.add((router, block_of(prefix)))
                if _is_on_a_loop(known, router):
                    effects.looped |= {
                        (n, block_of(prefix)) for n in known if _is_on_a_loop(known, n)
                    }

    def routes(self) -> dict[tuple[str, int], frozenset[int]]:
        return {
            (prefix, router): hops
            for prefix, known in self.next_hops.items()
            for router, hops in known.items()
            if hops
        }

    def _read_kernels(self) -> Effects:
        effects, fresh = Effects(), self.site.kernels.changes[self._changes_read :]
        self._changes_read += len(fresh)
        self._apply(fresh, effects)
        return effects

    def _catch_up(self, routers: Iterable[int], effects: Effects) -> None:
        """With what their kernels did in silence, when a cable went."""
        for router in routers:
            now = {prefix: Change(router, prefix, frozenset()) for prefix in self.next_hops}
            now |= {each.prefix: each for each in routes_of(router, self.site.namespaces[router])}
            self._apply(now.values(), effects)

    def watch(self, event: Event, up: bool) -> Effects:
        listeners = {n: each for n, each in self.site.listeners.items() if n != event.victim}
        heard = {router: len(listener.messages) for router, listener in listeners.items()}
        if event.victim is not None and event.is_failure and not up:
            for known in self.next_hops.values():
                known[event.victim] = frozenset()
        event.switch(self.site, up)
        self.site.wait_for_calm()
        effects = self._read_kernels()
        self._catch_up(event.nearby, effects)
        effects.withdrawn = {
            (router, block_of(prefix))
            for router, listener in listeners.items()
            for kind, body in listener.messages[heard[router] :]
            if kind == UPDATE and body[:2] != b"\0\0"
            for prefix in parse_update(body).withdrawn
        }
        return effects


def harm(event: Event, ours: Effects, stock: Effects) -> Iterator[tuple[str, set[Place]]]:
    """After a failure, a route that stock moves is not one that it leaves alone."""
    for what, done, usual in [
        ("moved", ours.moved, stock.moved),
        ("looped", ours.looped, stock.looped | stock.moved),
        (
            "withdrawn",
            ours.withdrawn,
            stock.withdrawn | (stock.moved if event.is_failure else set()),
        ),
    ]:
        if places := {place for place in done - usual if place[0] != event.victim}:
            yield what, places
