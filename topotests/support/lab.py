"""tools/rcn-lab, as a command and from inside."""

import subprocess

from rcn_lab import options
from rcn_lab.base.places import TOP
from rcn_lab.study import planning, simulated
from rcn_lab.study.trial import Trial


def rcn_lab(line, **named):
    command = [TOP / "tools/rcn-lab", *line.split()]
    return subprocess.run(command, capture_output=True, text=True, **named)


def setup_of(line):
    return planning.plan(options.parser().parse_args(["sim", *line.split()]))


def simulate(line, variant, seed=1):
    return simulated.run(Trial(setup_of(line), variant, seed))
