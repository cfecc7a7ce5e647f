"""Splits a configuration for all daemons into its top-level commands, however it is indented."""

import re
from dataclasses import dataclass, field

POLICY = re.compile(
    r"route-map \S+ (permit|deny)|(ip(v6)? )?(prefix|access)-list "
    r"|(bgp|ip) (as-path|\S*community-list|community alias) "
)
OTHER_OPENING = re.compile(
    r"(no )?(frr|hostname|log|service|debug|password|enable|line|agentx|int\w*|vrf|router|bfd|rpki"
    r"|key|segment-routing|mpls ldp|l2vpn|nexthop-group|pbr-map|zebra|dump|end|conf\w*|write"
    r"|ip(v6)? (route|forwarding|nht|protocol|router-id))( |$)"
)


@dataclass
class Block:
    head: str
    lines: list[str] = field(default_factory=list)

    @property
    def is_policy(self) -> bool:
        return POLICY.match(self.head) is not None

    @property
    def is_bgp(self) -> bool:
        """The default instance."""
        return (
            re.fullmatch(r"router bgp [\d.]+( vrf default)?( as-notation \S+)?", self.head)
            is not None
        )


def split(text: str) -> list[Block]:
    blocks, vrf = [Block("")], False
    for line in (" ".join(each.split()) for each in text.split("\n")):
        if not line or line[0] in "!#":
            continue
        vrf = line.startswith("vrf ") or (vrf and re.match(r"ip(v6)? |vni ", line) is not None)
        opens = POLICY.match(line) or OTHER_OPENING.match(line)
        if opens and (not vrf or line.startswith("vrf ")):
            blocks.append(Block(line))
        else:
            blocks[-1].lines.append(line)
    return blocks
