"""The exporter, its alert rules and its dashboard, with a real Prometheus."""

import json
import re
import subprocess

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.base.places import TOP
from rcn_lab.net.daemon import Flavour
from rcn_model import counters
from rcn_model.places import MODEL
from support.events import condemn_a_path, tell
from support.rerouting import Edge
from support.router import stopped
from support.star import prefixes
from support.watching import EXPORTER, PROMTOOL, Watcher
from support.world import eventually

DASHBOARD = json.loads((TOP / "monitoring/dashboard.json").read_text())
VARIABLES = {"$instance": ".*", "$vrf": ".*", "$__rate_interval": "1m", "$__range": "1h"}


def promtool(*arguments, **options):
    done = subprocess.run([PROMTOOL, *arguments], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr


def test_it_has_every_counter_and_warning_under_a_conventional_name(star):
    network = star("bgp rcn hold-time 3600", "bgp rcn mrai degree")
    condemn_a_path(network)
    watcher = Watcher(network)
    promtool("check", "metrics", input=watcher.page())
    samples, offered = watcher.samples(), network.vty.json("show bgp rcn metrics")
    expected = {
        ("up",): 1,
        ("sessions", "active"): 3,
        ("sessions", "down"): 1,
        ("sessions", "incompatible"): 0,
        ("obsolete_paths",): 1,
        ("causes_learned_total",): 1,
        ("mrai_interval_seconds",): 0.25,
        ("warning", "neighbors/down"): 1,
        ("warning", "marks-expired"): 0,
        ("mechanism_info", "mrai degree"): 1,
    }
    assert {key: samples[key] for key in expected} == expected
    assert {("warning", each["name"]) for each in offered["warnings"]} <= samples.keys()
    unknown = offered["counters"].keys() ^ {each.path for each in counters.read(MODEL)}
    assert unknown == {"neighbors/active", "neighbors/configured", "neighbors/down"}
    assert watcher.page(address(0)) is None  # only on loopback


def test_a_large_table_adds_no_series(star):
    network = star("bgp rcn hold-time 3600")
    peer, watcher = network.peer(1), Watcher(network)
    before = watcher.samples().keys()
    for batch in range(40):
        tell(peer, (9 + batch, 6), prefixes=prefixes(500, 500 * batch))
    eventually(lambda: watcher.samples()[("live_causes",)], 20_000)
    assert watcher.samples().keys() == before


def test_it_outlives_a_bgpd_that_hangs_ends_or_lacks_the_module(star, rcn):
    network = star()
    watcher, daemon, down = Watcher(network, "--timeout", "1"), network.daemon, {("up",): 0}
    with stopped(daemon.process.pid):
        assert watcher.samples() == down
    eventually(lambda: watcher.samples()[("up",)], 1)
    daemon.stop()
    assert watcher.samples() == down
    daemon.flavour = Flavour(rcn.command[:1], False)
    daemon.start()
    network.vty.run("show version")
    assert watcher.samples() == watcher.samples() == down

    watcher.exporter.terminate()
    assert watcher.exporter.wait() == 0
    advice = "busy or hangs|answers again|Is bgpd running|this release's -M rcn"
    assert re.findall(advice, watcher.log.read_text())[-4:] == advice.split("|")


@pytest.mark.parametrize(
    "option, complaint",
    [
        ("--port=0", "from 1 to 65535"),
        ("--timeout=nan", "above 0"),
        ("--address=", "is empty"),
        ("--address=192.0.2.1", "cannot listen on 192.0.2.1 port 9179"),
    ],
)
def test_a_bad_option_gets_a_clear_error(option, complaint):
    done = subprocess.run([EXPORTER, option], capture_output=True, text=True, timeout=60)
    assert done.returncode and complaint in done.stderr and "Traceback" not in done.stderr


def test_the_alert_rules_fire_when_they_should():
    promtool("test", "rules", TOP / "topotests/support/alert_cases.yml")


def test_prometheus_sees_a_reroute_and_then_the_end_of_bgpd(star):
    network = star(kind=Edge, neighbors=2)
    first, second = network.peer(1), network.peer(2)
    first.announce(prefixes(30))
    second.announce(prefixes(40), [7])
    watcher = Watcher(network)
    watcher.start_prometheus()

    def values(name):
        return [float(each["value"][1]) for each in watcher.query(f"bgpd_rcn_{name}")]

    eventually(lambda: values("fast_reroute_protected_ratio"), [0.75])
    network.at_rest()
    assert "RcnSessionDown" not in watcher.alerts()
    first.close()
    eventually(lambda: values("fast_reroute_duration_seconds_count"), [1])
    (reroute,) = network.state()["reroutes"]
    assert values("fast_reroute_duration_seconds_sum") == [reroute["durationUsecs"] / 1e6]
    eventually(lambda: "RcnSessionDown" in watcher.alerts(), True)

    for panel in DASHBOARD["panels"]:
        for target in panel["targets"]:
            expression = re.sub(r"\$\w+", lambda found: VARIABLES[found[0]], target["expr"])
            assert watcher.query(expression), expression
    named = set(re.findall(r"bgpd_rcn_(\w+)", (TOP / "monitoring/alerts.yml").read_text()))
    assert named <= {name for name, *_ in watcher.samples()}

    network.daemon.stop(gracefully=True)
    eventually(watcher.alerts, {"RcnBgpdDown"})
