"""Which routes pass a running MRAI timer, and which go on waiting."""

import pytest
from rcn_lab.bgp.rcn_wire import decode
from support.star import WiredStar, prefixes
from support.world import eventually

WHOLE, HALVES = ["20.0.0.0/23"], ["20.0.0.0/24", "20.0.1.0/24"]


@pytest.fixture
def paced(star):
    """The listener has the routes, and waits ten minutes for more. The witness has no MRAI."""

    def start(routes):
        network = star()
        source, listener, witness = network.peer(1, b""), network.peer(2), network.peer(3)
        source.announce(routes, [9])
        eventually(lambda: len(listener.table()), len(routes))
        network.configure(0, "neighbor {2} advertisement-interval 600")
        network.flush(source, witness)  # which starts the timer
        return network, source, listener, witness

    return start


def test_a_pass_is_for_its_own_prefixes(paced):
    gone, replaced, unrelated = prefixes(3)
    network, source, listener, witness = paced([gone, replaced])
    source.announce([unrelated], [8, 9])
    eventually(lambda: unrelated in witness.table(), True)
    source.withdraw([gone])
    source.announce([replaced], [8, 9])
    eventually(
        lambda: [(p, bool(decode(u)[1])) for p, u in listener.table().items()], [(replaced, True)]
    )
    network.flush(source, witness)
    assert list(listener.table()) == [replaced]


def test_other_prefixes_do_not_use_up_the_passes(paced):
    routes = prefixes(20)
    network, source, listener, _ = paced(routes)
    for left, route in reversed(list(enumerate(routes))):
        source.withdraw([route])
        eventually(lambda: len(listener.table()), left)
        source.announce([route], [9])  # so that the next withdrawal has a tick of its own
        eventually(lambda: len(listener.table()), left + 1)
        source.withdraw([route])
        eventually(lambda: len(listener.table()), left)
    assert network.statistics()["mraiSkipsDenied"] == 0


def test_a_replacement_is_not_gathered_for_suppress_fib_pending(star):
    """Two in a row overtake an earlier route, which the witness is sent after the usual second."""
    network = star(
        "bgp suppress-fib-pending",
        "neighbor {2} prefix-list others out",
        "neighbor {3} prefix-list whole out",
        "ip prefix-list others permit 100.0.0.0/8 le 32",
        f"ip prefix-list whole permit {WHOLE[0]}",
        kind=WiredStar,
    )
    source, witness, listener = network.peer(1, b""), network.peer(2), network.peer(3)
    source.announce(WHOLE, [9])
    eventually(lambda: list(listener.table()), WHOLE)
    source.announce(prefixes(1))
    eventually(lambda: [path.get("fibInstalled") for path in network.paths(*prefixes(1))], [True])
    for path in [8, 9], [6, 7, 9]:
        heard = len(listener.updates())
        source.announce(WHOLE, path)
        eventually(lambda: len(listener.updates()) > heard, True)
    eventually(lambda: list(witness.table()), prefixes(1))
    assert listener.last_update < witness.last_update


@pytest.mark.parametrize("old, new", [(HALVES, WHOLE), (WHOLE, HALVES)], ids=["joined", "split"])
@pytest.mark.parametrize("new_first", [True, False], ids=["made first", "broken first"])
def test_a_withdrawal_does_not_leave_an_overlapping_route_behind(paced, old, new, new_first):
    network, source, listener, witness = paced(old)
    steps = [lambda: source.announce(new, [9]), lambda: source.withdraw(old)]
    for step in steps if new_first else reversed(steps):
        step()
        network.flush(source, witness)
    eventually(lambda: sorted(listener.table()), old if new_first else new)
