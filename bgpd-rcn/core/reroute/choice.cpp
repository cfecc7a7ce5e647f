// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/reroute/choice.h"

#include <algorithm>
#include <bit>

namespace rcn {
namespace {

bool lists(const Gateways& gateways, const NextHop& gateway) {
    return std::ranges::find(gateways, gateway, &Weighted::hop) != gateways.end();
}

void add(Gateways& to, std::span<const NextHop> gateways, std::uint64_t weight) {
    for (const NextHop& gateway : gateways) {
        if (!lists(to, gateway)) {
            to.push_back({gateway, weight});
        }
    }
}

void fall_back(Choice& choice, std::span<const NextHop> backup) {
    if (choice.members.empty()) {
        add(choice.members, backup, 0);
    } else if (const auto other = std::ranges::find_if(
                   backup,
                   [&](auto& each) { return !use_interface(choice.members, each.interface); });
               other != backup.end()) {
        choice.standby = *other;
    }
    add(choice.usable, backup, 0);
}

}  // namespace

bool are_alike(WaysView a, WaysView b) {
    return std::ranges::equal(a, b, [](const Way& one, const Way& other) {
        return one.next_hop == other.next_hop && one.neighbor == other.neighbor &&
               one.is_backup == other.is_backup && one.is_bare == other.is_bare &&
               one.has_ended == other.has_ended && one.is_condemned == other.is_condemned &&
               same_speakers(one.trail, other.trail);
    });
}

// Without what a failure changes.
std::uint64_t hash_of(WaysView ways, std::uint64_t seed) {
    const auto mix = [&](std::uint64_t value) {
        seed = (seed ^ value) * 0x9e3779b97f4a7c15;
        seed ^= seed >> 32;
    };
    for (const Way& way : ways) {
        std::ranges::for_each(std::bit_cast<std::array<std::uint64_t, 2>>(way.next_hop.hop.address),
                              mix);
        mix(way.next_hop.weight);
        mix(static_cast<std::uint64_t>(way.neighbor) << 1 | (way.is_backup ? 1U : 0U));
        for (const Stamp& stamp : way.trail) {
            mix(std::bit_cast<std::uint64_t>(stamp.speaker));
        }
    }
    return seed;
}

bool has_alternative(WaysView ways) {
    const Way* first = nullptr;
    return std::ranges::any_of(ways, [&](const Way& way) {
        first = first != nullptr || way.is_hit() ? first : &way;
        return !way.is_hit() && way.next_hop.hop != first->next_hop.hop;
    });
}

bool Choice::tolerates(const Gateways& others) const {
    return !has_way_out() ||
           std::ranges::all_of(others, [&](auto& each) { return lists(usable, each.hop); });
}

Choice choose(WaysView ways, Fib& fib, std::size_t widest_group) {
    Choice choice;
    Gateways as_bgp_has_it;
    bool lacks_one = false;
    for (const Way& way : ways) {
        const auto gateways = fib.gateways(way.next_hop.hop);
        if (way.is_backup) {
            fall_back(choice, way.is_hit() || !gateways ? std::span<NextHop>{} : *gateways);
            continue;
        }
        if (!gateways) {
            return {};
        }
        lacks_one |= gateways->empty();
        add(as_bgp_has_it, *gateways, way.next_hop.weight);
        if (!way.is_hit()) {
            add(choice.members, *gateways, way.next_hop.weight);
            add(choice.usable, *gateways, 0);
        }
    }
    if (!choice.has_way_out()) {
        choice.members = as_bgp_has_it;
    }
    if (choice.members.size() > widest_group) {
        return {};
    }
    std::ranges::sort(choice.members, {}, &Weighted::hop);
    std::ranges::sort(as_bgp_has_it, {}, &Weighted::hop);
    choice.is_rerouted = choice.has_way_out() && (lacks_one || choice.members != as_bgp_has_it);
    return choice;
}

bool can_go_bare(WaysView ways, bool is_ipv6, Fib& fib) {
    const NextHop& hop = ways[0].next_hop.hop;
    if (ways.back().next_hop.hop != hop) {
        return false;
    }
    const auto gateways = fib.gateways(hop);
    if (!gateways || gateways->size() != 1) {
        return false;
    }
    const NextHop& gateway = gateways->front();
    // The kernel would drop it with an address that its session has no need of.
    const bool is_exposed = !is_ipv6 && gateway.ipv6 && fib.has_ipv4_address(gateway.interface);
    return gateway.address == hop.address && !gateway.is_onlink && !is_exposed;
}

bool use_interface(const Gateways& gateways, std::uint32_t interface) {
    return std::ranges::any_of(gateways,
                               [&](auto& each) { return each.hop.interface == interface; });
}

bool share_an_interface(const Gateways& gateways) {
    return std::ranges::all_of(
        gateways, [&](auto& each) { return each.hop.interface == gateways[0].hop.interface; });
}

}  // namespace rcn
