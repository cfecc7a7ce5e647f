"""frr-reload.py, and vtysh's help and completion."""

import re
import subprocess
import sys

import pexpect
from rcn_lab.base.numbering import address
from rcn_lab.base.places import BUILD
from rcn_lab.bgp import rcn_wire
from rcn_lab.net.daemon import MODULE_ONLY
from support.router import is_ours
from support.vtysh import rcn_lines, running, vtysh, vtysh_command
from support.world import eventually

ADDED = [
    "bgp rcn hold-time 5",
    "bgp rcn assertions",
    "bgp rcn assertions watch-only",
    "bgp rcn mrai dynamic",
    "bgp rcn mrai dynamic levels 1 2 3",
    "bgp rcn stream tcp 2001:db8::9 4242",
    f"neighbor {address(1)} failure-withdrawals",
]
CHANGED = [
    "bgp rcn hold-time 6",
    "bgp rcn assertions watch-only",
    "bgp rcn mrai dynamic levels 4 5 6",
    "bgp rcn stream unix-socket /run/Collector",
]


def reload(network, lines):
    home = network.daemon.directory
    shown = network.vty.run("show running-config").splitlines()[3:]
    others = [line for line in shown if not is_ours(line)]
    at = 1 + max(index for index, line in enumerate(others) if line.startswith(" neighbor"))
    others[at:at] = (f" {line}" for line in lines)
    (home / "new.conf").write_text("\n".join([*others, ""]))
    (home / "vtysh.conf").write_text("")
    places = ["--bindir", BUILD / "frr/bin", "--confdir", home, "--rundir", home]
    command = [sys.executable, BUILD / "frr/sbin/frr-reload.py", "--reload", "--stdout", *places]
    subprocess.run([*command, "--vty_socket", home, home / "new.conf"], check=True)
    assert running(network) == sorted(lines)


def test_reload_touches_only_the_session_that_changed(star):
    network = star(f"neighbor {address(2)} rcn notices", flavour=MODULE_ONLY)
    network.daemon.configure(f"neighbor {address(1)} rcn", f"neighbor {address(2)} rcn")
    kept = running(network)
    peers = [network.peer(number) for number in (1, 2, 3, 4)]
    for lines in ADDED, CHANGED, []:
        reload(network, kept + lines)
    reload(
        network, [line for line in kept if "notices" not in line] + [f"neighbor {address(3)} rcn"]
    )
    eventually(lambda: [peer.is_up for peer in peers], [True, True, False, True])
    assert network.rcn_neighbor(2)["state"] == "active"


def test_reload_keeps_notices_when_the_line_that_they_imply_goes(star):
    network = star("neighbor {1} rcn notices", neighbors=1)
    peer = network.peer(1, rcn_wire.WITH_NOTICES)
    for line in f"neighbor {address(1)} rcn notices", f"neighbor {address(1)} rcn":
        reload(network, [line])
        network.flush(peer, peer)
        assert network.rcn_neighbor(1)["state"] == "active"


def spellings(syntax):
    """Each word of a command, after some words that may come before it."""
    samples = {"VIEWVRFNAME": "default", "FILENAME": "/a", "A.B.C.D": address(1)}
    samples |= {"A.B.C.D/M": "10.0.0.0/8"}
    typed = []
    for word in re.sub(r"[\[\]<>]|\$\w+", "", syntax).split():
        choices = word.split("|")
        yield from ((" ".join(typed), choice) for choice in choices)
        number = re.fullmatch(r"\((\d+)-\d+\)", word)
        typed.append(number[1] if number else samples.get(choices[0], choices[0]))


def test_every_word_has_help_and_completes(star):
    network = star()
    program, *options = map(str, vtysh_command(network))
    shell = pexpect.spawn(program, options, encoding="utf-8", dimensions=(500, 500), timeout=60)
    network.callback(shell.close, True)
    shell.delaybeforesend = None
    checked = set()
    for entering in [], ["configure", "router bgp"]:
        shell.send("".join(f"{line}\n" for line in entering))
        listed = rcn_lines(vtysh(network, *entering, "list").stdout)
        for before, word in {each for syntax in listed for each in spellings(syntax)}:
            if not re.search("rcn|failure-w", f"{before} {word}"):
                continue
            shell.send(f"{before} ?")
            shell.expect(rf"\n +{re.escape(word)} +\S[^\n]{{2,}}\n")
            if word.islower() and word not in ("rcn", "json"):
                shell.send(f"{word[:-1]}\t")
                shell.expect(rf"# {re.escape(before)} {word} ")
            shell.send("\x15")
            checked.add(word)
    assert {"explain", "marks", "unix-socket", "failure-withdrawals", "(0-3600)"} < checked
