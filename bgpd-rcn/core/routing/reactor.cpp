// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/reactor.h"

namespace rcn {

Reactor::Reactor(Table& table, Host& host, Fib& fib, const Birth& birth)
    : shared_{table,
              host,
              fib,
              Engine({.run = birth.run}, birth.clock, host.now(), birth.hash_seed),
              TrailKeeper(birth.may_use_notices),
              Classes(birth.hash_seed)} {}

void Reactor::configure(const Speaker& self, const rcn_config& config) {
    const rcn_config before = std::exchange(shared_.config, config);
    engine().configure({self, std::chrono::seconds{config.hold_time}, config.cause_limit,
                        config.watch_only, config.ghost_flushing.enabled, engine().settings().run});
    engine().history().configure({config.event_limit, config.history_limit});
    notices.configure();
    feasibility.configure();
    classifying.configure(before);
    if (before.has_neighbors && !config.has_neighbors) {
        engine().expect_own_causes(shared_.host.now());
    }
    if (before.watch_only != config.watch_only) {
        check_marked_paths();
    }
    causes_.schedule_expiry();
}

void Reactor::timer(Timer timer) {
    switch (timer) {
        case Timer::causes:
            return causes_.expire();
        case Timer::doubts:
            return queries_.review_doubts();
        case Timer::census:
            return queries_.take_census();
        case Timer::notices:
            return notices.run();
        case Timer::sweep:
            return sweep_.take_turn();
        case Timer::statements:
            return feasibility.expire();
        case Timer::review:
            return feasibility.review();
        case Timer::ghosts:
            return offering.offer_flushed_again();
        case Timer::refreshes:
            return refreshing_.take_turn();
        case Timer::regrouping:
            return regrouping_.take_turn();
    }
}

void Reactor::sessions_changed(std::span<const NeighborId> begun) {
    neighbors_changed(true);
    for (const NeighborId neighbor : begun) {
        engine().neighbors()[neighbor].session_start = shared_.host.now();
    }
    if (!begun.empty()) {
        rerouting.session_began();
    }
}

void Reactor::session_failed(NeighborId neighbor) {
    if (shared_.classes.size() > 0) {
        notices.follow_sessions();
    }
    rerouting.session_failed(neighbor);
}

void Reactor::neighbors_changed(bool concerns_notices) {
    if (concerns_notices) {
        notices.follow_sessions();
    }
    feasibility.sessions_changed();
}

void Reactor::check_marked_paths() {
    if (marks_.any_stand(Flag::obsolete)) {
        sweep_.ask({.check_paths = true});
    }
}

void Reactor::clear_marks() {
    engine().expect_own_causes(shared_.host.now());
    engine().forget();
    rerouting.notices_changed();
    check_marked_paths();
    feasibility.forget();
}

void Reactor::clear_counters() {
    engine().clear_counters();
    marks_.clear_counters();
    sweep_.clear_counters();
    notices.notifier().counters() = {};
    feasibility.clear_counters();
    offering.clear_counters();
    classifying.clear_counters();
    rerouting.reroutes().durations() = {};
}

rcn_mark_state Reactor::mark_state() const {
    const Marks::Counts& marks = marks_.counts(Flag::obsolete);
    return {shared_.engine.table().size(), marks.standing, marks.made, marks.confirmed,
            refreshing_.rounds_due()};
}

}  // namespace rcn
