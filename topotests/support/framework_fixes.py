"""A pytest plugin that works around faults of FRR's test framework."""

import os

from lib import micronet_compat, topotest
from rcn_lab.base.waiting import wait_for

# It crashes on a kernel that has no /proc/modules.
if not os.path.exists("/proc/modules"):
    topotest.module_present_linux = lambda module, load: False

prefix_for_commands = micronet_compat.Node._get_pre_cmd


def prefix_once_unshared(node, *arguments, **named):
    """The framework waits only until a new router is not in its parent's namespaces. That also
    holds before it has left ours, and then its first commands miss it: `lo` stays down."""

    def has_own_network():
        processes = node.pid, node.unet.pid, "self"
        own, *others = (os.readlink(f"/proc/{each}/ns/net") for each in processes)
        return own not in others

    if not vars(node).get("is_unshared"):
        node.is_unshared = wait_for("a router's namespaces", has_own_network, every=0.01)
    return prefix_for_commands(node, *arguments, **named)


micronet_compat.Node._get_pre_cmd = prefix_once_unshared
