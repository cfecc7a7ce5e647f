// SPDX-License-Identifier: GPL-2.0-or-later
// The two promises, with one schedule for each of them and each seed.
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "schedules.h"

using namespace rcn;
using namespace rcn::sim;

namespace {

// How many schedules got to the rarer rules.
struct Reach {
    std::uint64_t announced_later = 0;
    std::uint64_t distrusted = 0;
    std::uint64_t withdrew_sooner = 0;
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

std::string broken_promise(std::uint64_t seed, Reach& reach) {
    const Scenario tangled = tangle(seed);
    const Result untangled = simulate(tangled);
    reach.announced_later += untangled.tally.announced_later > 0 ? 1 : 0;
    reach.distrusted += untangled.tally.neighbors_distrusted > 0 ? 1 : 0;
    if (auto fault = wrong_ending(tangled, untangled, with_stock(tangled)); !fault.empty()) {
        return fault;
    }

    const auto [scenario, description] = ordinary_event(seed);
    const Result ours = simulate(scenario);
    const Result stock = with_stock(scenario);
    std::string fault = wrong_ending(scenario, ours, stock);
    if (fault.empty()) {
        const Harm harm = harm_done(scenario, ours, stock);
        reach.withdrew_sooner += harm.withdrew_instead ? 1 : 0;
        fault = harm.fault;
    }
    return fault.empty() ? fault : description + ": " + fault;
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
            fault = broken_promise(seed, reach);
        } catch (const std::exception& failure) {
            fault = failure.what();
        }
        if (!fault.empty() && ++failures <= 10) {
            std::cout << "Seed " << seed << ": " << fault << ". " << replay;
        }
    }
    std::cout << "Schedules " << first << " to " << last << ": " << failures << " failed; "
              << reach.announced_later << " announced a route after a sweep, "
              << reach.distrusted << " distrusted a neighbour, and " << reach.withdrew_sooner << " withdrew a route that stock only replaces\n";
    return failures == 0 && first <= last ? 0 : 1;
}
