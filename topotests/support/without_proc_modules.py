"""A pytest plugin: FRR's framework crashes on a kernel that has no /proc/modules."""

import os

from lib import topotest

if not os.path.exists("/proc/modules"):
    topotest.module_present_linux = lambda module, load: False
