"""A newcomer's way with the last commit, as an ordinary user of a clean Debian."""

import shlex
import subprocess

import pytest
from rcn_lab.base.places import TOP

# The kernel lets a user mount /proc only where all of one is in view, and a container's is not.
WHOLE_PROC = "mkdir /run/proc; mount -t proc proc /run/proc"
ALL_RIGHTS = "--capability=all", "--system-call-filter=pidfd_getfd"


@pytest.fixture(scope="module", params=[12, 13], ids="debian{}".format)
def system(request, clean):
    system = clean(request, request.param)
    git = ["git", "-c", "safe.directory=*"]
    subprocess.run(
        [*git, "-C", TOP, "bundle", "create", system.path("/srv/all"), "HEAD"], check=True
    )
    system.run("apt-get -y --no-install-recommends install git; useradd --create-home ann")
    as_ann(system, "git clone --bare /srv/all origin").check_returncode()
    return system


def as_ann(system, script, *options):
    return system.attempt(f"{WHOLE_PROC}; runuser -l ann -c {shlex.quote(script)}", *options)


def demo_in(system, directory):
    clone = f"test -d '{directory}' || git clone -q file://$HOME/origin '{directory}'"
    return as_ann(system, f"{clone}; '{directory}/tools/demo'")


def test_a_path_with_a_space_is_refused_at_once(system):
    demo = demo_in(system, "my projects/rcn")
    assert demo.returncode == 1
    assert "move this checkout to a path without spaces" in demo.stderr
    assert "==>" not in demo.stderr


def test_without_sudo_it_says_what_root_must_install(system):
    demo = demo_in(system, "rcn")
    assert demo.returncode == 1
    assert "As root, run: apt-get install autoconf" in demo.stderr
    assert "==>" not in demo.stderr


def test_with_sudo_the_demo_installs_all_that_it_needs(system):
    system.run(
        """
        apt-get -y --no-install-recommends install sudo
        echo 'ann ALL=NOPASSWD: ALL' >/etc/sudoers.d/ann
        """
    )
    demo = demo_in(system, "rcn")
    assert demo.returncode == 0, demo.stderr
    assert "UPDATEs" in demo.stdout


def test_make_distcheck_passes(system):
    check = as_ann(
        system,
        "cd rcn/build && PKG_CONFIG_PATH=$PWD/libyang/lib/pkgconfig CXXFLAGS=-O0"
        " make -C module -j$(nproc) distcheck",
    )
    assert check.returncode == 0, check.stdout[-3000:] + check.stderr[-3000:]


def test_the_tests_install_all_that_they_need_and_pass(system):
    tests = as_ann(system, "rcn/tools/test", *ALL_RIGHTS)
    assert tests.returncode == 0, tests.stdout[-3000:] + tests.stderr[-3000:]
