// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/outages.h"

#include <unordered_map>

namespace rcn::sim {
namespace {

using Changes = std::vector<const Tally::Forwarding*>;

class Paths {
public:
    void follow(const Tally::Forwarding& change) {
        routes_[change.router] = &change.next_hops;
        verdicts_.clear();
    }

    void fail(const StateOf& state_of) {
        state_of_ = state_of;
        verdicts_.clear();
    }

    [[nodiscard]] bool is_origin(RouterId router) const {
        const auto route = routes_.find(router);
        return route != routes_.end() && *route->second == NextHops{router};
    }

    // NOLINTNEXTLINE(misc-no-recursion): no deeper than a path is long
    bool delivers(RouterId router) {
        // A router that is met again on the way is in a loop.
        const auto [verdict, is_new] = verdicts_.try_emplace(router, false);
        const auto route = routes_.find(router);
        if (!is_new || route == routes_.end()) {
            return verdict->second;
        }
        bool any = false;
        for (const Via hop : *route->second) {
            const HopState state = state_of_(router, hop);
            if (state == HopState::link_down) {
                continue;
            }
            if (state == HopState::black_hole || (hop != router && !delivers(router_of(hop)))) {
                return false;
            }
            any = true;
        }
        return verdicts_[router] = any;
    }

private:
    StateOf state_of_ = [](RouterId, Via) { return HopState::works; };
    std::unordered_map<RouterId, const NextHops*> routes_;
    std::unordered_map<RouterId, bool> verdicts_;
};

Outage outage_of(const World& world, const Changes& changes, Time began, const StateOf& state_of) {
    Paths paths;
    auto next = changes.begin();
    for (; next != changes.end() && (*next)->time < began; ++next) {
        paths.follow(**next);
    }
    std::vector<std::pair<RouterId, Duration>> lost;
    for (const RouterId sender : world.scenario.senders) {
        if (!paths.is_origin(sender) && paths.delivers(sender)) {
            lost.emplace_back(sender, Duration{});
        }
    }

    paths.fail(state_of);
    for (Time since = began; next != changes.end(); paths.follow(**next++)) {
        const Duration passed = (*next)->time - std::exchange(since, (*next)->time);
        for (auto& [sender, time] : lost) {
            time += passed == Duration{} || paths.delivers(sender) ? Duration{} : passed;
        }
    }

    Outage outage;
    for (const auto& [sender, time] : lost) {
        if (!paths.delivers(sender)) {
            outage.cut_off.push_back(sender);
            continue;
        }
        ++outage.senders;
        outage.total += time;
        if (time > outage.worst) {
            outage.worst = time;
            outage.worst_sender = sender;
        }
    }
    return outage;
}

}  // namespace

std::vector<Outage> outages(const World& world, Time began, const StateOf& state_of) {
    if (world.scenario.senders.empty()) {
        return {};
    }
    std::vector<Changes> by_prefix(world.scenario.origins.size());
    for (const Tally::Forwarding& change : world.tally.installed) {
        by_prefix[change.prefix].push_back(&change);
    }
    std::vector<Outage> all;
    all.reserve(by_prefix.size());
    for (const Changes& changes : by_prefix) {
        all.push_back(outage_of(world, changes, began, state_of));
    }
    return all;
}

}  // namespace rcn::sim
