// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/scenario.h"

#include <functional>
#include <map>
#include <stdexcept>
#include <string>

namespace rcn::sim {
namespace {

class Fields {
public:
    explicit Fields(std::istream& text) : text_(text) {}

    template <typename... Values>
    void operator()(Values&... values) {
        (read(values), ...);
    }

    std::uint32_t below(std::size_t limit) {
        std::uint32_t value = 0;
        read(value);
        if (value >= limit) {
            text_.setstate(std::ios::failbit);
        }
        return value;
    }

private:
    template <typename Value>
    void read(Value& value) {
        text_ >> value;
    }

    void read(Duration& duration) {
        double seconds = 0;
        read(seconds);
        duration = std::chrono::round<Duration>(std::chrono::duration<double>{seconds});
    }

    std::istream& text_;
};

using Lines = std::map<std::string, std::function<void()>>;

Lines network_lines(Scenario& scenario, Fields& read) {
    const auto router = [&] { return read.below(scenario.routers.size()); };
    const auto change = [&](Scenario::Change::Kind kind, std::size_t subjects) {
        scenario.changes.push_back({.kind = kind, .subject = read.below(subjects)});
    };
    using Kind = Scenario::Change::Kind;
    return {
        {"router",
         [&] {
             auto& [asn, uses, is_route_server, links_of_as] = scenario.routers.emplace_back();
             read(asn, uses.rcn, uses.notices, uses.assertions, uses.failure_withdrawals,
                  uses.ghost_flushing, uses.batching, uses.dynamic_mrai, uses.degree_mrai,
                  uses.fast_reroute);
         }},
        {"link",
         [&, router] {
             scenario.links.push_back(
                 {router(), router(), Relation(read.below(3)), read.below(256)});
         }},
        {"links-of-as", [&, router] { read(scenario.routers.at(router()).links_of_as); }},
        {"origin", [&, router] { scenario.origins.push_back(router()); }},
        {"watch", [&, router] { scenario.watched.push_back(router()); }},
        {"ping", [&, router] { scenario.ping_sources.push_back(router()); }},
        {"withdraw", [&, change] { change(Kind::prefix, scenario.origins.size()); }},
        {"fail-link", [&, change] { change(Kind::link, scenario.links.size()); }},
        {"fail-router", [&, change] { change(Kind::router, scenario.routers.size()); }},
    };
}

#define RCN_SETTING_LINE(member, path, value) {path, into(scenario.settings.member)},
#define RCN_NO_LINE(...)

Lines setting_lines(Scenario& scenario, Fields& read) {
    const auto into = [&read](auto&... values) { return [&] { read(values...); }; };
    Timing& timing = scenario.timing;
    return {{"seed", into(scenario.seed)},
            {"policy", into(scenario.valley_free, scenario.loop_detection)},
            {"ping-interval", into(scenario.ping_interval)},
            {"delays", into(timing.link_delay, timing.least_processing, timing.most_processing,
                            timing.selection_wait, timing.detection)},
            {"mrai", into(timing.mrai, timing.jitter, timing.paced_withdrawals)},
            RCN_EACH_SETTING(RCN_NO_LINE, RCN_SETTING_LINE, RCN_NO_LINE)};
}

}  // namespace

Scenario read_scenario(std::istream& text) {
    Scenario scenario;
    Fields fields(text);
    Lines lines = network_lines(scenario, fields);
    lines.merge(setting_lines(scenario, fields));
    for (std::string keyword; text >> keyword;) {
        const auto line = lines.find(keyword);
        if (line != lines.end()) {
            line->second();
        }
        if (line == lines.end() || !text) {
            throw std::runtime_error("the scenario has a bad line that begins with " + keyword);
        }
    }
    if (scenario.origins.empty()) {
        throw std::runtime_error("the scenario has no origin");
    }
    return scenario;
}

}  // namespace rcn::sim
