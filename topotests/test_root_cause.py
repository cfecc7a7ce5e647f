"""A link fails three hops away, and every way of asking names the same speaker."""

import shutil
import tempfile
from pathlib import Path

import pytest
from support.events import bodies, parsed, rcn_events, records
from support.northbound import GRPC_MODULE, Northbound
from support.router import PREFIX, address
from support.world import eventually

ROUTERS = 6
CULPRIT = "10.255.0.2"
SESSIONS = "1-2 2-3 3-4 4-5 1-6 6-5"
LONGER = ["neighbor {5} route-map longer out", "exit", "route-map longer permit 1"]
LONGER += ["set as-path prepend 7 7 7 7"]


@pytest.fixture
def home():
    """These daemons run as frr, who cannot enter pytest's directories."""
    with tempfile.TemporaryDirectory() as path:
        shutil.chown(path, "frr")
        yield Path(path)


def test_explain_yang_and_the_stream_name_the_speaker(net, home):
    streams = {number: home / f"r{number}" for number in range(2, 6)}
    config = {number: [f"bgp rcn stream file {path}"] for number, path in streams.items()}
    far = net.rcn[5]
    far.kill()
    far.restart(options=GRPC_MODULE)
    net.start(SESSIONS, config={**config, 6: LONGER})
    net.wait_for_sessions()
    net.originate(1)
    net.agree({5: [4]}, [PREFIX])
    net.link_down(2, 1)
    net.agree({5: [6], 2: [3]}, [PREFIX])

    steps = far.vty.json(f"show bgp rcn explain {PREFIX}")["steps"]
    (cause,) = [step["cause"] for step in steps if step["kind"] == "cause"]
    assert (cause["routerId"], cause["neighbor"]["name"]) == (CULPRIT, address(4, 5))
    assert (steps[-1]["kind"], steps[-1]["path"]["neighbor"]["name"]) == ("chosen", address(6, 5))
    assert f"Root cause: {CULPRIT} (AS 65002)" in far.vty.run(f"show bgp rcn explain {PREFIX}")

    with Northbound(far.namespace) as client:
        (event,) = client.instance("STATE")["state"]["event"]
    assert (event["router-id"], event["tick"]) == (CULPRIT, cause["tick"])

    eventually(lambda: all(bodies(records(path)) for path in streams.values()), True)
    streamed = bodies(records(streams[5]))[-1]
    assert (streamed["speaker"]["routerId"], streamed["tick"]) == (CULPRIT, cause["tick"])

    (timeline,) = parsed(rcn_events("timeline", "--json", *reversed(streams.values())).stdout)
    assert timeline["text"].startswith(f"{CULPRIT} (AS 65002) lost its session with 10.1.2.1")
    assert [each["source"]["speaker"]["asn"] - 65000 for each in timeline["routers"]] == [
        2,
        3,
        4,
        5,
    ]
