"""Router 2's VRF, a network namespace with links to routers 3 and 4."""

from support.router import PREFIX, address, both
from support.topology import VRF
from support.world import eventually, neighbor_lines

ROUTERS = 4
TOWARD_VRF = dict.fromkeys((3, 4), neighbor_lines(f"{{{VRF}}}", 65002))


def start_vrf(net, *lines):
    sessions = [line for n in (3, 4) for line in neighbor_lines(address(n, VRF), 65000 + n)]
    for world in net.worlds:
        head = [f"router bgp 65002 vrf {world[2].vrf}", "bgp router-id 10.255.1.2"]
        world[2].configure(*head, "no bgp ebgp-requires-policy", *sessions, *lines)


def test_a_vrf_is_a_speaker_of_its_own(net):
    net.start("1-2 1-3", config=TOWARD_VRF)
    start_vrf(net)
    net.exercise((1, 2), {2: [1], 4: [VRF]}, {2: [], 4: [VRF]}, [PREFIX])

    net.originate(1)
    net.agree({4: [VRF]}, [PREFIX])
    speakers = [stamp["routerId"] for stamp in net.rcn[4].paths()[0]["rcn"]["stamps"]]
    assert speakers == ["10.255.1.2", "10.255.0.3", "10.255.0.1"]
    shown = net.rcn[2].vty.json("show bgp vrf r2-red rcn neighbors")["neighbors"]
    assert sorted(shown) == [address(3, VRF), address(4, VRF)]


def test_a_leaked_route_starts_a_new_trail(net):
    net.start("1-2", config=TOWARD_VRF)
    start_vrf(net, *both("import vrf default"))
    net.wait_for_sessions()
    net.originate(1)
    net.agree({2: [1], 3: [VRF], 4: [VRF]}, [PREFIX])
    assert [stamp["routerId"] for stamp in net.rcn[4].paths()[0]["rcn"]["stamps"]] == ["10.255.1.2"]

    net.withdraw(1)
    net.agree({2: [], 3: [], 4: []}, [PREFIX])
    eventually(lambda: net.heard(4), {2})
