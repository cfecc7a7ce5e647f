// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/network.h"

#include <queue>
#include <stdexcept>

#include "sim/pings.h"
#include "sim/router.h"

namespace rcn::sim {
namespace {

constexpr std::size_t most_waiting = 10'000'000;  // about a gigabyte

Relation reversed(Relation relation) {
    if (relation == Relation::customer) {
        return Relation::provider;
    }
    return relation == Relation::provider ? Relation::customer : relation;
}

SessionId session_toward(const std::vector<Peering>& peerings, RouterId far) {
    return static_cast<SessionId>(std::ranges::lower_bound(peerings, far, {}, &Peering::far) -
                                  peerings.begin());
}

std::vector<std::vector<Peering>> wire_up(const Scenario& scenario) {
    std::vector<std::vector<Peering>> all(scenario.routers.size());
    for (const auto& [near, far, far_is, prepends] : scenario.links) {
        const Scenario::Router& a = scenario.routers[near];
        const Scenario::Router& b = scenario.routers[far];
        const Relation business = scenario.valley_free ? far_is : Relation::peer;
        const Relation relation = a.asn == b.asn ? Relation::internal : business;
        const bool rcn = a.uses.rcn && b.uses.rcn;
        const bool notices = a.uses.notices && b.uses.notices;
        all[near].push_back({far, 0, relation, static_cast<std::uint8_t>(prepends), rcn, notices});
        all[far].push_back({near, 0, reversed(relation), 0, rcn, notices});
    }
    for (std::vector<Peering>& peerings : all) {
        std::ranges::sort(peerings, {}, &Peering::far);
    }
    for (RouterId router = 0; router < all.size(); ++router) {
        for (Peering& peering : all[router]) {
            peering.far_session = session_toward(all[peering.far], router);
        }
    }
    return all;
}

class Network {
public:
    explicit Network(const Scenario& scenario)
        : world_(scenario),
          peerings_(wire_up(scenario)),
          routers_(peerings_.size()),
          alarms_(peerings_.size(), Time::max()),
          is_originated_(scenario.origins.size(), true) {}

    Result run() {
        const Scenario& scenario = world_.scenario;
        for (RouterId router = 0; router < routers_.size(); ++router) {
            start(router);
        }
        follow_changes();
        run_until(Time::max());

        Result result;
        result.routers_reached = static_cast<std::size_t>(std::ranges::count_if(
            routers_, [](const auto& router) { return router->table()[0].best.has_value(); }));
        // So that the changes meet idle timers.
        result.began = world_.now += scenario.timing.mrai + std::chrono::minutes{1};
        world_.tally = {.next_hops = std::move(world_.tally.next_hops)};
        for (std::span rest{scenario.changes}; !rest.empty();) {
            const Duration after = rest.front().after;
            run_until(result.began + after);
            world_.now = result.began + after;
            for (; !rest.empty() && rest.front().after == after; rest = rest.subspan(1)) {
                make(rest.front());
            }
            follow_changes();
        }
        run_until(Time::max());

        result.pings_lost = pings_lost(world_, result.began);
        result.digest = digest();
        for (const RouterId router : scenario.watched) {
            const auto* held = routers_[router] ? routers_[router]->table().data() : nullptr;
            result.best.push_back(held != nullptr && held->best ? held->paths[*held->best].route
                                                                : Route{});
        }
        for (RouterId router = 0; router < routers_.size(); ++router) {
            stop(router);
        }
        result.tally = std::move(world_.tally);
        return result;
    }

private:
    void start(RouterId router) {
        routers_[router] = std::make_unique<Router>(world_, router, peerings_[router]);
        for (PrefixId prefix = 0; prefix < is_originated_.size(); ++prefix) {
            if (world_.scenario.origins[prefix] == router && is_originated_[prefix]) {
                routers_[router]->originate(prefix, true);
            }
        }
    }

    void stop(RouterId router) {
        if (const auto stopped = std::move(routers_[router])) {
            world_.tally.marks_expired += stopped->marks_expired();
        }
    }

    void make(const Scenario::Change& change) {
        const auto [after, kind, subject, up] = change;
        if (kind == Scenario::Change::Kind::prefix) {
            is_originated_[subject] = up;
            if (const auto& origin = routers_[world_.scenario.origins[subject]]) {
                origin->originate(subject, up);
            }
        } else if (kind == Scenario::Change::Kind::link) {
            const Scenario::Link& link = world_.scenario.links[subject];
            Peering& near = peerings_[link.near][session_toward(peerings_[link.near], link.far)];
            near.link_up = peerings_[link.far][near.far_session].link_up = up;
        } else if (!up) {
            stop(subject);
            world_.forwards(subject, 0, std::nullopt, {});
            // So that its sessions end even if it is back within this instant.
            for (Peering& peering : peerings_[subject]) {
                peering.up = false;
            }
        } else if (!routers_[subject]) {
            start(subject);
        }
    }

    // Both ends learn at once that a session has begun, or that its link has failed.
    void follow_changes() {
        for (const bool up : {false, true}) {
            std::vector<std::vector<SessionId>> changed(routers_.size());
            for (RouterId router = 0; router < routers_.size(); ++router) {
                for (SessionId session = 0; session < peerings_[router].size(); ++session) {
                    if (should_change(router, peerings_[router][session], up) &&
                        !notices_later(router, session)) {
                        changed[router].push_back(session);
                    }
                }
            }
            ++epoch_;
            for (RouterId router = 0; router < routers_.size(); ++router) {
                for (const SessionId session : changed[router]) {
                    peerings_[router][session].up = up;
                    peerings_[router][session].epoch = epoch_;
                }
                if (routers_[router] && !changed[router].empty()) {
                    routers_[router]->sessions_changed(changed[router]);
                }
                set_alarm(router);
            }
        }
    }

    [[nodiscard]] bool should_change(RouterId router, const Peering& peering, bool up) const {
        const bool can_live = peering.link_up && routers_[router] && routers_[peering.far];
        if (up) {
            return can_live && !peering.up;
        }
        return peering.up && !(can_live && peerings_[peering.far][peering.far_session].up);
    }

    bool notices_later(RouterId router, SessionId session) {
        const Duration detection = world_.scenario.timing.detection;
        const Peering& peering = peerings_[router][session];
        if (detection == Duration{} || routers_[peering.far]) {
            return false;
        }
        deaths_.emplace(world_.now + world_.between({}, detection), router, session, peering.epoch);
        return true;
    }

    void notice_death() {
        const auto [time, router, session, epoch] = *deaths_.begin();
        deaths_.erase(deaths_.begin());
        Peering& peering = peerings_[router][session];
        world_.now = time;
        if (peering.epoch == epoch && std::exchange(peering.up, false)) {
            routers_[router]->sessions_changed({{session}});
            set_alarm(router);
        }
    }

    void set_alarm(RouterId router) {
        const auto due = routers_[router] ? routers_[router]->next_due() : std::nullopt;
        if (due && std::max(*due, world_.now) < alarms_[router]) {
            alarms_[router] = std::max(*due, world_.now);
            agenda_.emplace(alarms_[router], router);
        }
    }

    void run_until(Time end) {
        for (;;) {
            const Time alarm = agenda_.empty() ? Time::max() : agenda_.top().first;
            const Time arrival =
                world_.in_flight.empty() ? Time::max() : world_.in_flight.front().arrives;
            const Time death = deaths_.empty() ? Time::max() : std::get<Time>(*deaths_.begin());
            const Time next = std::min({alarm, arrival, death});
            if (next >= end) {
                return;
            }
            if (next == death) {
                notice_death();
            } else if (next == arrival) {
                deliver();
            } else {
                wake();
            }
        }
    }

    void deliver() {
        auto& [arrives, to, message] = world_.in_flight.front();
        world_.now = arrives;
        const Peering& peering = peerings_[to][message.session];
        if (peering.up && peering.epoch == message.epoch) {
            routers_[to]->receive(std::move(message));
            set_alarm(to);
        }
        world_.in_flight.pop_front();
    }

    void wake() {
        const auto [due, router] = agenda_.top();
        agenda_.pop();
        if (due != alarms_[router]) {
            return;  // an earlier one has replaced it
        }
        world_.now = due;
        alarms_[router] = Time::max();
        if (routers_[router]) {
            routers_[router]->run();
            set_alarm(router);
        }
        if (world_.in_flight.size() + world_.unprocessed > most_waiting ||
            world_.tally.updates + world_.tally.other_messages > world_.scenario.most_messages) {
            throw std::runtime_error(
                "the routers send more than can be simulated; a longer MRAI or selection wait, or "
                "fewer origins, would calm them");
        }
    }

    [[nodiscard]] std::uint64_t digest() const {
        std::uint64_t hash = 0;
        const auto add = [&](std::uint64_t value) {
            hash = (hash ^ value ^ hash >> 32) * 0x9e3779b97f4a7c15 + 1;
        };
        for (const auto& router : routers_) {
            for (const Rib::Destination& held :
                 router ? router->table() : std::span<Rib::Destination>{}) {
                add(held.best.value_or(UINT32_MAX));
                for (const Rib::Path& path : held.paths) {
                    std::ranges::for_each(path.route ? path.route->as_path : AsPathView{}, add);
                    add((path.route ? 1U : 0U) +
                        (path.has(Flag::obsolete) || path.has(Flag::infeasible) ? 2U : 0U));
                }
            }
        }
        return hash;
    }

    World world_;
    std::vector<std::vector<Peering>> peerings_;
    std::vector<std::unique_ptr<Router>> routers_;  // none while one is down
    std::vector<Time> alarms_;
    using Alarm = std::pair<Time, RouterId>;
    std::priority_queue<Alarm, std::vector<Alarm>, std::greater<>> agenda_;
    std::set<std::tuple<Time, RouterId, SessionId, std::uint32_t>> deaths_;  // and the epoch
    std::vector<bool> is_originated_;
    std::uint32_t epoch_ = 0;
};

}  // namespace

Result simulate(const Scenario& scenario) { return Network{scenario}.run(); }

}  // namespace rcn::sim
