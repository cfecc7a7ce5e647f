"""Calls a function in a sandbox, which takes all its processes along when it ends."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import TypeVar

from ..base.places import SANDBOX
from ..base.waiting import LabError

Argument = TypeVar("Argument")
Value = TypeVar("Value")


def call(function: Callable[[Argument], Value], argument: Argument, doing: str) -> Value:
    with open(os.memfd_create("call"), "w+b") as exchange:
        pickle.dump((function, argument), exchange)
        exchange.seek(0)
        command = [str(SANDBOX), __name__, str(exchange.fileno())]
        with subprocess.Popen(command, pass_fds=[exchange.fileno()]) as sandbox:
            try:
                if sandbox.wait():
                    raise LabError(f"{doing} failed")
            finally:
                sandbox.terminate()
        exchange.seek(0)
        value: Value = pickle.load(exchange)
        return value


if __name__ == "__main__":
    with open(int(sys.argv[1]), "r+b") as shared:
        called, given = pickle.load(shared)
        try:
            result = called(given)
        except LabError as error:
            sys.exit(f"rcn-lab: {error}")
        shared.seek(0)
        pickle.dump(result, shared)
