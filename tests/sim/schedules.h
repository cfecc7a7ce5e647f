// SPDX-License-Identifier: GPL-2.0-or-later
// The random schedules, and how they are judged.
#pragma once

#include <string>

#include "sim/network.h"

namespace rcn::sim {

inline constexpr std::uint32_t forever = 24 * 3600;

// Any graph and mix of mechanisms, with overlapping changes.
Scenario tangle(std::uint64_t seed);

struct Ordinary {
    Scenario scenario;
    std::string description;
};

// One event, on a network of a kind that people run. Each router has a plain listener, and these
// are the second half of the routers.
Ordinary ordinary_event(std::uint64_t seed);

struct Harm {
    std::string fault;         // done to a prefix that stock leaves alone at that router
    bool is_by_marks = false;  // all of it to prefixes of which a marked path was shunned
    // Where stock goes from one route to another, or drops the traffic.
    bool withdrew_instead = false;
    bool looped_instead = false;
};

// Stock leaves alone what it leaves alone in all these runs.
Harm harm_done(const Scenario& scenario, const Result& ours, std::span<const Result> stock);

}  // namespace rcn::sim
