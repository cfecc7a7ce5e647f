"""Finds each device's configuration: where containerlab binds it, or by its name in a folder."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..base.waiting import LabError
from ..graphs.building import normal_name
from ..graphs.text import lines_of, read_text

# Without the first, each daemon has its own.
INTEGRATED, SPLIT = "frr.conf", (
    "zebra.conf",
    "staticd.conf",
    "ospfd.conf",
    "isisd.conf",
    "bgpd.conf",
)
OF_QUAGGA = "Quagga.conf"
CABLING = ["*.clab.y*ml", "clab.y*ml", "topology.y*ml", "*.dot", "*.gv", "*.csv", "*.tsv"]
CABLING += ["*.gml", "*.graphml", "cabl*", "links*", "topology*"]
# Other makers' configurations give no more than this.
FOREIGN_AS = re.compile(r'(?:^ *router bgp|autonomous-system"?:?) +([\d.]+)', re.MULTILINE)

Files = dict[str, Path]  # by name in /etc/frr, where "" is the folder itself


@dataclass(frozen=True)
class Found:
    text: str = ""
    runs_bgpd: bool = True
    missing: tuple[Path, ...] = ()


def _text(path: Path) -> str:
    with lines_of(str(path)):
        return read_text(str(path))


def read(files: Files) -> Found:
    inside = {name: files[""] / name for name in (INTEGRATED, *SPLIT, "daemons") if "" in files}
    there = {name: path for name, path in (inside | files).items() if path.is_file()}
    texts = [_text(there[name]) for name in (INTEGRATED,) if name in there]
    if not any("router bgp" in text for text in texts):
        texts += [_text(there[name]) for name in SPLIT if name in there]
    daemons = _text(there["daemons"]) if "daemons" in there else ""
    if re.search(r"^frr_profile=\W?datacenter", daemons, re.MULTILINE):
        texts = ["frr defaults datacenter", *texts] if texts else []
    wanted = (files[name] for name in ("", INTEGRATED, "bgpd.conf") if name in files)
    return Found(
        "\n".join(texts),
        re.search(r"^bgpd=\W?no", daemons, re.MULTILINE) is None,
        tuple(path for path in wanted if not path.exists()),
    )


def foreign_as(files: Files) -> str | None:
    path = files.get("startup-config")
    found = FOREIGN_AS.search(_text(path)) if path and path.is_file() else None
    return found[1] if found else None


def _named_in(folder: Path) -> Iterator[tuple[str, Files]]:
    for entry in sorted(folder.iterdir()):
        places = entry, entry / "frr", entry / "etc/frr"
        holds = (p for p in places if (p / INTEGRATED).is_file() or (p / "bgpd.conf").is_file())
        if place := next(holds, None):
            yield entry.name, {"": place}
        elif (entry / OF_QUAGGA).is_file():
            yield entry.name, {INTEGRATED: entry / OF_QUAGGA}
        elif entry.name in ("configs", "config") and entry.is_dir():
            yield from _named_in(entry)
        elif entry.is_file() and entry.name != "vtysh.conf":
            if found := re.fullmatch(r"(.+?)([-_.](frr|bgpd))?\.(conf|cfg|frr)", entry.name):
                yield found[1], {INTEGRATED: entry}


def in_folder(folder: Path) -> dict[str, Files]:
    """By the device's name: NAME.conf, or NAME/frr.conf."""
    if not folder.is_dir():
        raise LabError(f"{folder} is no folder")
    found: dict[str, Files] = {}
    for name, files in _named_in(folder):
        if found.setdefault(normal_name(name), files) != files:
            raise LabError(f"{folder} has two configurations for {name}")
    return found


def hostname(files: Files) -> str:
    found = re.search(r"^\s*hostname (\S+)", read(files).text, re.MULTILINE)
    return normal_name(found[1]) if found else ""


def cabling_in(folder: Path) -> Path | None:
    for pattern in CABLING:
        paths = sorted(path for path in folder.glob(pattern) if path.is_file())
        if len(paths) > 1:
            advice = f"name one, and add --configs {folder}"
            raise LabError(f"{folder} has both {paths[0].name} and {paths[1].name}; {advice}")
        if paths:
            return paths[0]
    return None
