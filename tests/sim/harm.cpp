// SPDX-License-Identifier: GPL-2.0-or-later
#include <map>

#include "schedules.h"

namespace rcn::sim {
namespace {

using Places = std::set<std::pair<RouterId, PrefixId>>;
using NextHops = std::map<std::pair<RouterId, PrefixId>, std::vector<RouterId>>;

bool is_on_a_loop(NextHops& next_hops, RouterId router, PrefixId prefix) {
    std::set<RouterId> seen;
    for (std::vector<RouterId> open{router}; !open.empty();) {
        const RouterId at = open.back();
        open.pop_back();
        for (const RouterId next : next_hops[{at, prefix}]) {
            if (next == router && at != router) {
                return true;
            }
            if (seen.insert(next).second) {
                open.push_back(next);
            }
        }
    }
    return false;
}

struct Effects {
    Places moved;
    Places withdrawn;
    std::set<PrefixId> looped;
};

Effects effects_of(const Result& result, RouterId routers) {
    Effects effects;
    NextHops next_hops;
    for (const auto& [time, router, prefix, group] : result.tally.forwarding) {
        next_hops[{router, prefix}] = group;
        if (time >= result.began && router < routers) {
            effects.moved.emplace(router, prefix);
            if (is_on_a_loop(next_hops, router, prefix)) {
                effects.looped.insert(prefix);
            }
        }
    }
    for (const auto& [listener, prefix] : result.tally.sent_withdrawal) {
        if (listener >= routers) {
            effects.withdrawn.emplace(listener - routers, prefix);
        }
    }
    return effects;
}

}  // namespace

Harm harm_done(const Scenario& scenario, const Result& ours, const Result& stock) {
    const auto routers = static_cast<RouterId>(scenario.routers.size() / 2);
    const Effects done = effects_of(ours, routers);
    const Effects usual = effects_of(stock, routers);
    const auto name = [](const Places::value_type& place) {
        return "prefix " + std::to_string(place.second) + " at router " + std::to_string(place.first);
    };
    Harm harm;
    for (const PrefixId prefix : done.looped) {
        if (!usual.looped.contains(prefix)) {
            harm.fault = "prefix " + std::to_string(prefix) + " looped";
        }
    }
    for (const auto& place : done.moved) {
        if (!usual.moved.contains(place)) {
            harm.fault = name(place) + " moved";
        }
    }
    for (const auto& place : done.withdrawn) {
        if (!usual.withdrawn.contains(place) && usual.moved.contains(place)) {
            harm.withdrew_instead = true;
        } else if (!usual.withdrawn.contains(place)) {
            harm.fault = name(place) + " was withdrawn";
        }
    }
    return harm;
}

}  // namespace rcn::sim
