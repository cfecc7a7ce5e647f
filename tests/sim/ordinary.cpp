// SPDX-License-Identifier: GPL-2.0-or-later
#include "dice.h"
#include "schedules.h"

namespace rcn::sim {
namespace {

using namespace std::chrono_literals;
using Kind = Scenario::Change::Kind;
using Routers = std::vector<RouterId>;

class Plan {
public:
    explicit Plan(std::uint64_t seed) : dice_(seed) { scenario_.seed = seed; }

    Ordinary make() && {
        const auto [name, build] = dice_.one_of<std::pair<const char*, void (Plan::*)()>>(
            {{"a fabric", &Plan::fabric},
             {"a backbone", &Plan::backbone},
             {"an exchange", &Plan::exchange},
             {"a hierarchy", &Plan::hierarchy}});
        (this->*build)();
        const std::string event = add_event();
        const Mechanisms uses{
            .rcn = true, .notices = dice_.percent(50), .fast_reroute = dice_.percent(50)};
        for (const RouterId router : std::exchange(all_, {})) {
            scenario_.routers[router].uses = uses;
            link({router}, add(1), Relation::customer);
        }
        scenario_.records_forwarding = true;
        scenario_.settings.hold_time = forever;
        scenario_.timing = {.link_delay = dice_.one_of<Duration>({100us, 5ms}),
                            .least_processing = 20us,
                            .most_processing = 200us,
                            .selection_wait = 50ms,
                            .detection = dice_.one_of<Duration>({0ms, 10ms})};
        return {std::move(scenario_),
                name + std::string(uses.fast_reroute ? " with fast reroute" : "") +
                    (uses.notices ? " with notices, " : ", ") + event};
    }

private:
    Routers add(std::uint32_t count, bool share_an_as = false) {
        Routers added;
        for (; count > 0; --count) {
            asn_ += share_an_as && !added.empty() ? 0 : 1;
            added.push_back(add_to_as(asn_));
        }
        return added;
    }

    RouterId add_to_as(std::uint32_t asn) {
        scenario_.routers.push_back({asn, {}});
        return all_.emplace_back(scenario_.routers.size() - 1);
    }

    void link(const Routers& near, const Routers& far, Relation far_is = Relation::peer,
              bool far_is_client = false) {
        for (const RouterId one : near) {
            for (const RouterId other : far) {
                scenario_.links.push_back({one, other, far_is, 0, far_is_client});
            }
        }
    }

    RouterId any(const Routers& routers) { return routers[dice_.below(routers.size())]; }

    // A few prefixes, the first of which may be anycast.
    void originate(const Routers& among) {
        scenario_.origins = {any(among), any(among), any(among)};
        if (const RouterId site = any(among); site != scenario_.origins[0] && dice_.percent(50)) {
            scenario_.sites.push_back({0, site});
        }
    }

    // RFC 7938, or with an AS for each router.
    void fabric() {
        const bool shared = dice_.percent(70);
        const std::uint32_t planes = dice_.one_of({2U, 2U, 3U, 4U});
        const std::uint32_t pods = dice_.one_of({1U, 2U, 3U});
        const Routers top = pods > 1 ? add(2 * planes, shared) : Routers{};
        Routers all_leaves;
        for (std::uint32_t pod = 0; pod < pods; ++pod) {
            const Routers spines = add(pods == 1 && dice_.percent(20) ? 10 : planes, shared);
            const Routers leaves = add(2 + dice_.below(2));
            link(leaves, spines);
            for (std::size_t index = 0; index < top.size(); ++index) {
                link({spines[index / 2]}, {top[index]});
            }
            all_leaves.insert(all_leaves.end(), leaves.begin(), leaves.end());
        }
        originate(all_leaves);
        scenario_.multipath_relax = true;
        scenario_.allows_own_as = shared && dice_.percent(30);
    }

    // Pairs of reflectors on two levels, a transit, and a longer backup transit.
    void backbone() {
        const Routers top = add(2, true);
        Routers edges;
        for (int region = 0; region < 2; ++region) {
            const Routers reflectors{add_to_as(asn_), add_to_as(asn_)};
            const Routers clients{add_to_as(asn_), add_to_as(asn_)};
            link(top, reflectors, Relation::peer, true);
            link(reflectors, clients, Relation::peer, true);
            edges.insert(edges.end(), clients.begin(), clients.end());
        }
        link({top[0]}, {top[1]});
        const Routers transits = add(3);
        const Routers far = add(2);
        const Routers customer = add(1);
        link({transits[0]}, dice_.percent(50) ? Routers{edges[0]} : Routers{edges[0], edges[2]},
             Relation::customer);
        link({transits[1]}, {edges[3]}, Relation::customer);
        link({transits[2]}, {transits[1]}, Relation::customer);
        link({transits[0], transits[2]}, far, Relation::customer);
        link({edges[1], edges[2]}, customer, Relation::customer);
        originate({far[0], far[1], customer[0], transits[0]});
        scenario_.valley_free = true;
    }

    // Two route servers, whose members also share a transit.
    void exchange() {
        const Routers servers = add(2, true);
        const Routers members = add(3 + dice_.below(3));
        const Routers stubs = add(2);
        for (const RouterId server : servers) {
            scenario_.routers[server].is_route_server = true;
        }
        link(servers, members, Relation::customer);
        link(add(1), members, Relation::customer);
        link({members[0], members[1]}, {stubs[0]}, Relation::customer);
        link({members[2]}, {stubs[1]}, Relation::customer);
        originate({stubs[0], stubs[1], members[0]});
        scenario_.valley_free = true;
    }

    // Customers, peers and providers.
    void hierarchy() {
        Routers above = add(3);
        link({above[0]}, {above[1], above[2]});
        link({above[1]}, {above[2]});
        for (int level = 0; level < 2; ++level) {
            const Routers here = add(3 + dice_.below(3));
            for (std::size_t index = 0; index < here.size(); ++index) {
                const std::set providers{any(above), any(above)};
                link({providers.begin(), providers.end()}, {here[index]}, Relation::customer);
                if (index > 0 && dice_.percent(40)) {
                    link({here[index - 1]}, {here[index]});
                }
            }
            above = here;
        }
        originate(above);
        scenario_.valley_free = true;
        scenario_.multipath_relax = dice_.percent(50);
    }

    std::string add_event() {
        const std::size_t links = scenario_.links.size();
        const std::size_t routers = scenario_.routers.size();
        const auto [name, kind, subjects] =
            dice_.one_of<std::tuple<const char*, Kind, std::size_t>>(
                {{"link", Kind::link, links},
                 {"link", Kind::link, links},
                 {"link", Kind::link, links},
                 {"router", Kind::router, routers},
                 {"router", Kind::router, routers},
                 {"withdrawal", Kind::prefix, 1},
                 {"prepend on link", Kind::prepend, links},
                 {"MED on link", Kind::med, links},
                 {"community on link", Kind::community, links},
                 {"drain of router", Kind::drain, routers},
                 {"IGP cost of router", Kind::igp_cost, routers},
                 {"restart of router", Kind::restart, routers}});
        const std::uint32_t subject = dice_.below(subjects);
        const bool is_undone = kind == Kind::restart || dice_.percent(40);
        scenario_.changes.push_back({{}, kind, subject, false});
        if (is_undone) {
            scenario_.changes.push_back({10s, kind, subject, true});
        }
        if (kind == Kind::restart) {
            scenario_.graceful_restart = true;
            scenario_.changes.push_back({30s, Kind::end_of_rib, subject, true});
        }
        return name + (' ' + std::to_string(subject)) + (is_undone ? " and back" : "");
    }

    Dice dice_;
    Scenario scenario_;
    Routers all_;
    std::uint32_t asn_ = 0;
};

}  // namespace

Ordinary ordinary_event(std::uint64_t seed) { return Plan{seed}.make(); }

}  // namespace rcn::sim
