"""tools/rcn-lab, and its simulator beside real daemons."""

import json
from dataclasses import replace

import networkx as nx
import pytest
from rcn_lab import options
from rcn_lab.study import planning, real, simulated, timeline
from rcn_lab.study.trial import MECHANISMS, STOCK, Trial, Variant
from rcn_lab.study.tuning import SETTINGS
from support import model
from support.lab import rcn_lab, setup_of, simulate


@pytest.fixture
def ours(rcn):
    return lambda *mechanisms: Variant(mechanisms if rcn.rcn else ())


@pytest.mark.parametrize(
    "line",
    [
        "clique:6",
        "bclique:4 --event link --loop-detection",
        "power-law:5 --routers-per-as 2 --policy valley-free --origin 4 --event link",
    ],
)
def test_the_simulator_agrees_with_real_daemons(ours, line):
    setup = setup_of(line)
    seen = {}
    for variant in STOCK, ours("rcn"):
        trial = Trial(setup, variant, 1)
        seen[variant] = measured = real.run(trial)
        modelled = simulated.run(trial)
        assert (modelled.best, modelled.unreached, measured.unreached) == (measured.best, [], [])
    assert len({each.digest for each in seen.values()}) == 1
    # Only this count is free of races, and so fit for a test.
    if setup.event.is_withdrawal:
        assert measured.updates == modelled.updates == 30
        assert set(timeline.moments(setup, measured)) == {timeline.WITHDRAWAL}
        assert timeline.moments(setup, seen[STOCK])[timeline.DEAD]


def test_real_pings_are_lost_until_the_failover():
    result = rcn_lab("run clique:3 --event link --loss --runs 1 --json --with batching,notices")
    stock, ours = json.loads(result.stdout)["variants"]
    assert stock["pingsLost"]["median"] > 0 and stock["otherMessages"]["median"] == 0
    assert ours["sameRoutes"] and ours["otherMessages"]["median"] > 0


def test_the_default_is_stock_against_rcn_on_a_withdrawal():
    result = rcn_lab("sim clique:16 --json")
    stock, ours = json.loads(result.stdout)["variants"]
    assert (stock["name"], ours["name"], ours["sameRoutes"]) == ("stock", "rcn", True)
    assert stock["updates"]["median"] > 1900 and ours["updates"]["max"] == 16 * 15


def test_a_seed_replays_a_run():
    line, mix = "skewed:40 --event region:10 --mrai 1 --jitter 25", Variant(tuple(MECHANISMS), 70)
    assert simulate(line, mix, 7) == simulate(line, mix, 7) != simulate(line, mix, 8)


def test_routes_are_the_shortest_that_policy_allows():
    setup = setup_of("power-law:30 --event link")
    left = nx.restricted_view(setup.graph, (), setup.event.links)
    distances = nx.shortest_path_length(left, 0)
    best = simulated.run(Trial(setup, STOCK, 1)).best
    assert list(map(len, best)) == [distances[router] for router in setup.watched]


def test_a_route_crosses_no_valley(tmp_path):
    (tmp_path / "rel").write_text("2|1|-1\n2|3|0\n3|4|0\n3|5|-1\n6|5|-1\n")
    assert simulate(f"{tmp_path}/rel --origin 1", STOCK).unreached == [3, 5]
    assert simulate(f"{tmp_path}/rel --origin 1 --policy shortest-path", STOCK).unreached == []


OVERLOAD = "power-law:20 --event region:20 --selection-wait 0 --processing 5ms-20ms"


@pytest.mark.parametrize(
    "mechanism, line",
    [
        ("rcn", "clique:8 --mrai 30"),
        ("assertions", "clique:8"),
        ("failure-withdrawals", "clique:8"),
        ("ghost-flushing", "clique:8 --mrai 2"),
        ("batching", OVERLOAD),
        ("dynamic-mrai", OVERLOAD),
        ("degree-mrai", OVERLOAD),
    ],
)
def test_each_mechanism_saves_updates(ours, mechanism, line):
    without = {"failure-withdrawals": Variant(("assertions",))}
    before, after = simulate(line, without.get(mechanism, STOCK)), simulate(line, ours(mechanism))
    assert after.updates < before.updates and after.digest == before.digest


def test_notices_end_the_outage_of_a_router_s_death_sooner_than_rcn_alone(ours):
    """As on real daemons, it takes a table, and BGP itself is quiet no sooner."""
    line = "ring:7 --event router:1 --prefixes 10000 --cores each"
    before, after = simulate(line, Variant(("rcn",))), simulate(line, ours("notices"))
    assert after.other_messages > 0 and after.digest == before.digest
    assert after.outages[0].worst < 0.9 * before.outages[0].worst


def test_pings_are_lost_for_as_long_as_the_selection_waits():
    """Router 1 falls back after the wait, and router 2 never needs to."""
    assert simulate("clique:3 --event link:0,1 --loss --selection-wait 2", STOCK).pings_lost == 200


def test_deployment_takes_whole_ases_and_only_grows():
    setup = setup_of("power-law:20 --routers-per-as 3")
    none, some, most = (Trial(setup, Variant(("rcn",), n), 1).deployed() for n in (0, 25, 80))
    assert (len(none), len(some), len(most)) == (0, 15, 48) and some < most
    assert all(router - router % 3 in some for router in some)


def test_the_timeline_tells_dead_paths_from_working_ones():
    setup = setup_of("bclique:3 --event link")
    said = [
        (1, 4, [65004, 65003, 65000]),
        (2, 4, [65004, 65005, 65002, 65001, 65000]),
        (3, 4, None),
    ]
    result = replace(simulated.run(Trial(setup, STOCK, 1)), said=said)
    assert timeline.moments(setup, result) == {
        timeline.DEAD: [(1, 4)],
        timeline.WORKING: [(2, 4)],
        timeline.WITHDRAWAL: [(3, 4)],
    }


def test_the_report_is_one_file_and_names_stay_text(tmp_path):
    (tmp_path / "links").write_text("from,to\n<b>$x^$,b\nb,c\nc,<b>$x^$\n")
    assert rcn_lab("sim links --deployed 0,100 --html report", cwd=tmp_path).returncode == 0
    page = (tmp_path / "report").read_text()
    assert page.count("src=") == page.count('src="data:image/png') == 4
    assert "&lt;b&gt;$x^$ withdraws" in page and "<b>" not in page


def test_the_papers_counts_come_out():
    papers = json.loads(rcn_lab("papers --runs 1 --json --only route-change-origin").stdout)
    rows = [row for row in papers["route-change-origin"]["figures"] if row["theirs"]]
    assert (
        [row["ours"] for row in rows] == [row["theirs"] for row in rows] == [81, 205, 295, 445, 595]
    )


def test_the_simulators_settings_are_the_models():
    leaves = model.leaves(is_state=False)
    for name, ours in SETTINGS.items():
        path = name.replace(" ", "/")
        named = [leaf for key, leaf in leaves.items() if f"{key}/".startswith(f"{path}/")]
        assert [each.default for each in ours] == [int(model.argument(n, "default")) for n in named]
        by_type = {"interval": "0..60000", "uint16": "0..65535"}
        limits = (
            model.argument(named[0], "type/range")
            or by_type[model.argument(named[0], "type", "name")]
        )
        assert limits == f"{ours[0].least}..{ours[0].most}", name


@pytest.mark.parametrize(
    "line, message",
    [
        ("run clique:100000", "Use sim"),
        ("run power-law:101 --routers-per-as 2", "Use sim"),
        ("sim clique:100000", "the simulator takes"),
        ("sim clique:1", "write clique:N"),
        ("sim torus:4", "none of clique:N"),
        ("sim clique:1000", "denser than the simulator takes"),
        ("sim fabric:4,2,0", "write fabric:LEAVES"),
        ("sim ring:4 --prefixes 3M", "not a number of prefixes"),
        ("run clique:16 --prefixes 1M", "run takes 83,333 prefixes"),
        ("sim ring:4 --configs /", "needs a cabling file"),
        ("sim absent.gml", "No such file"),
        ("sim clos:3,2 --event link:0,1", "0 has links to 3, 4"),
        ("sim clique:4 --event router:9", "no router '9'"),
        ("sim clique:4 --event region:100", "--event takes"),
        ("sim clique:4 --loss", "survives"),
        ("sim clique:4 --tune hold-time", "takes a number"),
        ("sim clique:4 --with rnc", "none of rcn"),
        ("sim clique:4 --mrai nan", "not a number"),
        ("sim clique:4 --html /absent/report", "cannot write"),
        ("sim power-law:5000 --event region:1", "give --origins"),
    ],
)
def test_a_bad_request_is_refused_with_the_reason(capsys, line, message):
    with pytest.raises((SystemExit, planning.LabError)) as refusal:
        planning.plan(options.parser().parse_args(line.split()))
    assert message in f"{refusal.value} {capsys.readouterr().err}"
