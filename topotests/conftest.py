"""FRR's own conftest, which a test outside its tree needs, and our fixtures."""

import importlib.util
import os
from dataclasses import replace
from pathlib import Path

import pytest
from lib import topotest
from rcn_lab.base.places import BUILD
from rcn_lab.net.daemon import Flavour
from support.northbound import GRPC_MODULE, Northbound
from support.router import is_ours
from support.star import Star
from support.topology import twin_meshes
from support.world import Twins

_spec = importlib.util.spec_from_file_location(
    "frr_conftest", Path(topotest.__file__).parents[1] / "conftest.py"
)
_frr = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(_frr)
globals().update({name: value for name, value in vars(_frr).items() if name[0] != "_"})
# It takes seconds a router, and needs a daemon that we do not build.
del globals()["pytest_exception_interact"]


def pytest_addoption(parser):
    _frr.pytest_addoption(parser)
    parser.addoption(
        "--without-rcn",
        action="store_true",
        help="configure none of our features, to see the tests fail",
    )
    parser.addoption("--seeds", default="1-3", help="of the differential test, as 1-3,7")
    parser.addoption("--every-event", action="store_true", help="in test_no_harm.py")
    parser.addoption("--build", default="frr", help="of the lone daemons, under build/")
    parser.addoption(
        "--beside-release",
        action="store_true",
        help="use build/released beside today's routers, and instead of recorded/",
    )
    parser.addoption("--record", action="store_true", help="with that, write recorded/ anew")


def pytest_configure(config):
    _frr.pytest_configure(config)
    # The framework refuses "loadgroup", and needs the mode only to name directories.
    if os.environ["PYTEST_XDIST_MODE"] == "loadgroup":
        os.environ["PYTEST_XDIST_MODE"] = "load"


@pytest.fixture(scope="session")
def rcn(request):
    """The flavour of bgpd under test."""
    bgpd = BUILD / request.config.getoption("--build") / "sbin/bgpd"
    return Flavour((str(bgpd), "-M", "rcn"), rcn=not request.config.getoption("--without-rcn"))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker runs all tests on the twins, and starts with them, since they take longest."""
    items.sort(key=lambda item: "net" not in item.fixturenames)
    for item in items:
        if "net" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("twins"))


@pytest.fixture(scope="session")
def meshes(request, rcn):
    size = max(4, *(getattr(item.module, "ROUTERS", 0) for item in request.session.items))
    with twin_meshes(size, rcn.rcn) as worlds:
        yield worlds


@pytest.fixture
def net(request, meshes):
    """Twin networks of as many routers as the module's ROUTERS, with no BGP configured."""
    numbers = range(1, request.module.ROUTERS + 1)
    twins = Twins(*({number: world[number] for number in numbers} for world in meshes))
    yield twins
    twins.reset()


@pytest.fixture
def star(rcn):
    """Starts a `Star`, whose bgpd must have survived the test and must end cleanly."""
    started = []

    def start(*config, flavour=rcn, kind=Star, **options):
        config = [line for line in config if rcn.rcn or not is_ours(line)]
        started.append(kind(flavour, config, **options))
        return started[-1]

    yield start
    for network in started:
        with network:
            assert not network.daemon.stop(gracefully=True), network.daemon.log.read_text()


@pytest.fixture
def automated(star, rcn):
    """Starts a `Star` with gRPC, and a client. A `bare` one has RCN on no session."""

    def start(*config, bare=False, **options):
        flavour = replace(rcn, command=rcn.command + GRPC_MODULE, rcn=rcn.rcn and not bare)
        network = star(*config, flavour=flavour, **options)
        return network, network.enter_context(Northbound(network.namespaces[0]))

    return start
