"""Bridges in a namespace of their own: a LAN, or a cable whose ends can both lose their carrier."""

import json

from .namespace import Namespace

# The kernel reports a lost carrier at once only if a veth's two ends have different indexes.
FIRST_INDEX = 1000


class PatchPanel:
    def __init__(self) -> None:
        self._namespace = Namespace.isolated("10.126.0.0/24")
        self._bridges: set[str] = set()
        self._ports: dict[tuple[str, Namespace], str] = {}

    def close(self) -> None:
        self._namespace.close()

    def plug(self, bridge: str, router: Namespace, interface: str) -> None:
        """Gives the router an interface, which is down."""
        if bridge not in self._bridges:
            self._bridges.add(bridge)
            self._namespace.ip(f"link add {bridge} up type bridge mcast_snooping 0")
        index = FIRST_INDEX + len(self._ports)
        port = self._ports[bridge, router] = f"port{index}"
        far_end = f"name {interface} netns {router.path}"
        self._namespace.ip(
            f"link add {port} index {index} up master {bridge} type veth peer {far_end}"
        )

    def set_carrier(self, bridge: str, router: Namespace, up: bool) -> None:
        self._namespace.set_link(self._ports[bridge, router], up)

    def packets_from(self, bridge: str, router: Namespace) -> int:
        shown = self._namespace.ip(f"stats show dev {self._ports[bridge, router]} group link")
        return int(json.loads(shown)[0]["stats64"]["rx"]["packets"])
