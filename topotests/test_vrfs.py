"""Router 2 has a VRF, as a network namespace, that holds its links to routers 3 and 4."""

from support.router import PREFIX, address, both
from support.world import eventually, neighbor_lines

ROUTERS = 4


def add_vrf(router):
    router.gear.use_netns_vrf()
    if router.number != 2:
        return
    vrf = f"{router.gear.name}-red"
    router.gear.net.add_netns(vrf)
    for other in 3, 4:
        router.gear.net.set_intf_netns(f"to{other}", vrf, up=True)
        router.gear.cmd_raises(f"ip -n {vrf} address add {address(2, other)}/24 dev to{other}")


TOPOLOGY = {"prepare": add_vrf}


def start_vrf(net, *lines):
    for world in net.worlds:
        head = [f"router bgp 65002 vrf {world[2].gear.name}-red", "bgp router-id 10.255.1.2"]
        sessions = neighbor_lines("{3}", 65003) + neighbor_lines("{4}", 65004)
        world[2].configure(*head, "no bgp ebgp-requires-policy", *sessions, *lines)


def test_a_vrf_is_a_speaker_of_its_own(net):
    toward_vrf = neighbor_lines("{2}", 65002)
    net.start("1-2 1-3", config={3: toward_vrf, 4: toward_vrf})
    start_vrf(net)
    net.exercise((1, 2), {2: [1], 4: [2]}, {2: [], 4: [2]}, [PREFIX])

    net.originate(1)
    net.agree({4: [2]}, [PREFIX])
    speakers = [stamp["routerId"] for stamp in net.rcn[4].paths()[0]["rcn"]["stamps"]]
    assert speakers == ["10.255.1.2", "10.255.0.3", "10.255.0.1"]
    shown = net.rcn[2].vty.json("show bgp vrf r2-red rcn neighbors")["neighbors"]
    assert sorted(shown) == [address(3, 2), address(4, 2)]


def test_a_leaked_route_starts_a_new_trail(net):
    toward_vrf = neighbor_lines("{2}", 65002)
    net.start("1-2", config={3: toward_vrf, 4: toward_vrf})
    start_vrf(net, *both("import vrf default"))
    net.wait_for_sessions()
    net.originate(1)
    net.agree({2: [1], 3: [2], 4: [2]}, [PREFIX])
    assert [stamp["routerId"] for stamp in net.rcn[4].paths()[0]["rcn"]["stamps"]] == ["10.255.1.2"]

    net.withdraw(1)
    net.agree({2: [], 3: [], 4: []}, [PREFIX])
    eventually(lambda: net.heard(4), {2})
