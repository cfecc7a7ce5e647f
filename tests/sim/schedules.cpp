// SPDX-License-Identifier: GPL-2.0-or-later
// The promise, on random networks, mixes of mechanisms and failures: one schedule for each seed.
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "sim/network.h"

using namespace rcn;
using namespace rcn::sim;
using namespace std::chrono_literals;

namespace {

constexpr std::uint32_t forever = 24 * 3600;

class Dice {
public:
    explicit Dice(std::uint64_t seed) : random_(seed) {}

    std::uint32_t below(std::size_t limit) { return static_cast<std::uint32_t>(random_() % limit); }
    bool percent(unsigned chance) { return below(100) < chance; }

    template <typename Value>
    Value one_of(std::initializer_list<Value> values) {
        return values.begin()[below(values.size())];
    }

private:
    std::mt19937_64 random_;
};

void add_routers(Scenario& scenario, Dice& dice) {
    const auto rcn = dice.one_of({50U, 80U, 100U, 100U});
    const auto notices = dice.one_of({0U, 60U, 100U});
    const auto others = dice.one_of({0U, 30U, 70U});
    std::uint32_t asn = 1;
    for (std::uint32_t count = 4 + dice.below(11); count > 0; --count) {
        Mechanisms uses{.rcn = dice.percent(rcn)};
        uses.notices = uses.rcn && dice.percent(notices);
        for (bool* each : {&uses.assertions, &uses.failure_withdrawals, &uses.ghost_flushing,
                           &uses.batching, &uses.dynamic_mrai, &uses.degree_mrai}) {
            *each = dice.percent(others);
        }
        asn += dice.percent(80) ? 1 : 0;
        scenario.routers.push_back({asn, uses});
    }
}

void add_links(Scenario& scenario, Dice& dice) {
    const auto density = dice.one_of({5U, 20U, 50U, 90U});
    for (RouterId far = 1; far < scenario.routers.size(); ++far) {
        const RouterId parent = dice.below(far);
        for (RouterId near = 0; near < far; ++near) {
            const bool is_internal = scenario.routers[near].asn == scenario.routers[far].asn;
            if (is_internal || near == parent || dice.percent(density)) {
                scenario.links.push_back({near, far,
                                          dice.percent(75) ? Relation::customer : Relation::peer,
                                          dice.percent(10) ? dice.below(4) : 0});
            }
        }
    }
}

// Failures, most of which are repaired soon enough to overlap with their own effects.
void add_changes(Scenario& scenario, Dice& dice) {
    using Kind = Scenario::Change::Kind;
    const auto pause = [&] {
        const auto longest = dice.one_of<Duration>({1us, 2ms, 20ms, 200ms, 3s, 40s});
        return Duration{dice.below(static_cast<std::size_t>(longest.count()))};
    };
    Duration after{};
    for (std::uint32_t count = 1 + dice.below(8); count > 0; --count, after += pause()) {
        const auto [kind, subjects] =
            dice.one_of({std::pair{Kind::prefix, scenario.origins.size()},
                         std::pair{Kind::link, scenario.links.size()},
                         std::pair{Kind::link, scenario.links.size()},
                         std::pair{Kind::router, scenario.routers.size()}});
        const std::uint32_t subject = dice.below(subjects);
        scenario.changes.push_back({after, kind, subject, false});
        if (dice.percent(65)) {
            scenario.changes.push_back({after + pause(), kind, subject, true});
        }
    }
    std::ranges::stable_sort(scenario.changes, {}, &Scenario::Change::after);
}

Scenario scenario_of(std::uint64_t seed) {
    Dice dice(seed);
    Scenario scenario;
    scenario.seed = seed;
    scenario.most_messages = 5'000'000;
    add_routers(scenario, dice);
    add_links(scenario, dice);
    for (std::uint32_t count = 1 + dice.below(3); count > 0; --count) {
        scenario.origins.push_back(dice.below(scenario.routers.size()));
    }
    add_changes(scenario, dice);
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
    settings.notices.probe_timeout = dice.one_of({10U, 2000U});
    settings.assertions.limit = limit();
    const auto watching = dice.one_of({0U, 0U, 30U});
    for (Scenario::Router& router : scenario.routers) {
        router.uses.watch_only = dice.percent(watching);
    }
    return scenario;
}

// How many schedules got to the rarer rules.
struct Reach {
    std::uint64_t announced_later = 0;
    std::uint64_t distrusted = 0;
};

const char* broken_promise(std::uint64_t seed, Reach& reach) {
    Scenario scenario = scenario_of(seed);
    const Result ours = simulate(scenario);
    reach.announced_later += ours.tally.announced_later > 0 ? 1 : 0;
    reach.distrusted += ours.tally.neighbors_distrusted > 0 ? 1 : 0;
    for (Scenario::Router& router : scenario.routers) {
        router.uses = {};
    }
    if (ours.digest != simulate(scenario).digest) {
        return "the final routes differ from stock's";
    }
    if (scenario.settings.hold_time == forever && ours.tally.marks_expired > 0) {
        return "a mark on a good route lasted until its cause expired";
    }
    return nullptr;
}

std::string replay;

void name_the_seed(int number) {
    [[maybe_unused]] const auto written = write(STDERR_FILENO, replay.data(), replay.size());
    std::signal(number, SIG_DFL);
    std::raise(number);
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 3) {
        std::cerr << "usage: schedules FIRST_SEED LAST_SEED\n";
        return 2;
    }
    for (const int number : {SIGABRT, SIGALRM, SIGBUS, SIGFPE, SIGSEGV}) {
        std::signal(number, name_the_seed);
    }
    std::uint64_t failures = 0;
    Reach reach;
    const std::uint64_t first = std::strtoull(arguments[1], nullptr, 10);
    const std::uint64_t last = std::strtoull(arguments[2], nullptr, 10);
    for (std::uint64_t seed = first; seed <= last; ++seed) {
        replay = "Replay it with: tools/test sim " + std::to_string(seed) + "\n";
        alarm(120);  // against a loop that sends nothing
        std::string fault;
        try {
            const char* broken = broken_promise(seed, reach);
            fault = broken == nullptr ? "" : broken;
        } catch (const std::exception& failure) {
            fault = failure.what();
        }
        if (!fault.empty() && ++failures <= 10) {
            std::cout << "Seed " << seed << ": " << fault << ". " << replay;
        }
    }
    std::cout << "Schedules " << first << " to " << last << ": " << failures << " failed; "
              << reach.announced_later << " announced a route after a sweep, and "
              << reach.distrusted << " distrusted a neighbour\n";
    return failures == 0 && first <= last ? 0 : 1;
}
