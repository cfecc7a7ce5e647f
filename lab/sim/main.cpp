// SPDX-License-Identifier: GPL-2.0-or-later
// rcn-sim: one scenario in, one JSON object out. tools/rcn-lab is its user interface.
#include <iomanip>
#include <iostream>

#include "sim/network.h"

using namespace rcn;

namespace {

double seconds(Duration duration) { return std::chrono::duration<double>{duration}.count(); }

template <typename Items, typename Print>
void print_array(const Items& items, Print print) {
    const char* separator = "";
    std::cout << '[';
    for (const auto& item : items) {
        std::cout << std::exchange(separator, ",");
        print(item);
    }
    std::cout << ']';
}

void print_route(const sim::Route& route) {
    if (route) {
        print_array(route->as_path, [](std::uint32_t asn) { std::cout << asn; });
    } else {
        std::cout << "null";
    }
}

void print_routers(const std::vector<sim::RouterId>& routers) {
    print_array(routers, [](sim::RouterId router) { std::cout << router; });
}

void print_outage(const sim::Outage& outage) {
    std::cout << R"({"worst":)" << seconds(outage.worst) << R"(,"worst_sender":)"
              << outage.worst_sender << R"(,"total":)" << seconds(outage.total) << R"(,"senders":)"
              << outage.senders << R"(,"cut_off":)";
    print_routers(outage.cut_off);
    std::cout << '}';
}

void print(const sim::Result& result) {
    const sim::Tally& tally = result.tally;
    std::cout << std::fixed << std::setprecision(6) << R"({"seconds":)"
              << seconds(result.convergence()) << R"(,"updates":)" << tally.updates
              << R"(,"other_messages":)" << tally.other_messages << R"(,"pings_lost":)"
              << result.pings_lost << R"(,"further_announced":)" << tally.further_announced
              << R"(,"further_withdrawn":)" << tally.further_withdrawn << R"(,"digest":)"
              << result.digest << R"(,"unreached":)";
    print_routers(result.unreached);
    std::cout << R"(,"outages":)";
    print_array(result.outages, print_outage);
    std::cout << R"(,"best":)";
    print_array(result.best, print_route);
    std::cout << R"(,"said":)";
    print_array(tally.said, [&](const sim::Tally::Said& said) {
        std::cout << '[' << seconds(said.time - result.began) << ',' << said.router << ',';
        print_route(said.route);
        std::cout << ']';
    });
    std::cout << "}\n";
}

}  // namespace

int main() {
    std::ios::sync_with_stdio(false);
    try {
        print(sim::simulate(sim::read_scenario(std::cin)));
    } catch (const std::bad_alloc&) {
        std::cerr << "it needs more memory than it may have; fewer origins need less\n";
        return 1;
    } catch (const std::exception& failure) {
        std::cerr << failure.what() << '\n';
        return 1;
    }
}
