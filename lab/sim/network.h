// SPDX-License-Identifier: GPL-2.0-or-later
// Runs a scenario: the routers converge, the changes happen, and they converge again.
#pragma once

#include "sim/outages.h"

namespace rcn::sim {

struct Result {
    Time began;  // the changes
    Tally tally;
    std::uint64_t pings_lost = 0;
    std::uint64_t digest = 0;  // of every path on every router, at the end
    std::vector<Outage> outages;
    std::vector<RouterId> unreached;  // by the first prefix, before the changes
    std::vector<Route> best;          // of the watched routers

    [[nodiscard]] Duration convergence() const {
        return std::max(tally.last_update, began) - began;
    }
};

// Throws std::runtime_error if the messages get out of hand.
Result simulate(const Scenario& scenario);

}  // namespace rcn::sim
