"""An operator's way with the packages, from installing to removing. The tests run in order."""

import json
import shutil
import subprocess

import pytest
from rcn_lab.base.places import BUILD
from rcn_lab.base.waiting import wait_for

PACKAGES = sorted((BUILD / "packages").glob("*.deb"))
WANTED = (
    "/srv/libyang3_*.deb /srv/frr{,-pythontools,-grpc}_*.deb /srv/bgpd-rcn{,-events,-lab}_*.deb"
)
PREFIX = "192.0.2.0/24"
# Router 1 is the system's own FRR. The others are its instances, in namespaces.
ROUTERS = (1, 2, 3)
ORIGIN = 3


@pytest.fixture(scope="module")
def system(clean):
    for package in PACKAGES:
        shutil.copy(package, clean.path("/srv"))
    clean.run(
        f"""
        apt-get -y --no-install-recommends install systemd-sysv man-db
        cd /opt && apt-get download frr libyang2 && for deb in *.deb; do dpkg -x $deb debians; done
        apt-get -y --no-install-recommends --download-only install {WANTED}
        """
    )
    with clean.booted("--private-network"):
        clean.run(f"apt-get -y --no-install-recommends install {WANTED}")
        yield clean


def vtysh(system, router, *lines):
    instance = f"-N r{router}" if router > 1 else ""
    return system.run(f"vtysh {instance} " + " ".join(f"-c '{line}'" for line in lines))


def configure(system, router, *lines):
    vtysh(system, router, "configure", f"router bgp 6500{router}", *lines)


def show(system, what):
    return json.loads(vtysh(system, 1, f"show bgp {what} json"))


def wait_for_paths(system, count):
    wait_for(
        f"{count} paths", lambda: len(show(system, f"ipv4 {PREFIX}").get("paths", [])) == count
    )


def add_instance(system, router):
    system.run(
        f"""
        ip netns add r{router}
        ip link add to{router} type veth peer lan netns r{router}
        ip link set to{router} master lan up
        ip -n r{router} address add 10.0.0.{router}/24 dev lan
        ip -n r{router} link set lan up
        install -d -o frr -g frr /etc/frr/r{router}
        cp -p /etc/frr/{{daemons,frr.conf,vtysh.conf}} /etc/frr/r{router}
        echo 'watchfrr_options="--netns"' >>/etc/frr/r{router}/daemons
        systemctl start frr@r{router}
        """
    )


def test_lintian_reports_no_error():
    assert len(PACKAGES) > 6
    report = subprocess.run(["lintian", "--allow-root", *PACKAGES], capture_output=True, text=True)
    assert [line for line in report.stdout.splitlines() if line.startswith("E:")] == []
    assert report.returncode == 0, report.stderr


def test_the_module_depends_on_one_build_of_frr(system):
    version = system.run("dpkg-query -Wf '${Version}' frr")
    assert "+rcn" in version
    assert f"frr (= {version})" in system.run("dpkg-query -Wf '${Depends}' bgpd-rcn")


def test_another_bgpd_refuses_the_module(system):
    refusal = system.attempt(
        """
        libraries=$(echo /opt/debians/usr/lib/*-gnu*)
        LD_LIBRARY_PATH=$libraries:$libraries/frr timeout 60 /opt/debians/usr/lib/frr/bgpd \
            -M /usr/lib/*/frr/modules/bgpd_rcn.so
        """
    )
    assert "this module was built for another bgpd" in refusal.stderr
    assert refusal.returncode == 1


def test_frr_starts_with_the_module_and_rcn_works(system):
    system.run(
        """
        sed -i -e 's/^bgpd=no/bgpd=yes/' -e 's/^bgpd_options="/&-M rcn /' /etc/frr/daemons
        ip link add lan up type bridge
        ip address add 10.0.0.1/24 dev lan
        systemctl restart frr
        """
    )
    for router in ROUTERS:
        if router > 1:
            add_instance(system, router)
        lines = ["no bgp ebgp-requires-policy", "no bgp network import-check"]
        for other in set(ROUTERS) - {router}:
            lines += [f"neighbor 10.0.0.{other} {what}" for what in ("remote-as external", "rcn")]
            lines += [f"neighbor 10.0.0.{other} timers connect 1"]
        configure(system, router, *lines)
    configure(system, 1, "bgp rcn stream file /var/log/frr/rcn.events")
    configure(system, ORIGIN, f"network {PREFIX}")
    wait_for_paths(system, 2)
    wait_for("the kernel's route", lambda: "via 10.0.0.3" in system.run(f"ip route show {PREFIX}"))

    configure(system, ORIGIN, f"no network {PREFIX}")
    wait_for_paths(system, 0)
    story = vtysh(system, 1, f"show bgp rcn explain {PREFIX}")
    assert "Root cause: 10.0.0.3 (AS 65003)" in story
    assert "Set aside the path" in story


def test_the_reader_prints_the_stream(system):
    wait_for(
        "the event", lambda: "AS 65003" in system.run("rcn-events print /var/log/frr/*.events")
    )


def test_a_saved_configuration_survives_a_restart(system):
    vtysh(system, 1, "write")
    system.run("systemctl restart frr")
    wait_for("RCN", lambda: vtysh(system, 1, "show bgp rcn neighbors").count("active") == 2)


def test_a_reload_applies_the_file(system):
    system.run("sed -i 's/^router bgp.*/&\\n bgp rcn batching/' /etc/frr/frr.conf")
    system.run("systemctl reload frr")
    wait_for("batching", lambda: "batching" in vtysh(system, 1, "show bgp rcn summary"))


@pytest.mark.parametrize("command", ["sim", "run"])
def test_the_lab_needs_no_checkout(system, command):
    table = system.run(f"cd /tmp; rcn-lab {command} clique:5 --html report.html")
    assert "stock" in table and "rcn" in table
    assert "<img" in system.run("cat /tmp/report.html; rm /tmp/report.html")


def test_the_model_the_schema_and_the_manual_are_there(system):
    system.run(
        """
        cd /usr/share
        test -s yang/bgpd-rcn.yang -a -s bgpd-rcn/bgpd_rcn.proto -a -s doc/bgpd-rcn/docs/commands.md
        """
    )
    for page in ("bgpd-rcn", "rcn-events", "rcn-lab"):
        assert "SYNOPSIS" in system.run(f"man {page}")


def test_frr_goes_on_without_the_module(system):
    removal = system.attempt("apt-get -y purge 'bgpd-rcn*'")
    assert removal.returncode == 0
    assert "remove '-M rcn' from /etc/frr/daemons" in removal.stdout + removal.stderr
    assert system.run("find /usr -xdev -name 'rcn*' -o -name '*[_-]rcn*'") == ""

    system.run("sed -i 's/-M rcn //' /etc/frr/daemons")
    # FRR's unit allows three starts in three minutes, and this is the fourth.
    system.run("systemctl reset-failed frr; systemctl restart frr")
    configure(system, ORIGIN, f"network {PREFIX}")
    wait_for_paths(system, 2)


def test_frr_can_be_removed_too(system):
    system.run("systemctl stop 'frr@*'; apt-get -y purge 'frr*' libyang3")
    assert system.run("find /usr -xdev -iname '*frr*' -o -name 'libyang*'") == ""
    assert system.attempt("grep -qx bgpd /proc/[0-9]*/comm").returncode != 0
