"""The real vtysh, on a star's bgpd."""

import subprocess

from rcn_lab.base.places import BUILD

from .router import is_ours


def vtysh_command(network):
    home = str(network.daemon.directory)
    return [BUILD / "frr/bin/vtysh", "--vty_socket", home, "--config_dir", home]


def vtysh(network, *commands, options=()):
    words = [word for each in commands for word in ("-c", each)]
    command = [*vtysh_command(network), *options, *words]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def configure(network, *lines):
    return vtysh(network, "configure", "router bgp", *lines)


def rcn_lines(text):
    return sorted(line.strip() for line in text.splitlines() if is_ours(line))


def running(network):
    return rcn_lines(vtysh(network, "show running-config").stdout)
