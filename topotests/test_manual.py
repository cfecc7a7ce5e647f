"""The manual's examples, fed to a real bgpd."""

import re
import textwrap

import pytest
from rcn_lab.base.places import TOP
from rcn_lab.net.daemon import Flavour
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
