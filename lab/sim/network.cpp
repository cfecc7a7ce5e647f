// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/network.h"

#include <queue>
#include <stdexcept>

#include "sim/pings.h"
#include "sim/router.h"
#include "sim/wiring.h"

namespace rcn::sim {
namespace {

constexpr std::size_t most_waiting = 10'000'000;  // about a gigabyte
// Long enough for the neighbours' tables to arrive.
constexpr Duration selection_deferral = std::chrono::seconds{5};

Duration longest_mrai(const Scenario& scenario) {
    return std::max(scenario.timing.mrai,
                    std::ranges::max(scenario.routers, {}, &Scenario::Router::mrai).mrai);
}

class Network {
public:
    explicit Network(const Scenario& scenario)
        : world_(scenario),
          peerings_(wire_up(scenario)),
          routers_(peerings_.size()),
          alarms_(peerings_.size(), Time::max()),
          sites_(all_sites(scenario)),
          is_originated_(sites_.size(), true) {}

    Result run() {
        const Scenario& scenario = world_.scenario;
        for (RouterId router = 0; router < routers_.size(); ++router) {
            start(router);
        }
        follow_changes();
        run_until(Time::max());

        Result result;
        for (RouterId router = 0; router < routers_.size(); ++router) {
            if (!routers_[router]->table()[0].best) {
                result.unreached.push_back(router);
            }
        }
        // So that the changes meet idle timers.
        result.began = world_.now += longest_mrai(scenario) + std::chrono::minutes{1};
        world_.tally = {.next_hops = std::move(world_.tally.next_hops),
                        .forwarding = std::move(world_.tally.forwarding),
                        .installed = std::move(world_.tally.installed)};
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
        result.outages = outages(world_, result.began, [this](RouterId router, Via hop) {
            return state_of(router, hop);
        });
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
    void start(RouterId router, Duration deferral = {}) {
        routers_[router] = std::make_unique<Router>(world_, router, peerings_[router]);
        routers_[router]->defer_selection(deferral);
        for (std::size_t site = 0; site < sites_.size(); ++site) {
            if (sites_[site].router == router && is_originated_[site]) {
                routers_[router]->originate(sites_[site].prefix, true);
            }
        }
    }

    [[nodiscard]] HopState state_of(RouterId router, Via hop) const {
        const std::vector<Peering>& own = peerings_[router];
        const bool is_alive = routers_[router_of(hop)] != nullptr;
        const std::size_t session = session_on(own, router_of(hop), 0) + lane_of(hop);
        if (session < own.size() && own[session].hop() == hop && !own[session].is_routed) {
            return is_alive && own[session].link_up ? HopState::works : HopState::link_down;
        }
        return is_alive ? HopState::works : HopState::black_hole;
    }

    void stop(RouterId router) {
        if (const auto stopped = std::move(routers_[router])) {
            world_.tally.marks_expired += stopped->marks_expired();
        }
    }

    void make(const Scenario::Change& change) {
        using Kind = Scenario::Change::Kind;
        const auto [after, kind, subject, up] = change;
        if (kind == Kind::prefix || kind == Kind::site) {
            const std::size_t site =
                subject + (kind == Kind::site ? world_.scenario.origins.size() : 0);
            is_originated_[site] = up;
            if (const auto& origin = routers_[sites_[site].router]) {
                origin->originate(sites_[site].prefix, up);
            }
        } else if (kind == Kind::router || kind == Kind::restart) {
            switch_router(subject, up, kind == Kind::restart);
        } else if (kind == Kind::drain) {
            world_.is_drained[subject] = !up;
            tell(subject, &Router::advertise_all);
        } else if (kind == Kind::igp_cost) {
            world_.is_far[subject] = !up;
            for (RouterId router = 0; router < routers_.size(); ++router) {
                tell(router, &Router::select_all);
            }
        } else if (kind == Kind::end_of_rib) {
            for (const Peering& peering : peerings_[subject]) {
                tell(peering.far, &Router::drop_stale_paths, peering.far_session);
            }
        } else {
            change_link(subject, kind, up);
        }
    }

    template <typename... Arguments>
    void tell(RouterId router, void (Router::*method)(Arguments...), Arguments... arguments) {
        if (routers_[router]) {
            (*routers_[router].*method)(arguments...);
        }
    }

    void change_link(std::uint32_t number, Scenario::Change::Kind kind, bool up) {
        using Kind = Scenario::Change::Kind;
        const Scenario::Link& link = world_.scenario.links[number];
        Peering& near = peerings_[link.near][session_on(peerings_[link.near], link.far, number)];
        if (kind == Kind::link) {
            near.link_up = peerings_[link.far][near.far_session].link_up = up;
            return;
        }
        if (kind == Kind::prepend) {
            near.prepends = static_cast<std::uint8_t>(link.prepends + (up ? 0 : 1));
        } else if (kind == Kind::med) {
            near.med = up ? 0 : 1;
        } else {
            near.adds_community = !up;
        }
        tell(link.near, &Router::advertise_all);
    }

    void switch_router(RouterId router, bool up, bool gracefully) {
        for (const Peering& peering : peerings_[router]) {
            peerings_[peering.far][peering.far_session].held = gracefully && !up && peering.up;
        }
        if (!up) {
            stop(router);
            if (!gracefully) {
                world_.forwards(router, 0, std::nullopt, {});
            }
            // So that its sessions end even if it is back within this instant.
            for (Peering& peering : peerings_[router]) {
                peering.up = false;
            }
        } else if (!routers_[router]) {
            start(router, gracefully ? selection_deferral : Duration{});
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
            add(router && router->kernel().is_astray() ? 1 : 0);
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
    std::vector<Scenario::Site> sites_;
    std::vector<bool> is_originated_;  // by site
    std::uint32_t epoch_ = 0;
};

}  // namespace

Result simulate(const Scenario& scenario) { return Network{scenario}.run(); }

}  // namespace rcn::sim
