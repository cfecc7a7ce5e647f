// SPDX-License-Identifier: GPL-2.0-or-later
// The two promises, with one schedule for each of them and each seed.
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "schedules.h"

using namespace rcn;
using namespace rcn::sim;

namespace {

// How many schedules got to the rarer rules, or did the harm that docs/limits.md admits.
struct Reach {
    std::uint64_t announced_later = 0;
    std::uint64_t distrusted = 0;
    std::uint64_t withdrew_instead = 0;
    std::uint64_t looped_instead = 0;
    std::uint64_t by_timing = 0;
    std::uint64_t by_marks = 0;
};

Result with_stock(Scenario scenario) {
    for (Scenario::Router& router : scenario.routers) {
        router.uses = {};
    }
    return simulate(scenario);
}

std::string wrong_ending(const Scenario& scenario, const Result& ours, const Result& stock) {
    if (ours.digest != stock.digest) {
        return "the final routes differ from stock's";
    }
    if (scenario.settings.hold_time == forever && ours.tally.marks_expired > 0) {
        return "a mark on a good route lasted until its cause expired";
    }
    return {};
}

bool is_a_failure(const Scenario::Change& change) {
    return change.kind <= Scenario::Change::Kind::site;
}

std::string broken_promise(std::uint64_t seed, Reach& reach) {
    const Scenario tangled = tangle(seed);
    const Result untangled = simulate(tangled);
    reach.announced_later += untangled.tally.announced_later > 0 ? 1 : 0;
    reach.distrusted += untangled.tally.neighbors_distrusted > 0 ? 1 : 0;
    if (auto fault = wrong_ending(tangled, untangled, with_stock(tangled)); !fault.empty()) {
        return fault;
    }

    auto [scenario, description] = ordinary_event(seed);
    const Result ours = simulate(scenario);
    std::vector stock{with_stock(scenario)};
    std::string fault = wrong_ending(scenario, ours, stock[0]);
    Harm harm = harm_done(scenario, ours, stock);
    reach.withdrew_instead += harm.withdrew_instead ? 1 : 0;
    reach.looped_instead += harm.looped_instead ? 1 : 0;
    // What stock does depends on the order of its messages too. Its routers all wait equally long
    // here, and so miss states that the fast path sees, as real ones out of step would.
    if (!harm.fault.empty()) {
        for (std::size_t run = 0; run < 24; ++run) {
            ++scenario.seed;
            scenario.timing.selection_wait =
                std::chrono::milliseconds{std::array{0, 2, 50}.at(run % 3)};
            stock.push_back(with_stock(scenario));
        }
        harm = harm_done(scenario, ours, stock);
        reach.by_timing += harm.fault.empty() ? 1 : 0;
    }
    if (!harm.fault.empty() && harm.is_by_marks && is_a_failure(scenario.changes.front())) {
        ++reach.by_marks;
    } else if (fault.empty()) {
        fault = harm.fault;
    }
    return fault.empty() ? fault : description + ": " + fault;
}

constexpr std::uint64_t most_reported = 200;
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
            fault = broken_promise(seed, reach);
        } catch (const std::exception& failure) {
            fault = failure.what();
        }
        if (!fault.empty() && ++failures <= most_reported) {
            std::cout << "Seed " << seed << ": " << fault << ". " << replay;
        }
    }
    std::cout << "Schedules " << first << " to " << last << ": " << failures << " failed; "
              << reach.announced_later << " announced a route after a sweep, and "
              << reach.distrusted << " distrusted a neighbour\n  Where stock changes the route: "
              << reach.withdrew_instead << " withdrew it, " << reach.looped_instead
              << " looped. Where it does not: " << reach.by_timing << " did so by timing, "
              << reach.by_marks << " by shunning a marked path\n";
    // docs/limits.md gives the usual shares.
    const std::uint64_t schedules = last - first + 1;
    const bool is_rare =
        reach.by_timing <= 5 + schedules / 100 && reach.by_marks <= 2 + schedules / 1000;
    if (!is_rare) {
        std::cout << "That is more harm than the limits page admits.\n";
    }
    return failures == 0 && is_rare && first <= last ? 0 : 1;
}
