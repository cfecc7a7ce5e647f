import subprocess
import tempfile
from pathlib import Path

import pytest
from system import System


@pytest.fixture(scope="module")
def clean():
    home = tempfile.mkdtemp(prefix="rcn-install-", dir="/var/tmp")
    try:
        yield System(Path(home) / "root")
    finally:
        subprocess.run(["rm", "-rf", "--one-file-system", home], check=True)
