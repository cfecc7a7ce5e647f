"""FRR's own conftest, which a test outside its tree needs, and our fixtures."""

import importlib.util
from dataclasses import replace
from pathlib import Path

import lib
import pytest
from rcn_lab.daemon import RCN

pytest.register_assert_rewrite("support")

_spec = importlib.util.spec_from_file_location(
    "frr_conftest", Path(lib.__file__).parents[1] / "conftest.py"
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
        help="configure RCN nowhere, to see the tests fail",
    )
    parser.addoption("--seeds", default="1-3", help="of the differential test, as FIRST-LAST")


@pytest.fixture(scope="session")
def rcn(request):
    """The flavour of bgpd under test."""
    return replace(RCN, rcn=not request.config.getoption("--without-rcn"))


@pytest.fixture(scope="module")
def topology(request, rcn):
    """A module sets ROUTERS, and may set TOPOLOGY to further options of `mesh_twins`."""
    from support.topology import mesh_twins

    options = getattr(request.module, "TOPOLOGY", {})
    yield from mesh_twins(request.module.__name__, request.module.ROUTERS, rcn.rcn, **options)


@pytest.fixture
def net(topology):
    """The module's twin networks, with no BGP configured."""
    yield topology
    topology.reset()


@pytest.fixture
def star(rcn):
    """Starts a `Star`, whose bgpd must have survived the test and must end cleanly."""
    from support.star import Star

    started = []

    def start(*config, flavour=rcn, **options):
        started.append(Star(flavour, config, **options))
        return started[-1]

    yield start
    for network in started:
        with network:
            assert network.daemon.stop(gracefully=True) == 0, network.daemon.log.read_text()
