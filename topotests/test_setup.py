"""tools/setup on a source that it cannot build."""

import subprocess
import tarfile

import pytest
from rcn_lab.base.places import TOP


def refusal_of(source):
    environment = {"PATH": "/usr/bin:/bin"}
    command = [TOP / "tools/setup", "--frr", source]
    done = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=60)
    assert done.returncode == 1 and "==>" not in done.stderr
    return done.stderr


@pytest.mark.parametrize(
    "version, advice",
    [
        ("8.4.4", "The nearest series is 10.3: give that release to 'tools/setup --frr'"),
        ("10.4.1", "The nearest series is 10.3:"),
        ("10.30", "The nearest series is 10.7:"),
        ("10.6-dev", "The nearest series is 10.7: give that release to 'tools/newest-frr setup"),
        ("10.7.1", "build it with 'tools/newest-frr setup --frr'"),
    ],
)
def test_another_release_is_refused_at_once_with_the_nearest_series(tmp_path, version, advice):
    (tmp_path / "frr").mkdir()
    (tmp_path / "frr/configure.ac").write_text(f"AC_INIT([frr], [{version}], [nowhere])\n")
    with tarfile.open(tmp_path / "frr.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "frr", "frr")
    for source in "frr", "frr.tar.gz":
        refusal = refusal_of(tmp_path / source)
        assert f"is FRR {version}" in refusal and advice in refusal


def test_something_else_is_no_source(tmp_path):
    (tmp_path / "page.tar.gz").write_text("<html>")
    for source in tmp_path, tmp_path / "page.tar.gz":
        assert "is not FRR's source" in refusal_of(source)
