// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/kernel.h"

namespace rcn::sim {

NextHop hop_to(Via hop) { return {.interface = hop + 1}; }

void Kernel::install(PrefixId prefix, Entry entry) {
    if (zebra) {
        zebra->install(prefix, entry.group, entry.of_bgp);
    }
    entry.in_use = std::move(routes_[prefix].in_use);
    routes_[prefix] = std::move(entry);
    forward(prefix);
}

void Kernel::forward(PrefixId prefix) {
    Entry& route = routes_[prefix];
    const NextHops& now = route.group == GroupId::none ? route.of_bgp : groups_.at(route.group);
    if (std::exchange(route.in_use, now) == now) {
        return;
    }
    if (world_.scenario.records_forwarding) {
        world_.tally.forwarding.push_back({world_.now, self_, prefix, now});
    }
    if (route.group != GroupId::none) {
        const bool has_best = std::ranges::binary_search(now, route.best_hop);
        world_.forwards(self_, prefix, router_of(has_best ? route.best_hop : now.front()),
                        route.best);
    }
}

bool Kernel::is_astray() const {
    std::set<GroupId> used{GroupId::none};
    for (const Entry& route : routes_) {
        used.insert(route.group);
    }
    return used.size() != groups_.size() + 1 ||
           std::ranges::any_of(routes_, [](auto& route) { return route.in_use != route.of_bgp; });
}

std::optional<std::span<const NextHop>> Kernel::gateways(const NextHop& hop) {
    gateway_ = hop;
    return std::span{&gateway_, 1};
}

void Kernel::set_group(GroupId group, std::span<const Weighted> members, bool /*has_standby*/,
                       const Standby& /*standby*/) {
    NextHops& hops = groups_[group];
    hops.resize(members.size());
    std::ranges::transform(members, hops.begin(),
                           [](auto& each) { return each.hop.interface - 1; });
    if (zebra) {
        zebra->set_group(group, hops);
    }
    for (PrefixId prefix = 0; prefix < routes_.size(); ++prefix) {
        if (routes_[prefix].group == group) {
            forward(prefix);
        }
    }
}

}  // namespace rcn::sim
