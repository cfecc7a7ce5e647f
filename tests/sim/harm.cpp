// SPDX-License-Identifier: GPL-2.0-or-later
#include <map>

#include "schedules.h"

namespace rcn::sim {
namespace {

using Places = std::set<std::pair<RouterId, PrefixId>>;
using Forwarding = std::map<std::pair<RouterId, PrefixId>, std::vector<RouterId>>;

bool is_on_a_loop(Forwarding& next_hops, RouterId router, PrefixId prefix) {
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
    Places looped;
};

void add_effects(Effects& effects, const Result& result, RouterId routers) {
    Forwarding next_hops;
    for (const auto& [time, router, prefix, group] : result.tally.forwarding) {
        next_hops[{router, prefix}] = group;
        if (time >= result.began && router < routers) {
            effects.moved.emplace(router, prefix);
            if (is_on_a_loop(next_hops, router, prefix)) {
                for (RouterId other = 0; other < routers; ++other) {
                    if (is_on_a_loop(next_hops, other, prefix)) {
                        effects.looped.emplace(other, prefix);
                    }
                }
            }
        }
    }
    for (const auto& [listener, prefix] : result.tally.sent_withdrawal) {
        if (listener >= routers) {
            effects.withdrawn.emplace(listener - routers, prefix);
        }
    }
}

}  // namespace

Harm harm_done(const Scenario& scenario, const Result& ours, std::span<const Result> stock) {
    const auto routers = static_cast<RouterId>(scenario.routers.size() / 2);
    Effects done;
    Effects usual;
    add_effects(done, ours, routers);
    for (const Result& run : stock) {
        add_effects(usual, run, routers);
    }
    const auto name = [](const Places::value_type& place) {
        return "prefix " + std::to_string(place.second) + " at router " +
               std::to_string(place.first);
    };
    Harm harm{.fault = {}, .is_by_marks = true};
    const auto judge = [&](const Places& ours_did, const Places& stock_did, const char* what) {
        bool instead = false;
        for (const auto& place : ours_did) {
            if (!stock_did.contains(place) && usual.moved.contains(place)) {
                instead = true;
            } else if (!stock_did.contains(place)) {
                harm.fault = name(place) + what;
                harm.is_by_marks &= ours.tally.shunned.contains(place.second);
            }
        }
        return instead;
    };
    harm.looped_instead = judge(done.looped, usual.looped, " looped");
    judge(done.moved, usual.moved, " moved");
    harm.withdrew_instead = judge(done.withdrawn, usual.withdrawn, " was withdrawn");
    return harm;
}

}  // namespace rcn::sim
