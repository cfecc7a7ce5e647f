// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/reroute/lag.h"

namespace rcn {
namespace {

// A neighbour installs fewer prefixes within our wait before selection.
constexpr std::size_t lagging_table = 1000;

}  // namespace

bool must_wait(const Classes& classes, const Prefix& prefix, const Class& old,
               std::span<const Weighted> next_hops) {
    const Group* group = old.group;
    if (group == nullptr || !group->is_real || group->is_retired || group->is_rerouted ||
        old.must_leave || classes.end_index() < lagging_table) {
        return false;
    }
    // While a table loads, its first next hop is no surer than its second.
    if (classes.is_new(prefix)) {
        return false;
    }
    const auto stays = [&](const Way& way) {
        return way.is_backup || std::ranges::count(next_hops, way.next_hop.hop, &Weighted::hop) > 0;
    };
    const auto is_gained = [&](const Weighted& each) {
        return std::ranges::none_of(old.ways, [&](const Way& way) {
            return !way.is_backup && way.next_hop.hop == each.hop;
        });
    };
    return std::ranges::all_of(old.ways, stays) && std::ranges::any_of(next_hops, is_gained);
}

bool would_lack_a_link(const Choice& choice, std::span<const Weighted> next_hops, Fib& fib) {
    const auto is_used = [&](const NextHop& each) {
        return use_interface(choice.members, each.interface);
    };
    return !choice.standby && std::ranges::any_of(next_hops, [&](const Weighted& each) {
        const auto gateways = fib.gateways(each.hop);
        return !gateways || !std::ranges::all_of(*gateways, is_used);
    });
}

}  // namespace rcn
