"""The event stream, to collectors that are well, slow, dead or gone."""

import os
import socket
import subprocess

import pytest
from rcn_lab.base.numbering import address
from rcn_lab.net.daemon import MODULE_ONLY
from support.events import READER, bodies, parsed, rcn_events, records, tell, ticks
from support.router import PREFIX
from support.vtysh import configure, running
from support.world import eventually


def status(network):
    return network.vty.json("show bgp rcn stream")


def live_reader(network, *arguments):
    """Returns the process, and a function that gives what it has printed."""
    output = network.home / "reader"
    with network.namespaces[0].entered(), output.open("w") as file:
        reader = subprocess.Popen([READER, *arguments, "--json"], stdout=file)
    network.callback(network.enter_context(reader).kill)
    return reader, lambda: parsed(output.read_text())


@pytest.mark.parametrize("kind", ["tcp", "unix-socket"])
def test_a_collector_may_start_late_and_come_back(star, tmp_path, kind):
    place = [address(9), "4242"] if kind == "tcp" else [str(tmp_path / "socket")]
    network = star(f"bgp rcn stream {kind} {' '.join(place)}")
    peer = network.peer(1)
    for tick in 1, 2:
        eventually(lambda: "error" in status(network), True)
        tell(peer, (9, tick))
        reader, heard = live_reader(network, "listen", *place)
        eventually(lambda: ticks(heard()), [tick])
        reader.kill()
    assert (status(network)["connections"], status(network)["recordsLost"]) == (2, 0)


def test_a_file_is_followed_across_a_rotation(star, tmp_path):
    stream = tmp_path / "events"
    network = star(f"bgp rcn stream file {stream}")
    peer = network.peer(1)
    eventually(stream.exists, True)
    _, heard = live_reader(network, "follow", stream)
    tell(peer, (9, 1))
    eventually(lambda: ticks(heard()), [1])
    stream.rename(tmp_path / "events.1")
    tell(peer, (9, 2))
    eventually(lambda: ticks(heard()), [1, 2])
    assert ticks(records(stream)) == [2]


@pytest.mark.parametrize("kind", ["unix-socket", "file"])
def test_a_stalled_collector_costs_a_counted_gap_and_nothing_else(star, tmp_path, kind):
    place, saved = tmp_path / "place", tmp_path / "saved"
    if kind == "file":
        os.mkfifo(place)
        collector = open(os.open(place, os.O_RDONLY | os.O_NONBLOCK), "rb")
    else:
        server = socket.create_server(str(place), family=socket.AF_UNIX)
        server.settimeout(60)
    network = star(f"bgp rcn stream {kind} {place}", "bgp rcn stream buffer 16")
    if kind != "file":
        with server, server.accept()[0] as connection:
            connection.setblocking(False)
            collector = connection.makefile("rb")
    peer, listener = network.peer(1), network.peer(2)

    tell(peer, *((9, tick) for tick in range(1, 5001)))
    network.flush(peer, listener)
    eventually(lambda: status(network)["recordsLost"] > 3000, True)
    assert status(network)["bytesWaiting"] <= 16 * 1024

    def accounted_for():
        with saved.open("ab") as file:
            file.write(collector.read() or b"")
        stream = records(saved)
        lost = sum(int(gap["recordsLost"]) for gap in bodies(stream, "gap"))
        # The last causes may not have been reported yet, and so are neither waiting nor lost.
        return lost == status(network)["recordsLost"] and len(ticks(stream)) + lost >= 5000

    with collector:
        eventually(accounted_for, True)
    printed = rcn_events("print", saved)
    assert "GAP: " in printed.stdout and "missing" not in printed.stderr


def test_counters_and_mrai_changes_are_streamed(star, tmp_path):
    stream, degree = tmp_path / "events", "bgp rcn mrai degree"
    network = star(
        degree,
        f"{degree} threshold 1",
        f"bgp rcn stream file {stream}",
        "bgp rcn stream counter-interval 1",
    )
    tell(network.peer(1), (9, 1))
    network.peer(2)

    def latest(kind):
        return (bodies(records(stream), kind) or [{}])[-1]

    eventually(lambda: latest("counters").get("values", {}).get("causes-learned"), "1")
    eventually(lambda: latest("mraiChange").get("intervalMs"), 2000)
    assert latest("mraiChange")["previousIntervalMs"] == 250


def test_a_stream_alone_changes_no_routing_and_ends_whole(star, tmp_path):
    network = star(f"bgp rcn stream file {tmp_path}/quiet", flavour=MODULE_ONLY)
    network.flush(network.peer(1), network.peer(2))
    assert network.statistics()["causesOriginated"] == 0

    network = star(f"bgp rcn stream file {tmp_path}/events", f"network {PREFIX}")
    tell(network.peer(1), (9, 1))
    eventually(lambda: network.statistics()["rootCauses"], 1)
    assert network.daemon.stop(gracefully=True) == 0
    assert ticks(records(tmp_path / "events")) == [1]


def test_one_destination_replaces_another_and_a_bad_one_replaces_none(star, tmp_path):
    network = star(flavour=MODULE_ONLY)
    for place in f"file {tmp_path}/a", "tcp 2001:db8::1 9", "unix-socket /a", "tcp 10.0.0.9 9":
        assert configure(network, f"bgp rcn stream {place}").returncode == 0
        assert running(network) == [f"bgp rcn stream {place}"]
        eventually(lambda: status(network)["destination"], place)
    for bad, reason in {"file here": "absolute path", "unix-socket " + "/a" * 60: "length"}.items():
        result = configure(network, f"bgp rcn stream {bad}")
        assert result.returncode != 0 and reason in result.stdout
    assert configure(network, "no bgp rcn stream file").returncode == 0
    assert running(network) == [f"bgp rcn stream {place}"]
    configure(network, "no bgp rcn stream tcp")
    eventually(lambda: "destination" in status(network), False)
    tasks = f"/proc/{network.daemon.process.pid}/task"
    eventually(lambda: "rcn_stream" in subprocess.getoutput(f"cat {tasks}/*/comm"), False)
