import subprocess
import tempfile
from pathlib import Path

import pytest
from building import PAIRS, Builder
from system import System


def pytest_addoption(parser):
    parser.addoption("--as-built", action="store_true", help="test the last build; build nothing")


@pytest.fixture(scope="session")
def builder(pytestconfig):
    return Builder(pytestconfig)


@pytest.fixture(scope="module", params=PAIRS, ids=str)
def pair(request):
    return request.param


@pytest.fixture(scope="session")
def scratch():
    """Gives a new folder, which goes when the fixture that asked for it does."""

    def new_folder(request):
        folder = tempfile.mkdtemp(prefix="rcn-install-", dir="/var/tmp")
        command = ["rm", "-rf", "--one-file-system", folder]
        request.addfinalizer(lambda: subprocess.run(command, check=True))
        return Path(folder)

    return new_folder


@pytest.fixture(scope="session")
def clean(builder, scratch):
    return lambda request, debian: System(builder.clean_root(debian), scratch(request) / "root")
