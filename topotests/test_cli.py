"""The commands, through the patched vtysh and in a configuration file."""

import json
import subprocess

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.base.places import BUILD
from rcn_lab.bgp import rcn_wire
from rcn_lab.net.daemon import Flavour
from support.router import PREFIX
from support.vtysh import configure, rcn_lines, running, vtysh
from support.world import eventually

SETTINGS = {
    "hold-time": (1, 3600),
    "cause-limit": (0, 100_000_000),
    "capability-code": (239, 254),
    "attribute-type": (244, 255),
    "notices rate": (1, 1000),
    "notices limit": (0, 65_535),
    "notices probe-timeout": (10, 60_000),
    "notices hop-limit": (2, 32),
    "assertions hold-time": (1, 3600),
    "assertions limit": (0, 100_000_000),
    "batching limit": (1, 10_000_000),
    "batching max-wait": (1, 60_000),
    "mrai dynamic levels {0} {0}": (0, 60_000),
    "mrai dynamic thresholds {0}": (0, 60_000),
    "mrai degree links": (0, 65_535),
    "mrai degree threshold": (0, 65_535),
    "mrai degree intervals {0}": (0, 60_000),
    "event-limit": (1, 10_000),
    "history-limit": (0, 1_000_000),
    "stream tcp 10.0.0.9": (1, 65_535),
    "stream buffer": (16, 1_048_576),
    "stream counter-interval": (0, 3600),
}
TUNING = [
    "bgp rcn hold-time 5",
    "bgp rcn cause-limit 7",
    "bgp rcn capability-code 240",
    "bgp rcn attribute-type 250",
    "bgp rcn watch-only",
    "neighbor eth7 rcn notices",
    "bgp rcn notices rate 3",
    "bgp rcn notices limit 4",
    "bgp rcn notices probe-timeout 50",
    "bgp rcn notices hop-limit 6",
    "bgp rcn assertions",
    "bgp rcn assertions watch-only",
    "bgp rcn assertions hold-time 9",
    "bgp rcn assertions limit 8",
    "bgp rcn ghost-flushing",
    "neighbor fabric failure-withdrawals",
    "bgp rcn batching",
    "bgp rcn batching limit 9",
    "bgp rcn batching max-wait 11",
    "bgp rcn mrai dynamic",
    "bgp rcn mrai dynamic levels 0 3000 4000",
    "bgp rcn mrai dynamic thresholds 1 2",
    "bgp rcn mrai degree",
    "bgp rcn mrai degree threshold 5",
    "bgp rcn mrai degree intervals 250 300",
]
NEIGHBORS = [
    "neighbor fabric peer-group",
    "neighbor fabric remote-as external",
    "neighbor 2001:db8::1 remote-as 1",
    "neighbor eth7 interface remote-as 2",
]
ENABLING = [f"neighbor {name} rcn" for name in ("fabric", "2001:db8::1", "eth7", address(1))]


@pytest.fixture
def lone(star, rcn):
    """The module is loaded, with nothing configured."""
    return star(*NEIGHBORS, flavour=Flavour(rcn.command if rcn.rcn else rcn.command[:1], False))


def test_commands_show_and_their_no_forms_undo_them(lone):
    before = vtysh(lone, "show running-config").stdout
    assert configure(lone, *TUNING, *ENABLING).returncode == 0
    assert running(lone) == sorted(TUNING + ENABLING)

    without_values = [line.rsplit(" ", 1)[0] for line in TUNING[:2]]
    for _ in range(2):  # the second time, there is nothing to undo
        undo = (f"no {line}" for line in without_values + TUNING[2:] + ENABLING)
        assert configure(lone, *undo).returncode == 0
        assert vtysh(lone, "show running-config").stdout == before


def test_written_configuration_survives_a_restart(lone):
    configure(lone, *TUNING, *ENABLING, "exit", "debug bgp rcn")
    before = vtysh(lone, "show running-config").stdout
    lone.daemon.config.write_text("")
    assert vtysh(lone, "write").returncode == 0
    assert rcn_lines(lone.daemon.config.read_text()) == sorted(
        [*TUNING, *ENABLING, "debug bgp rcn"]
    )

    lone.daemon.stop(gracefully=True)
    lone.daemon.start()
    eventually(lambda: vtysh(lone, "show running-config").stdout, before)


def test_a_bad_line_in_a_file_spoils_no_other(lone, tmp_path):
    lines = ["router bgp 65000", TUNING[0], "neighbor 10.9.9.9 rcn", "bgp rcn hold-time 0"]
    (tmp_path / "frr.conf").write_text("\n".join([*lines, *ENABLING, ""]))
    result = vtysh(lone, options=["-f", tmp_path / "frr.conf"])
    assert "Specify remote-as or peer-group commands first" in result.stdout + result.stderr
    assert running(lone) == sorted([TUNING[0], *ENABLING])


def test_ranges_are_those_of_the_model(lone):
    for name, (lowest, highest) in SETTINGS.items():
        for value in lowest, highest:
            result = configure(lone, f"bgp rcn {name} {value}".format(value))
            assert (result.returncode, result.stdout) == (0, "")
        before = running(lone)
        for value in lowest - 1, highest + 1:
            assert configure(lone, f"bgp rcn {name} {value}".format(value)).returncode != 0
        assert running(lone) == before


def test_values_out_of_order_are_refused_with_the_reason(lone):
    configure(lone, *TUNING)
    for line, reason in {
        "dynamic levels 5 4 6": "levels are out of order",
        "dynamic levels 4 6 5": "levels are out of order",
        "dynamic thresholds 10 9": "down threshold is above the up threshold",
        "degree intervals 2 1": "intervals are out of order",
    }.items():
        result = configure(lone, f"bgp rcn mrai {line}")
        assert result.returncode != 0 and reason in result.stdout
        assert running(lone) == sorted(TUNING)
    assert configure(lone, "no bgp rcn mrai dynamic levels").returncode == 0
    assert "levels" not in " ".join(running(lone))


def test_the_model_has_the_state_that_is_shown(star):
    network = star(
        "bgp rcn batching",
        "bgp rcn mrai degree",
        "bgp rcn assertions",
        "bgp rcn assertions hold-time 3600",
    )
    network.flush(network.peer(1), network.peer(2))
    for path in "", "/instance[vrf='default']":
        answer = vtysh(network, f"show yang operational-data /bgpd-rcn:rcn{path} bgpd").stdout
        (instance,) = json.loads(answer)["bgpd-rcn:rcn"]["instance"]
        assert instance["batching"]["state"]["updates-queued"] == "2"
        assert instance["assertions"]["state"]["marks-made"] == "0"
        assert instance["assertions"]["state"]["statements"] == "1"
        assert instance["notices"]["state"]["live"] == "0"
        assert instance["ghost-flushing"]["state"]["routes-flushed"] == "0"
        assert instance["mrai"]["state"]["interval"] == "250"
    assert network.batching()["updatesQueued"] == 2 and network.mrai()["intervalMsecs"] == 250
    assert "Batching is on." in vtysh(network, "show bgp rcn batching").stdout
    assert "Dynamic MRAI is off." in vtysh(network, "show bgp rcn mrai").stdout


def test_settings_go_with_their_owner(lone):
    configure(lone, TUNING[0], *ENABLING, f"neighbor {address(2)} peer-group fabric")
    configure(lone, f"neighbor {address(2)} rcn")
    configure(lone, "no neighbor fabric", "no neighbor eth7 interface", "no neighbor 2001:db8::1")
    configure(lone, *NEIGHBORS, f"neighbor {address(2)} remote-as 3")
    assert running(lone) == sorted([TUNING[0], ENABLING[-1]])

    vtysh(lone, "configure", "no router bgp", "router bgp 7", f"neighbor {address(1)} remote-as 1")
    assert running(lone) == []


def test_a_neighbours_two_switches_are_independent(lone):
    lines = ["neighbor eth7 rcn", "neighbor eth7 failure-withdrawals"]
    for removed, kept in lines, reversed(lines):
        configure(lone, *lines, f"no {removed}")
        assert running(lone) == [kept]


def test_notices_imply_rcn_and_go_with_it(lone):
    configure(lone, "neighbor eth7 rcn notices")
    assert "eth7" in vtysh(lone, "show bgp rcn neighbors").stdout
    configure(lone, "neighbor eth7 rcn", "no neighbor eth7 rcn notices")
    assert running(lone) == ["neighbor eth7 rcn"]
    configure(lone, "neighbor eth7 rcn notices", "no neighbor eth7 rcn")
    assert running(lone) == []


def test_an_address_has_one_spelling(lone):
    configure(lone, "neighbor 2001:DB8:0::0001 rcn")
    assert running(lone) == ["neighbor 2001:db8::1 rcn"]


def test_a_member_is_told_that_rcn_comes_from_its_group(lone):
    configure(lone, "neighbor fabric rcn", "neighbor 10.9.9.9 peer-group fabric")
    result = configure(lone, "no neighbor 10.9.9.9 rcn")
    assert result.returncode != 0 and "has RCN from peer group fabric" in result.stdout
    shown = json.loads(vtysh(lone, "show bgp rcn neighbors json").stdout)
    assert list(shown["neighbors"]) == ["10.9.9.9"]


def test_instances_are_separate(lone):
    view = ["router bgp 7 view it's", "neighbor 10.9.9.9 remote-as 1", "neighbor 10.9.9.9 rcn"]
    assert vtysh(lone, "configure", *view).returncode == 0
    assert "10.9.9.9" in vtysh(lone, "show bgp view it's rcn neighbors").stdout
    assert "10.9.9.9" not in vtysh(lone, "show bgp rcn neighbors").stdout
    assert "no BGP instance blue" in vtysh(lone, "show bgp vrf blue rcn causes").stdout


def test_statistics_work_without_any_bgp(lone):
    vtysh(lone, "configure", "no router bgp")
    assert json.loads(vtysh(lone, "show bgp rcn statistics json").stdout)["liveCauses"] == 0
    assert json.loads(vtysh(lone, "show bgp rcn causes json").stdout) == {"causes": []}
    assert (lone.batching()["enabled"], lone.mrai()["intervalMsecs"]) == (False, 0)


def test_without_the_module_vtysh_says_what_to_do(star, rcn):
    network = star(flavour=Flavour(rcn.command[:1], False))
    for result in configure(network, ENABLING[-1]), vtysh(network, "show bgp rcn causes"):
        assert result.returncode != 0 and 'Add "-M rcn"' in result.stdout


def test_show_and_debug_name_the_cause(star):
    network = star()
    first, second, _ = network.peer(1), network.peer(2), network.peer(3, b"")
    first.announce([PREFIX], [65009], rcn_wire.attribute([(1, 5), (9, 5)]))
    eventually(network.best, "65001 65009")
    vtysh(network, "debug bgp rcn")
    second.withdraw([PREFIX], rcn_wire.attribute(causes=[(9, 6)]))
    eventually(lambda: network.statistics()["obsoletePaths"], 1)

    def shown(command):
        return " ".join(vtysh(network, f"show bgp {command}").stdout.split())

    assert f"{PREFIX} 65009 {address(9)} 6 {address(2)} " in shown("rcn causes")
    (cause,) = json.loads(shown("rcn causes json"))["causes"]
    assert 0 < cause.pop("expiresInSeconds") <= 60
    assert cause == dict(
        prefix=PREFIX, asn=65009, routerId=address(9), tick="6", heardFrom=address(2)
    )
    assert f"obsolete, root cause {address(9)} (AS 65009)" in shown(f"ipv4 {PREFIX}")
    assert "Paths obsolete now 1 " in shown("rcn statistics")
    assert f"{address(2)} 65002 1 0 active" in shown("rcn neighbors")
    states = [
        each["state"] for each in json.loads(shown("rcn neighbors json"))["neighbors"].values()
    ]
    assert states == ["active", "active", "not-negotiated", "down"]
    eventually(lambda: f"from {address(1)} is obsolete" in network.daemon.log.read_text(), True)


@pytest.mark.parametrize(
    "program, module, reason",
    [
        ("stock/sbin/bgpd", "bgpd_rcn.so", "this module was built for another bgpd"),
        ("stock/sbin/mgmtd", "mgmtd_rcn.so", "this module was built for another mgmtd"),
        ("frr/sbin/zebra", "bgpd_rcn.so", "this module was built for another bgpd"),
        ("frr/sbin/bgpd", "bgpd_rcn.so:speed", 'unknown option "speed"'),
    ],
)
def test_a_module_that_cannot_start_says_why_and_crashes_nothing(program, module, reason):
    command = [BUILD / program, "-M", BUILD / "frr/lib/frr/modules" / module]
    result = subprocess.run(command, capture_output=True, text=True, check=False, timeout=30)
    assert result.returncode == 1 and reason in result.stderr


def test_our_lines_need_no_commit_and_outlast_one(lone):
    lines = ["bgp rcn hold-time 5", *ENABLING]
    lone.vty.configure("debug northbound callbacks configuration")
    lone.daemon.configure(*lines, "no neighbor fabric peer-group")
    lone.vty.configure("ip prefix-list other permit any")
    eventually(lambda: "prefix-list" in lone.daemon.log.read_text(), True)
    assert "bgpd-rcn:rcn" not in lone.daemon.log.read_text()
    assert running(lone) == sorted(line for line in lines if "fabric" not in line)
