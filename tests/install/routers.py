"""Three routers on a LAN in one system: its own FRR is router 1, and its instances the others."""

import json

from rcn_lab.base.waiting import wait_for

PREFIX = "192.0.2.0/24"
ROUTERS = (1, 2, 3)
ORIGIN = 3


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


def wait_for_rcn(system):
    command = "vtysh -c 'show bgp rcn neighbors'"
    wait_for("RCN", lambda: system.attempt(command).stdout.count("active") == 2)


def _add_instance(system, router):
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


def start_with_rcn(system):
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
            _add_instance(system, router)
        lines = ["no bgp ebgp-requires-policy", "no bgp network import-check"]
        for other in set(ROUTERS) - {router}:
            lines += [f"neighbor 10.0.0.{other} {what}" for what in ("remote-as external", "rcn")]
            lines += [f"neighbor 10.0.0.{other} timers connect 1"]
        configure(system, router, *lines)
    configure(system, 1, "bgp rcn stream file /var/log/frr/rcn.events")


def check_that_rcn_works(system):
    configure(system, ORIGIN, f"network {PREFIX}")
    wait_for_paths(system, 2)
    wait_for("the kernel's route", lambda: "via 10.0.0.3" in system.run(f"ip route show {PREFIX}"))

    configure(system, ORIGIN, f"no network {PREFIX}")
    wait_for_paths(system, 0)
    story = vtysh(system, 1, f"show bgp rcn explain {PREFIX}")
    assert "Root cause: 10.0.0.3 (AS 65003)" in story
    assert "Set aside the path" in story
