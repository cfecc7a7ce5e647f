"""Which column of a sheet of links holds what, by the words of its header."""

import re
from dataclasses import dataclass

Pair = tuple[int | None, int | None]
NEITHER: Pair = None, None

SIDES = (
    "source|src|from|provider|local|left|near|start|origin|a|1",
    "target|dst|dest|destination|to|customer|remote|right|far|neighbou?r|peer|b|z|2",
)
DEVICE = "node|router|host|hostname|device|switch|system|sysname|name|id|end|side|endpoint|vertex"
PORT = "port|interface|intf|iface|ifname|if|int"
ASN = "as|asn|bgp|number"
RELATIONSHIP = "rel|relation|relationship|type"
WORD = re.compile("|".join(sorted("|".join([*SIDES, DEVICE, PORT, ASN]).split("|"), key=len)[::-1]))


@dataclass(frozen=True)
class Columns:
    near: int = 0
    far: int = 1
    relationship: int | None = None
    ports: Pair = NEITHER
    asns: Pair = NEITHER
    named: bool = False

    def ends(self, cells: list[str]) -> list[str]:
        return [cells[index] for index in (self.near, self.far) if index < len(cells)]


def cell_at(cells: list[str], index: int | None) -> str:
    return cells[index] if index is not None and index < len(cells) else ""


def _meaning(cell: str) -> tuple[str, int | None] | None:
    """What it holds, and of which end. It must be made of known words alone."""
    parts = re.findall(r"[^\W_]+", cell.lower()[:60])
    words = [word for part in parts for word in WORD.findall(part)]
    if not words or "".join(words) != "".join(parts) or re.search(r":\S", cell):
        return None

    def has(pattern: str) -> bool:
        return any(re.fullmatch(pattern, word) for word in words)

    kind = "port" if has(PORT) else "asn" if has(ASN) else "device"
    return kind, next((side for side in (0, 1) if has(SIDES[side])), None)


def _pair(meanings: list[tuple[str, int | None] | None], kind: str) -> Pair:
    """A column that names no end goes to the first that has none."""
    sides = {index: each[1] for index, each in enumerate(meanings) if each and each[0] == kind}
    unsided = iter([index for index, side in sides.items() if side is None])
    near, far = (next((n for n in sides if sides[n] == side), None) for side in (0, 1))
    near = next(unsided, None) if near is None else near
    return near, next(unsided, None) if far is None else far


def header(cells: list[str]) -> Columns | None:
    meanings = [None if cell.lower() in ("id", "number") else _meaning(cell) for cell in cells]
    (near, far), ports, asns = (_pair(meanings, kind) for kind in ("device", "port", "asn"))
    if near is None or far is None:
        (near, far), asns = asns, NEITHER
    if near is None or far is None or not re.search(r"[^\W\d]{2}", cells[near] + " " + cells[far]):
        return None
    relationships = (n for n, cell in enumerate(cells) if re.fullmatch(RELATIONSHIP, cell.lower()))
    return Columns(near, far, next(relationships, None), ports, asns, named=True)
