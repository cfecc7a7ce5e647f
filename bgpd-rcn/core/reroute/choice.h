// SPDX-License-Identifier: GPL-2.0-or-later
// Where a class's traffic is to go, given what has failed.
#pragma once

#include "core/base/trail.h"
#include "core/reroute/fib.h"

namespace rcn {

// One path of a prefix. Several may share a next hop, as from two reflectors.
struct Way {
    Weighted next_hop;
    NeighborId neighbor = NeighborId::none;
    TrailView trail{};
    bool is_backup = false;
    bool is_bare = false;       // all of a prefix's ways are, or none
    bool has_ended = false;     // with its session; that is for good
    bool is_condemned = false;  // by a notice

    [[nodiscard]] bool is_hit() const { return has_ended || is_condemned; }
};

// The ways of the next hops in use, in order of next hop, and then the backup if there is one.
using WaysView = std::span<const Way>;

// They differ in their ticks at most.
bool are_alike(WaysView a, WaysView b);
std::uint64_t hash_of(WaysView ways, std::uint64_t seed);
// It has a second next hop, or a backup.
bool has_alternative(WaysView ways);

struct Choice {
    // The surviving next hops, or else the backup. With neither, those that BGP has.
    Gateways members;
    Gateways usable;  // of every way that is not hit, the backup included
    std::optional<NextHop> standby;
    bool is_rerouted = false;

    [[nodiscard]] bool has_way_out() const { return !usable.empty(); }
    [[nodiscard]] bool tolerates(const Gateways& others) const;
};

// Nothing at all if a next hop in use is beyond what a group can hold.
Choice choose(WaysView ways, Fib& fib, std::size_t widest_group);

// They all lead to one neighbour on the link, and the route would be as safe without a group.
bool can_go_bare(WaysView ways, bool is_ipv6, Fib& fib);

bool share_an_interface(const Gateways& gateways);
bool use_interface(const Gateways& gateways, std::uint32_t interface);

}  // namespace rcn
