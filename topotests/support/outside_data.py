"""Public data that is not ours to ship. docs/testing.md lists the files."""

import os
from pathlib import Path

import pytest


def outside_data(name):
    """Skips the test unless RCN_TEST_DATA is set, and then insists on the file."""
    folder = os.environ.get("RCN_TEST_DATA")
    if not folder:
        pytest.skip(f"needs {name} in the folder that RCN_TEST_DATA names")
    path = Path(folder, name)
    assert path.is_file(), f"RCN_TEST_DATA is set, but there is no {path}"
    return path
