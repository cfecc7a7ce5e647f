// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/pings.h"

namespace rcn::sim {
namespace {

using BestHops = std::vector<std::optional<RouterId>>;

bool is_delivered(const BestHops& next_hops, RouterId router) {
    for (int life = 255; life > 0 && next_hops[router]; --life) {
        if (next_hops[router] == router) {
            return true;
        }
        router = *next_hops[router];
    }
    return false;
}

}  // namespace

std::uint64_t pings_lost(World& world, Time began) {
    const Scenario& scenario = world.scenario;
    if (scenario.ping_sources.empty()) {
        return 0;
    }
    const Duration interval = std::max(scenario.ping_interval, Duration{1});
    BestHops next_hops(scenario.routers.size());
    std::vector<std::uint64_t> lost(next_hops.size());
    Time next_ping = began + world.between({}, interval - Duration{1});
    for (const auto& [time, router, via, route] : world.tally.next_hops) {
        if (time > next_ping) {
            const auto pings = (time - next_ping - Duration{1}) / interval + 1;
            for (const RouterId source : scenario.ping_sources) {
                lost[source] +=
                    is_delivered(next_hops, source) ? 0 : static_cast<std::uint64_t>(pings);
            }
            next_ping += pings * interval;
        }
        next_hops[router] = via;
    }
    std::uint64_t total = 0;
    for (const RouterId source : scenario.ping_sources) {
        total += is_delivered(next_hops, source) ? lost[source] : 0;
    }
    return total;
}

}  // namespace rcn::sim
