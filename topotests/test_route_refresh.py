"""A route refresh in an update group, where stock FRR can lose a route or a withdrawal."""

from rcn_lab.daemon import MODULE_ONLY
from rcn_lab.messages import ROUTE_REFRESH
from rcn_lab.network import address
from support.router import PREFIX
from support.star import ENHANCED_REFRESH, REQUEST_REFRESH, prefixes
from support.world import eventually


def group_of_two(star):
    apart = f"no neighbor {address(1)} send-community"
    network = star("bgp rcn batching", apart, flavour=MODULE_ONLY)
    source, asker, other = (network.peer(n, ENHANCED_REFRESH) for n in (1, 2, 3))
    source.announce([PREFIX])
    network.flush(source, asker)
    eventually(lambda: subgroup(network, 2) == subgroup(network, 3), True)
    return network, source, asker, other


def subgroup(network, number):
    return network.neighbor(number)["addressFamilyInfo"]["ipv4Unicast"]["subGroupId"]


def test_the_replay_is_whole_though_the_other_member_is_served_and_leaves(star):
    _, source, asker, other = group_of_two(star)
    seen = len(asker.updates())
    asker.send(REQUEST_REFRESH)
    source.announce(prefixes(1))
    eventually(lambda: prefixes(1)[0] in other.table(), True)
    other.close()
    eventually(lambda: [kind for kind, _ in asker.messages].count(ROUTE_REFRESH), 2)
    assert any(PREFIX in update.announced for update in asker.updates()[seen:])


def test_a_withdrawal_that_mrai_holds_reaches_the_asker(star):
    network, source, asker, other = group_of_two(star)
    network.daemon.configure(*(f"neighbor {address(n)} advertisement-interval 8" for n in (2, 3)))
    eventually(lambda: subgroup(network, 2) == subgroup(network, 3), True)
    spare = iter(prefixes(1000))

    def timers_have_just_begun():
        """They can drift apart, but in a cycle of 8 s some moment leaves both 3 s."""
        source.announce([next(spare)])
        return all(network.neighbor(n).get("mraiTimerExpireInMsecs", 0) > 3000 for n in (2, 3))

    eventually(timers_have_just_begun, True)
    source.withdraw([PREFIX])
    eventually(network.paths, [])
    asker.send(REQUEST_REFRESH)
    eventually(lambda: [PREFIX in peer.table() for peer in (asker, other)], [False, False], 20)
