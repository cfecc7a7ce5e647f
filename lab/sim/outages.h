// SPDX-License-Identifier: GPL-2.0-or-later
// For how long each prefix was out of the senders' reach, by the kernels' routes.
#pragma once

#include <functional>

#include "sim/world.h"

namespace rcn::sim {

// A sender is out while any of its ECMP paths fails, since some flow takes each.
struct Outage {
    Duration worst{};
    RouterId worst_sender = 0;
    Duration total{};
    std::size_t senders = 0;        // that reach it before and after
    std::vector<RouterId> cut_off;  // that reach it only before
};

// What a next hop has become. A kernel passes over one whose link is down.
enum class HopState { works, link_down, black_hole };
using StateOf = std::function<HopState(RouterId, Via)>;

// By prefix, for failures that all happen as the changes begin.
std::vector<Outage> outages(const World& world, Time began, const StateOf& state_of);

}  // namespace rcn::sim
