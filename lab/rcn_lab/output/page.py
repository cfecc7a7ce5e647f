"""A report as one HTML file, with its pictures inside."""

from base64 import b64encode
from dataclasses import dataclass
from html import escape

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 70em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .25em .8em; text-align: right; border-bottom: 1px solid #ccc }
th:first-child, td:first-child { text-align: left }
p { white-space: pre-wrap }
figure { margin: 2em 0 }
img { max-width: 100% }
"""
CAPTIONS = {
    "network": "A square is the origin, and orange is what fails. Routers of one colour share"
    " an AS, but for the grey ones. Dashed sessions ride an IGP.",
    "comparison": "Bars are medians, and whiskers the least and the most.",
    "timeline": "The UPDATEs for the origin's prefix in the first run, nearest routers on top.",
    "deployment": "The gain in the median, against how widely a mechanism is deployed.",
}


@dataclass(frozen=True)
class Section:
    title: str
    text: list[str]
    table: list[list[str]]
    pictures: dict[str, bytes]


def _row(cells: list[str], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"


def _section(section: Section) -> list[str]:
    text = "\n".join(section.text)
    parts = [f"<h2>{escape(section.title)}</h2>", f"<p>{escape(text)}</p>"]
    if section.table:
        heading, *rows = section.table
        parts += ["<table>", _row(heading, "th"), *(_row(row, "td") for row in rows), "</table>"]
    for name, png in section.pictures.items():
        image = f'<img alt="{name}" src="data:image/png;base64,{b64encode(png).decode()}">'
        parts.append(f"<figure>{image}<figcaption>{CAPTIONS.get(name, '')}</figcaption></figure>")
    return parts


def html(sections: list[Section]) -> str:
    head = f'<meta charset="utf-8"><title>rcn-lab</title><style>{STYLE}</style>'
    body = [part for section in sections for part in _section(section)]
    return "\n".join(["<!doctype html>", '<html lang="en">', head, *body, "</html>", ""])
