"""An operator's way with the packages, from installing to removing. The tests run in order."""

import subprocess

import pytest
from rcn_lab.base.waiting import wait_for
from routers import ORIGIN, PREFIX, check_that_rcn_works, configure, start_with_rcn, vtysh
from routers import wait_for_paths, wait_for_rcn

OURS = ("bgpd-rcn", "bgpd-rcn-events", "bgpd-rcn-exporter", "bgpd-rcn-lab")
WANTED = ("libyang3", "frr", "frr-pythontools", "frr-grpc", *OURS)


@pytest.fixture(scope="module")
def packages(builder, pair):
    return builder.packages(pair)


@pytest.fixture(scope="module")
def system(request, clean, pair, packages):
    system = clean(request, pair.debian)
    install = "apt-get -y --no-install-recommends install"
    wanted = system.offer(packages, WANTED, "/srv/debs")
    system.run(
        f"""
        {install} systemd-sysv man-db curl libprotobuf-c1
        cd /opt && apt-get download frr libyang{2 if pair.debian == 12 else 3}
        for deb in *.deb; do dpkg -x $deb debians; done
        {install} --download-only {wanted}
        """
    )
    with system.booted("--private-network"):
        system.run(f"{install} {wanted}")
        yield system


def test_lintian_reports_no_error(packages):
    assert len(packages) > 6
    report = subprocess.run(["lintian", "--allow-root", *packages], capture_output=True, text=True)
    assert [line for line in report.stdout.splitlines() if line.startswith("E:")] == []
    assert report.returncode == 0, report.stderr


def test_the_module_depends_on_one_build_of_frr(system, pair):
    version = system.run("dpkg-query -Wf '${Version}' frr")
    assert version.startswith(pair.frr) and "+rcn" in version
    assert f"frr (= {version})" in system.run("dpkg-query -Wf '${Depends}' bgpd-rcn")


def test_no_update_of_debian_s_replaces_frr(system):
    system.run("dpkg --compare-versions $(dpkg-query -Wf '${Version}' frr) gt 10.3-99+deb13u99")
    assert "frr" not in system.run("apt-get --simulate full-upgrade")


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


def test_frr_starts_with_the_module_and_rcn_works(system, pair):
    start_with_rcn(system)
    assert vtysh(system, 1, "show version").startswith(f"FRRouting {pair.frr}")
    check_that_rcn_works(system)


def test_the_exporter_runs_as_a_service_on_loopback(system):
    def scrape():
        return system.attempt("curl --silent 127.0.0.1:9179/metrics").stdout.splitlines()

    wait_for("a scrape", lambda: 'bgpd_rcn_sessions{state="active",vrf="default"} 2.0' in scrape())
    assert system.run("ss -Htln sport 9179").split()[3::5] == ["127.0.0.1:9179"]

    system.run("echo 'ARGS=--port 9180' >/etc/default/rcn-exporter; systemctl restart rcn-exporter")
    wait_for("the other port", lambda: system.run("ss -Htln sport 9180"))


def test_the_reader_prints_the_stream(system):
    wait_for(
        "the event", lambda: "AS 65003" in system.run("rcn-events print /var/log/frr/*.events")
    )


def test_a_saved_configuration_survives_a_restart(system):
    vtysh(system, 1, "write")
    system.run("systemctl restart frr")
    wait_for_rcn(system)


def test_a_reload_applies_the_file(system):
    system.run("sed -i 's/^router bgp.*/&\\n bgp rcn batching/' /etc/frr/frr.conf")
    system.run("systemctl reload frr")
    wait_for("batching", lambda: "batching" in vtysh(system, 1, "show bgp rcn summary"))


@pytest.mark.parametrize("command", ["sim", "run"])
def test_the_lab_needs_no_checkout(system, command):
    table = system.run(f"cd /tmp; rcn-lab {command} clique:4 --runs 1 --html report.html")
    assert "stock" in table and "rcn" in table
    assert "<img" in system.run("cat /tmp/report.html; rm /tmp/report.html")


def test_the_model_the_schema_and_the_manual_are_there(system):
    system.run(
        """
        cd /usr/share
        test -s yang/bgpd-rcn.yang -a -s bgpd-rcn/bgpd_rcn.proto -a -s doc/bgpd-rcn/docs/commands.md
        test -s bgpd-rcn/monitoring/alerts.yml -a -s bgpd-rcn/monitoring/dashboard.json
        """
    )
    for page in ("bgpd-rcn", "rcn-events", "rcn-exporter", "rcn-lab"):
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
