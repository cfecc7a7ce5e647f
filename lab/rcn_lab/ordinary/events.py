"""What happens to a network in an ordinary week."""

import struct
from dataclasses import dataclass
from functools import partial
from typing import Callable, Iterator, Optional

from ..bgp import encoding
from .listening import NO_WAIT
from .plans import Plan
from .site import USUAL_COST, Site

MED = encoding.attribute(encoding.OPTIONAL, 4, struct.pack("!I", 50))
COMMUNITY = encoding.attribute(0xC0, 8, struct.pack("!HH", 7, 7))
# After a change of policy, bgpd waits up to half a second.
ANNOUNCEMENT_DELAY = 0.6


@dataclass(frozen=True)
class Event:
    """`switch` makes it happen if given False, and undoes it if given True."""

    kind: str
    subject: str
    switch: Callable[[Site, bool], None]
    nearby: tuple[int, ...] = ()  # the routers whose cables it may touch
    victim: Optional[int] = None  # a router that stops, and whose own routes do not count

    @property
    def is_failure(self) -> bool:
        return self.kind in ("link", "router", "withdrawal")

    def __str__(self) -> str:
        return f"{self.kind} {self.subject}"


def _link(near: int, far: int, site: Site, up: bool) -> None:
    site.set_link(near, far, up)
    if up:
        site.wait_for_sessions()


def _router(router: int, keep_forwarding: bool, site: Site, up: bool) -> None:
    site.set_router(router, up, keep_forwarding)
    if up:
        site.wait_for_sessions()
        site.configure(router, NO_WAIT)
        site.listen(router)


def _drain(router: int, site: Site, up: bool) -> None:
    site.configure(router, f"{'no ' * up}bgp graceful-shutdown")
    site.wait_for_calm(ANNOUNCEMENT_DELAY)


def _igp_cost(router: int, site: Site, up: bool) -> None:
    site.set_igp_cost(router, USUAL_COST * (1 if up else 2))


def _change(prepends: int, more: bytes, site: Site, up: bool) -> None:
    site.feed(0, site.plan.sites[0][0], 0 if up else prepends, b"" if up else more)


def _withdrawal(site: Site, up: bool) -> None:
    if up:
        site.feed(0, site.plan.sites[0][0])
    else:
        site.starve(0, site.plan.sites[0][0])


def events(plan: Plan) -> Iterator[Event]:
    name = plan.name
    for near, far in plan.graph.edges:
        yield Event("link", f"{name(near)}-{name(far)}", partial(_link, near, far), (near, far))
    for router in plan.graph:
        yield Event(
            "router",
            name(router),
            partial(_router, router, False),
            (router, *plan.graph[router]),
            router,
        )
        yield Event("drain", name(router), partial(_drain, router))
        if name(router).startswith("edge"):
            yield Event("IGP cost", name(router), partial(_igp_cost, router))
    source = name(plan.sites[0][0])
    yield Event("prepend", source, partial(_change, 1, b""))
    yield Event("MED", source, partial(_change, 0, MED))
    yield Event("community", source, partial(_change, 0, COMMUNITY))
    yield Event("withdrawal", source, _withdrawal)


def with_graceful_restart(plan: Plan) -> Plan:
    plan.everywhere("bgp graceful-restart", "bgp graceful-restart preserve-fw-state")
    # A helper tries to connect only once, so the router that restarts has to.
    plan.everywhere("no neighbor {neighbor} passive")
    return plan


def restarts(plan: Plan) -> Iterator[Event]:
    """For a plan with_graceful_restart(). A feeder's routes would not outlast its router."""
    for router in plan.graph:
        if not any(router in sites for sites in plan.sites):
            yield Event("restart", plan.name(router), partial(_router, router, True), victim=router)
