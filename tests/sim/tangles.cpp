// SPDX-License-Identifier: GPL-2.0-or-later
#include "dice.h"
#include "schedules.h"

namespace rcn::sim {
namespace {

using namespace std::chrono_literals;

void add_routers(Scenario& scenario, Dice& dice) {
    const auto rcn = dice.one_of({50U, 80U, 100U, 100U});
    const auto notices = dice.one_of({0U, 60U, 100U});
    const auto others = dice.one_of({0U, 30U, 70U});
    const auto released = dice.one_of({0U, 0U, 30U});
    const auto new_as = dice.one_of({50U, 80U, 80U});
    std::uint32_t asn = 1;
    for (std::uint32_t count = 4 + dice.below(11); count > 0; --count) {
        Mechanisms uses{.rcn = dice.percent(rcn)};
        uses.notices = uses.rcn && dice.percent(notices);
        for (bool* each :
             {&uses.assertions, &uses.failure_withdrawals, &uses.ghost_flushing, &uses.fast_reroute,
              &uses.batching, &uses.dynamic_mrai, &uses.degree_mrai}) {
            *each = dice.percent(others);
        }
        uses.lacks_cuts = uses.rcn && dice.percent(released);
        asn += dice.percent(new_as) ? 1 : 0;
        scenario.routers.push_back({asn, uses});
    }
}

void add_links(Scenario& scenario, Dice& dice) {
    const auto density = dice.one_of({5U, 20U, 50U, 90U});
    const auto reflectors = dice.one_of({0U, 1U, 2U});  // the first of each AS; with none, a mesh
    const auto reflects = [&](RouterId router) {
        return router < reflectors ||
               scenario.routers[router - reflectors].asn != scenario.routers[router].asn;
    };
    for (RouterId far = 1; far < scenario.routers.size(); ++far) {
        const RouterId parent = dice.below(far);
        for (RouterId near = 0; near < far; ++near) {
            const bool is_internal = scenario.routers[near].asn == scenario.routers[far].asn;
            if (is_internal ? reflectors == 0 || reflects(near)
                            : near == parent || dice.percent(density)) {
                scenario.links.push_back({near, far,
                                          dice.percent(75) ? Relation::customer : Relation::peer,
                                          dice.percent(10) ? dice.below(4) : 0,
                                          is_internal && reflectors > 0 && !reflects(far)});
            }
        }
    }
}

// Failures and other changes, most of which are undone soon enough to overlap with their own
// effects.
void add_changes(Scenario& scenario, Dice& dice) {
    using Kind = Scenario::Change::Kind;
    const auto pause = [&] {
        const auto longest = dice.one_of<Duration>({1us, 2ms, 20ms, 200ms, 3s, 40s});
        return Duration{dice.below(static_cast<std::size_t>(longest.count()))};
    };
    Duration after{};
    for (std::uint32_t count = 1 + dice.below(8); count > 0; --count, after += pause()) {
        const auto [kind, subjects] = dice.one_of(
            {std::pair{Kind::prefix, scenario.origins.size()},
             std::pair{Kind::link, scenario.links.size()},
             std::pair{Kind::link, scenario.links.size()},
             std::pair{Kind::router, scenario.routers.size()},
             std::pair{scenario.sites.empty() ? Kind::prefix : Kind::site, std::size_t{1}},
             std::pair{dice.one_of({Kind::prepend, Kind::med, Kind::community}),
                       scenario.links.size()},
             std::pair{dice.one_of({Kind::drain, Kind::igp_cost}), scenario.routers.size()}});
        const std::uint32_t subject = dice.below(subjects);
        scenario.changes.push_back({after, kind, subject, false});
        if (dice.percent(65)) {
            scenario.changes.push_back({after + pause(), kind, subject, true});
        }
    }
    std::ranges::stable_sort(scenario.changes, {}, &Scenario::Change::after);
}

}  // namespace

Scenario tangle(std::uint64_t seed) {
    Dice dice(seed);
    Scenario scenario;
    scenario.seed = seed;
    scenario.most_messages = 5'000'000;
    add_routers(scenario, dice);
    add_links(scenario, dice);
    for (std::uint32_t count = 1 + dice.below(3); count > 0; --count) {
        scenario.origins.push_back(dice.below(scenario.routers.size()));
    }
    if (dice.percent(30)) {
        scenario.sites.push_back({0, dice.below(scenario.routers.size())});
        std::erase_if(scenario.sites,
                      [&](auto& site) { return site.router == scenario.origins[0]; });
    }
    add_changes(scenario, dice);
    scenario.multipath_relax = dice.percent(50);
    scenario.valley_free = dice.percent(40);
    scenario.loop_detection = dice.percent(30);
    const auto processing = dice.one_of<Duration>({100us, 5ms, 100ms});
    scenario.timing = {.link_delay = dice.one_of<Duration>({100us, 10ms}),
                       .least_processing = processing / 5,
                       .most_processing = processing,
                       .selection_wait = dice.one_of<Duration>({50ms, 50ms, 10ms}),
                       .detection = dice.one_of<Duration>({0ms, 10ms, 3s}),
                       .mrai = dice.one_of<Duration>({0s, 0s, 1s, 30s}),
                       .jitter = dice.one_of({0.0, 0.25}),
                       .paced_withdrawals = dice.percent(70)};
    const bool is_cramped = dice.percent(25);
    const auto limit = [&] { return is_cramped ? dice.below(8) : 1000; };
    rcn_config& settings = scenario.settings;
    settings.hold_time = is_cramped ? dice.one_of({1U, 60U}) : forever;
    settings.cause_limit = limit();
    settings.notices.rate = is_cramped ? 1 : 1000;
    settings.notices.limit = limit();
    settings.fast_reroute.class_limit = dice.one_of({1U, 2U, 4096U, 4096U});
    settings.notices.probe_timeout = dice.one_of({10U, 2000U});
    settings.assertions.limit = limit();
    const auto watching = dice.one_of({0U, 0U, 30U});
    for (Scenario::Router& router : scenario.routers) {
        router.uses.watch_only = dice.percent(watching);
    }
    return scenario;
}

}  // namespace rcn::sim
