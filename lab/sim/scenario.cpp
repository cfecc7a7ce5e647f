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
             Scenario::Router& added = scenario.routers.emplace_back();
             Mechanisms& uses = added.uses;
             read(added.asn, uses.rcn, uses.notices, uses.assertions, uses.failure_withdrawals,
                  uses.ghost_flushing, uses.batching, uses.dynamic_mrai, uses.degree_mrai,
                  uses.fast_reroute, uses.link_protection);
         }},
        {"configure",
         [&, router] {
             Scenario::Router& own = scenario.routers.at(router());
             read(own.multipath_relax, own.most_paths, own.own_as_allowed, own.mrai);
         }},
        {"link",
         [&, router] {
             scenario.links.push_back(
                 {router(), router(), Relation(read.below(3)), read.below(256)});
             Scenario::Link& added = scenario.links.back();
             read(added.far_is_client, added.near_is_client, added.is_routed);
         }},
        {"links-of-as", [&, router] { read(scenario.routers.at(router()).links_of_as); }},
        {"origin",
         [&, router] {
             scenario.origins.push_back(router());
             read(scenario.weights.emplace_back());
         }},
        {"site",
         [&, router] {
             scenario.sites.push_back({read.below(scenario.origins.size()), router()});
         }},
        {"send", [&, router] { scenario.senders.push_back(router()); }},
        {"watch", [&, router] { scenario.watched.push_back(router()); }},
        {"ping", [&, router] { scenario.ping_sources.push_back(router()); }},
        {"withdraw", [&, change] { change(Kind::prefix, scenario.origins.size()); }},
        {"withdraw-site", [&, change] { change(Kind::site, scenario.sites.size()); }},
        {"fail-link", [&, change] { change(Kind::link, scenario.links.size()); }},
        {"fail-router", [&, change] { change(Kind::router, scenario.routers.size()); }},
    };
}

#define RCN_SETTING_LINE(member, path, value) {path, into(scenario.settings.member)},
#define RCN_NO_LINE(...)

Lines setting_lines(Scenario& scenario, Fields& read) {
    const auto into = [&read](auto&... values) { return [&] { read(values...); }; };
    Timing& timing = scenario.timing;
    Machine& machine = scenario.machine;
    return {{"seed", into(scenario.seed)},
            {"policy", into(scenario.valley_free, scenario.loop_detection)},
            {"ping-interval", into(scenario.ping_interval)},
            {"delays", into(timing.link_delay, timing.least_processing, timing.most_processing,
                            timing.selection_wait, timing.detection)},
            {"machine", into(machine.cores, machine.send, machine.install, machine.kernel_delay,
                             machine.receive_each, machine.select_each, machine.install_each,
                             machine.protect_each)},
            {"reflectors-forward", into(scenario.reflectors_forward)},
            {"zebra", into(scenario.has_zebra)},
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
