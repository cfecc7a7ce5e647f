"""The image under podman, and the example fabric on it. The tests run in order."""

import json
import shutil
import subprocess

import pytest
from fabric import Podman, deploy
from rcn_lab.base.places import TOP
from rcn_lab.base.waiting import wait_for

FAR_HOSTS = "10.1.2.0/24"
# Each goes its own way through ECMP, by its source address.
SOURCES = [f"10.1.1.{host}" for host in range(10, 26)]


@pytest.fixture(scope="module", params=["10.3", "10.7"], ids="frr{}".format)
def frr(request):
    return request.param


@pytest.fixture(scope="module")
def archive(builder, frr):
    return builder.image(frr)


@pytest.fixture(scope="module")
def image(frr):
    return f"localhost/bgpd-rcn:{frr}"


@pytest.fixture(scope="module")
def podman(request, scratch, archive):
    home = scratch(request)
    podman = Podman(home)
    podman("load", "--input", archive)
    yield podman
    podman("rm", "--all", "--force", "--time=0")
    subprocess.run(["umount", "--quiet", home / "root/overlay"])


@pytest.fixture(scope="module")
def example(request, scratch):
    return shutil.copytree(TOP / "examples/fabric", scratch(request) / "fabric")


def ports_toward(podman, router, prefix):
    routes = json.loads(podman.exec(router, f"ip -json route show {prefix}"))
    hops = {hop["id"]: hop for hop in json.loads(podman.exec(router, "ip -json nexthop"))}
    used = [hops.get(route.get("nhid"), route) for route in routes]
    return {
        (hops[member["id"]] if member else hop)["dev"]
        for hop in used
        for member in hop.get("group", [None])
    }


def unanswered(podman):
    script = "for from; do ping -c1 -W2 -I $from 10.1.2.2 >/dev/null || echo $from; done"
    return podman("exec", "host1", "sh", "-c", script, "sh", *SOURCES).split()


@pytest.mark.parametrize("kind", ["oci-archive", "docker-archive"])
def test_the_archive_is_in_both_formats(archive, image, kind):
    inspect = ["skopeo", "inspect", "--config", f"{kind}:{archive}:{image}"]
    config = json.loads(subprocess.check_output(inspect))["config"]
    assert config["Entrypoint"] == ["/sbin/tini", "--"]
    assert config["Cmd"] == ["/usr/lib/frr/docker-start"]


def test_the_example_names_the_default_image():
    assert (
        "image: localhost/bgpd-rcn:10.3\n" in (TOP / "examples/fabric/fabric.clab.yml").read_text()
    )


def test_the_example_fabric_comes_up(podman, example, image, frr):
    deploy(podman, example / "fabric.clab.yml", image)
    for leaf, prefix in ("leaf1", FAR_HOSTS), ("leaf2", "10.1.1.0/24"):
        wait_for("both uplinks", lambda: ports_toward(podman, leaf, prefix) == {"eth1", "eth2"})
        assert podman.exec(leaf, "vtysh -c 'show bgp rcn neighbors'").count("active") == 2
    assert podman.exec("leaf1", "vtysh -c 'show version'").startswith(f"FRRouting {frr}")
    for source in SOURCES:
        podman.exec("host1", f"ip address add {source}/24 dev eth1")
    assert unanswered(podman) == []
    assert "Warning" not in podman.exec("leaf1", "vtysh -c 'show bgp rcn summary'")


def test_it_fails_over_with_fast_reroute(podman):
    def reroutes(leaf):
        shown = podman.show(leaf, "bgp rcn fast-reroute")["reroutes"]
        return [each for each in shown if each.get("prefixes")]

    podman.exec("leaf2", "ip link set eth1 down")
    # The failure is not leaf1's own, so only spine1's notice can have moved its group.
    assert wait_for("a reroute", lambda: reroutes("leaf1"))[0]["trigger"] == "notice"
    assert wait_for("a reroute", lambda: reroutes("leaf2"))[0]["trigger"] != "notice"
    assert ports_toward(podman, "leaf1", FAR_HOSTS) == {"eth2"}
    assert unanswered(podman) == []

    podman.exec("leaf2", "ip link set eth1 up")
    wait_for("both uplinks", lambda: ports_toward(podman, "leaf1", FAR_HOSTS) == {"eth1", "eth2"})
    assert unanswered(podman) == []


def test_watchfrr_restarts_bgpd_with_the_module(podman):
    before = podman.exec("spine1", "cat /run/frr/bgpd.pid").strip()
    podman.exec("spine1", f"kill -KILL {before}")
    command = ["exec", "spine1", "vtysh", "-c", "show bgp rcn neighbors"]
    wait_for("RCN", lambda: podman.attempt(*command).stdout.count("active") == 2, seconds=180)
    assert podman.exec("spine1", "cat /run/frr/bgpd.pid").strip() != before


def test_a_reload_reads_the_bound_file(podman, example):
    with open(example / "spine2.conf", "a") as file:
        file.write(" bgp rcn batching\n")
    podman.exec("spine2", "/usr/lib/frr/frr-reload.py --reload /etc/frr/frr.conf")
    assert "bgp rcn batching" in podman.exec("spine2", "vtysh -c 'show running-config'")


@pytest.mark.parametrize("options", ["-M rcn", "-Mrcn -M bmp", "-M bgpd_rcn", "-M rpki"])
def test_the_module_is_loaded_once_whatever_the_options(podman, example, image, options):
    (example / "own").write_text(f'bgpd=yes\nbgpd_options="-A 127.0.0.1 {options}"\n')
    binds = {"own": "daemons", "leaf1.conf": "frr.conf"}
    volumes = [f"--volume={example / name}:/etc/frr/{place}:ro" for name, place in binds.items()]
    podman.start("lone", "--replace", *volumes, image)
    wait_for(
        "fast reroute", lambda: podman.show("lone", "bgp rcn fast-reroute").get("mode") == "on"
    )


def test_it_runs_with_no_mount_and_stops_when_asked(podman, image):
    podman.start("bare", image)
    modules = ["exec", "bare", "vtysh", "-c", "show modules"]
    wait_for("the module", lambda: "bgpd_rcn" in podman.attempt(*modules).stdout)
    podman("stop", "--time=60", "bare")
    assert podman("inspect", "--format={{.State.ExitCode}}", "bare") == "0\n"


def test_it_holds_nothing_of_this_machine_s_apt(podman):
    assert "Proxy " not in podman.exec("host1", "apt-config dump Acquire::http Acquire::https")
    sources = podman.exec("host1", "sh -c 'cat /etc/apt/sources.list /etc/apt/sources.list.d/*; :'")
    assert sources == podman.exec("host1", "cat /usr/share/doc/apt/examples/debian.sources")
