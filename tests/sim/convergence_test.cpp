// SPDX-License-Identifier: GPL-2.0-or-later
// Scripted failures, on the simulator: the core's reactions as a whole.
#include <algorithm>
#include <numeric>
#include <set>

#include "../unit/cases.h"
#include "sim/network.h"

using namespace rcn;
using namespace rcn::sim;
using namespace std::chrono_literals;

namespace {

using Links = std::set<std::pair<RouterId, RouterId>>;
using Kind = Scenario::Change::Kind;

constexpr Mechanisms plain{};
constexpr Mechanisms with_rcn{.rcn = true};
constexpr Mechanisms with_notices{.rcn = true, .notices = true};

// Router 0 originates, and each router's AS number is one more than its own. With no wait before
// selection, each UPDATE is acted on by itself, in an order that the seed decides.
Scenario network(RouterId routers, const Links& links, Mechanisms uses, int seed) {
    Scenario scenario;
    scenario.seed = static_cast<std::uint64_t>(seed);
    for (RouterId router = 0; router < routers; ++router) {
        scenario.routers.push_back({router + 1, uses});
        scenario.watched.push_back(router);
    }
    for (const auto& [near, far] : links) {
        scenario.links.push_back({near, far});
    }
    scenario.origins = {0};
    scenario.timing = {.link_delay = 1ms, .least_processing = 1ms, .most_processing = 20ms};
    scenario.ping_sources = {routers - 1};
    scenario.ping_interval = 1s;
    return scenario;
}

void fail_link(Scenario& scenario, RouterId near, RouterId far) {
    const auto link = std::ranges::find_if(scenario.links, [&](const Scenario::Link& each) {
        return each.near == near && each.far == far;
    });
    scenario.changes.push_back(
        {.kind = Kind::link, .subject = static_cast<std::uint32_t>(link - scenario.links.begin())});
}

// As router numbers, from the router to the origin.
AsPath path_of(RouterId router, const Route& route) {
    AsPath path{router};
    for (const std::uint32_t asn : route->as_path) {
        path.push_back(asn - 1);
    }
    return path;
}

std::set<AsPath> ever_best(const Result& result) {
    std::set<AsPath> paths;
    for (const auto& [time, router, via, route] : result.tally.next_hops) {
        if (time >= result.began && route) {
            paths.insert(path_of(router, route));
        }
    }
    return paths;
}

// Of Pei, Azuma, Massey and Zhang: the link between 2 and 0 fails.
Scenario figure_1(Mechanisms uses, int seed) {
    Scenario scenario =
        network(6, {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {2, 4}, {3, 5}, {4, 5}}, uses, seed);
    EXPECT(path_of(5, simulate(scenario).best[5]) == AsPath{5, 3, 2, 0});
    fail_link(scenario, 0, 2);
    return scenario;
}

constexpr RouterId routers = 12;

Links connected_graph(std::mt19937& random) {
    Links links;
    for (RouterId router = 1; router < routers; ++router) {
        for (auto count = 1 + random() % 3; count > 0; --count) {
            links.emplace(random() % router, router);
        }
    }
    return links;
}

Scenario withdrawal(const Links& links, Mechanisms uses, int seed) {
    Scenario scenario = network(routers, links, uses, seed);
    scenario.changes = {{.kind = Kind::prefix}};
    return scenario;
}

// Router 4 reaches 0 through 2 and 1, and otherwise the long way, from 3 on. It serves 5.
Scenario detour_behind_a_notice() {
    Scenario scenario = network(8, {{0, 1}, {1, 2}, {2, 4}, {4, 5}, {3, 4}, {3, 6}, {6, 7}, {0, 7}},
                                with_notices, 1);
    scenario.timing.selection_wait = 50ms;
    scenario.timing.most_processing = 1ms;
    fail_link(scenario, 0, 1);
    return scenario;
}

}  // namespace

TEST_EACH(figure_1_node_5_never_uses_4_2_0, 20) {
    const Result result = simulate(figure_1(with_rcn, row));
    EXPECT(path_of(5, result.best[5]) == AsPath{5, 3, 2, 1, 0});
    EXPECT(!ever_best(result).contains({5, 4, 2, 0}));
}

TEST(figure_1_without_rcn_it_does) {
    Scenario scenario = figure_1(plain, row);
    scenario.timing.most_processing = scenario.timing.least_processing;  // so 3 is heard first
    EXPECT(ever_best(simulate(scenario)).contains({5, 4, 2, 0}));
}

TEST_EACH(a_withdrawal_costs_one_update_per_directed_link, 100) {
    std::mt19937 random(static_cast<unsigned>(row));
    const Links links = connected_graph(random);
    const Tally tally = simulate(withdrawal(links, with_rcn, row)).tally;
    EXPECT(std::ranges::count_if(tally.said, [](auto& said) { return said.route != nullptr; }) ==
           0);
    EXPECT(tally.updates == 2 * links.size());
}

TEST_EACH(overlapping_failures_end_as_in_plain_bgp_with_no_mark_left, 200) {
    std::mt19937 random(static_cast<unsigned>(row));
    const Links links = connected_graph(random);
    std::vector<Links::value_type> failing;
    std::sample(links.begin(), links.end(), std::back_inserter(failing), 4, random);
    const auto outcome = [&](Mechanisms uses) {
        Scenario scenario = network(routers, links, uses, row);
        for (const auto& [near, far] : failing) {
            fail_link(scenario, near, far);
        }
        return simulate(scenario);
    };
    const Result ours = outcome(with_rcn);
    EXPECT(ours.digest == outcome(plain).digest);
    EXPECT(ours.tally.marks_expired == 0);
}

TEST_EACH(watch_only_explores_the_paths_that_plain_bgp_does, 10) {
    std::mt19937 random(static_cast<unsigned>(row));
    const Links links = connected_graph(random);
    const auto explored = [&](Mechanisms uses) {
        Scenario scenario = withdrawal(links, uses, row);
        scenario.timing.most_processing = 1ms;
        scenario.timing.selection_wait = 50ms;
        return ever_best(simulate(scenario));
    };
    EXPECT(explored({.rcn = true, .watch_only = true}) == explored(plain));
    EXPECT(!explored(plain).empty());
}

TEST(a_route_that_a_notice_moves_forwards_first_and_is_announced_later) {
    const Result result = simulate(detour_behind_a_notice());
    EXPECT(result.tally.announced_later == 1);
    EXPECT(path_of(5, result.best[5]) == AsPath{5, 4, 3, 6, 7, 0});
}

// Router 1 is too slow to send the UPDATE that would confirm its notices, and there is no cause.
TEST(a_neighbor_whose_notices_keep_lapsing_is_distrusted) {
    Scenario scenario = detour_behind_a_notice();
    scenario.routers[1].uses.watch_only = true;
    scenario.timing.selection_wait = 20s;
    scenario.settings.hold_time = 1;
    scenario.settings.cause_limit = 0;
    for (int flap = 1; flap < 8; ++flap) {
        scenario.changes.push_back(scenario.changes.front());
        scenario.changes.back().after = flap * 1100ms;
        scenario.changes.back().up = flap % 2 == 1;
    }
    const Tally tally = simulate(scenario).tally;
    EXPECT(tally.marks_expired > 0);
    EXPECT(tally.neighbors_distrusted > 0);
}
