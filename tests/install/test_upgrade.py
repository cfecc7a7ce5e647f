"""From the last release's packages, which were for Debian 12 and FRR 10.3, to each of today's."""

from rcn_lab.base.waiting import wait_for
from routers import ROUTERS, check_that_rcn_works, configure, start_with_rcn, vtysh, wait_for_rcn

WANTED = ("libyang3", "frr", "frr-pythontools", "bgpd-rcn", "bgpd-rcn-events")
SETTINGS = ["bgp rcn batching", "bgp rcn hold-time 90", "neighbor 10.0.0.2 rcn notices"]
APT = "apt-get -y --no-install-recommends -o Dpkg::Options::=--force-confold"
VERSIONS = "dpkg-query -Wf '${Version} ' frr bgpd-rcn"
FILES = "cat /etc/frr/{daemons,frr.conf}"
EVENTS = "rcn-events print /var/log/frr/rcn.events"


def rcn_lines(system):
    return [line for line in vtysh(system, 1, "show running-config").splitlines() if "rcn" in line]


def test_an_upgrade_keeps_the_configuration(request, builder, clean, pair):
    system = clean(request, 12)
    old = system.offer(builder.released_packages(), WANTED, "/srv/old")
    new = system.offer(builder.packages(pair), WANTED, "/srv/new")
    system.run(f"{APT} install systemd-sysv {old}")
    if pair.debian == 13:
        system.run("sed -i s/bookworm/trixie/ /etc/apt/sources.list; apt-get update")
    # Only libyang's builds are ordered by their time alone, and the release's may be the later.
    upgrade = f"{APT} --allow-downgrades full-upgrade {new}"
    system.run(f"{upgrade} --download-only")

    with system.booted("--private-network"):
        start_with_rcn(system)
        configure(system, 1, *SETTINGS)
        check_that_rcn_works(system)
        for router in ROUTERS:
            vtysh(system, router, "write")
        wait_for("the event", lambda: "AS 65003" in system.run(EVENTS))
        versions, files, lines = system.run(VERSIONS), system.run(FILES), rcn_lines(system)
        events = system.run(EVENTS)
        assert set(SETTINGS) < {line.strip() for line in lines}

        running = system.run("cat /run/frr/bgpd.pid")
        system.run(upgrade)
        assert system.run("cat /run/frr/bgpd.pid") == running
        system.run("systemctl restart frr")
        for before, after in zip(versions.split(), system.run(VERSIONS).split(), strict=True):
            system.run(f"dpkg --compare-versions {before} lt {after}")
        assert system.run("cat /etc/debian_version").startswith(str(pair.debian))
        assert system.run(FILES) == files
        wait_for_rcn(system)
        assert vtysh(system, 1, "show version").startswith(f"FRRouting {pair.frr}")
        # The release lacks this command, so this is today's module.
        assert "live-causes" in vtysh(system, 1, "show bgp rcn metrics")
        assert rcn_lines(system) == lines
        assert system.run(EVENTS).startswith(events)
        check_that_rcn_works(system)
