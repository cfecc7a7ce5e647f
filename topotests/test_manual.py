"""The manual's examples, fed to a real bgpd."""

import re
import textwrap

import pytest
from rcn_lab.base.places import TOP
from rcn_lab.net.daemon import Flavour
from rcn_model import counters, settings
from rcn_model.places import MODEL
from support.vtysh import rcn_lines, running, vtysh

PAGES = {
    page.name: page.read_text() for page in [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))]
}
MANUAL = "\n".join(PAGES.values())
EXAMPLES = [
    pytest.param(textwrap.dedent(block), id=f"{name}-{number}")
    for name, text in PAGES.items()
    for number, block in enumerate(re.findall(r"^ *```\w*\n(.*?)^ *```$", text, re.S | re.M))
    if re.search(r"^ *(router bgp|bgp|neighbor) ", block, re.M)
]


@pytest.fixture
def blank(star, rcn):
    network = star(flavour=Flavour(rcn.command if rcn.rcn else rcn.command[:1], False))
    network.vty.configure("no router bgp")
    return network


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_configuration_example_is_accepted_whole(blank, example):
    blank.vty.configure(*example.splitlines())
    assert running(blank) == rcn_lines(example) != []


def test_each_command_shown_with_its_output_runs(star):
    network = star()
    commands = set(re.findall(r"^r\d+# (.*)", MANUAL, re.M))
    assert len(commands) > 10
    assert [command for command in commands if vtysh(network, command).returncode] == []


def test_the_manual_names_every_command(star):
    vty = star().vty
    listed = vty.run("list")
    vty.run("configure terminal")
    vty.run("router bgp")
    listed += vty.run("list")
    vty.run("end")

    # Its fixed words, up to the first argument.
    ours = set(
        re.findall(
            r"^ *(?:\[no\] )?((?:show )?bgp) (?:\S+ VIEWVRFNAME\] )?(rcn[a-z -]+)", listed, re.M
        )
    )
    names = {" ".join(words).strip() for words in ours}
    assert len(names) > 35
    assert sorted(name for name in names if name not in MANUAL) == []
    shown = "\n".join(re.findall(r"^r\d+# (.*)", MANUAL, re.M))
    assert sorted(name for name in names if name.startswith("show") and name not in shown) == []


def rows(page):
    """Each row of a table that begins with code, as its cells."""
    lines = re.findall(r"^\| (`.*) \|$", PAGES[page], re.M)
    return [[cell.strip("`") for cell in line.split(" | ")] for line in lines]


def test_one_page_has_every_setting_with_its_range_and_default():
    def as_row(setting):
        leaves, kinds = setting.leaves, {leaf.kind for leaf in setting.leaves}
        words = ["bgp rcn", *setting.words]
        if kinds == {settings.Kind.SWITCH}:
            return " ".join(words), "on" if leaves[0].default else "off"
        is_number = settings.Kind.NUMBER
        words += [f"({n.least}-{n.most})" if n.kind is is_number else n.kind.name for n in leaves]
        defaults = " ".join(str(leaf.default) for leaf in leaves)
        return " ".join(words), defaults if kinds == {is_number} else "none"

    listed = [tuple(row[:2]) for row in rows("configuration.md") if row[0].startswith("bgp rcn")]
    assert sorted(listed) == sorted(map(as_row, settings.read(MODEL)))
    assert [name for name in PAGES if "| Command | Default |" in PAGES[name]] == [
        "configuration.md"
    ]


def test_one_page_has_every_counter_by_its_path_and_its_key(star):
    modelled = [(n.path, "total" if n.only_rises else "now") for n in counters.read(MODEL)]
    assert sorted(tuple(row[1:3]) for row in rows("counters.md")) == sorted(modelled)
    vty = star().vty
    for section in PAGES["counters.md"].split("\n## ")[1:]:
        shown = vty.json(re.search("^`(show .*)`$", section, re.M)[1])
        assert set(re.findall(r"^\| `(\w+)`", section, re.M)) - shown.keys() == set()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    plain = (re.sub(r"\]\(.*?\)", "", each).lower() for each in headings)
    return {re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in plain}


def test_every_link_leads_somewhere():
    broken = []
    for page in [*TOP.glob("*.md"), *TOP.glob("docs/*.md")]:
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []


# Those that have no everyday meaning too.
TERMS = {
    "first-release": "first release",
    "mrai": "MRAI",
    "path-exploration": "path exploration",
    "rcn": "RCN",
    "speaker": "speakers?",
    "stamp": "stamps?",
    "stock": "[Ss]tock",
    "tick": "ticks?",
    "trail": "trails?(?![ -]updates?| lists?)",
    "trail-update": "trail updates?",
}
NOT_PROSE = r"^```(?s:.*?)^```|^#.*|`.*?`|^\|.*\n\|[-:|]+$|!?\[[^]]*\]\((?![^)]*glossary).*?\)"


@pytest.mark.parametrize("name", sorted(PAGES.keys() - {"glossary.md"}))
def test_a_term_s_first_use_leads_to_the_glossary(name):
    prose = re.sub(NOT_PROSE, "", PAGES[name], flags=re.M)
    firsts = {anchor: re.search(rf"\b{term}\b(.*)", prose) for anchor, term in TERMS.items()}
    unlinked = [
        found[0][:40]
        for anchor, found in firsts.items()
        if found and not re.match(rf"[^][]*\]\(\S*glossary.md#{anchor}\)", found[1])
    ]
    assert unlinked == []
