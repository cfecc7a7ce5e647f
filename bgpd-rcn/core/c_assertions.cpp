// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/c_assertions.h"

#include "core/assertions.h"
#include "core/c_handles.h"

using namespace rcn;

struct rcn_assertions {
    Assertions core{};
    std::vector<Assertions::Route> routes{};
    std::vector<rcn_conflict> conflicts{};
};

namespace {

Assertions::Route route_from_c(const rcn_route* route) {
    if (route == nullptr) {
        return {};
    }
    return {NeighborId{route->neighbor},
            {route->as_path, route->as_path_length},
            clocked(view(route->trail)),
            route->stale};
}

}  // namespace

rcn_assertions* rcn_assertions_new() noexcept { return new rcn_assertions; }

void rcn_assertions_free(rcn_assertions* assertions) noexcept { delete assertions; }

void rcn_assertions_configure(rcn_assertions* assertions,
                              const rcn_assertion_settings* settings) noexcept {
    assertions->core.configure({std::chrono::seconds{settings->hold_seconds}, settings->limit});
}

void rcn_assertions_set_sessions(rcn_assertions* assertions, const rcn_session* sessions,
                                 size_t count) noexcept {
    std::vector<Assertions::Session> all;
    for (const rcn_session& each : std::span{sessions, count}) {
        all.push_back({NeighborId{each.id}, each.external_as, each.epoch, each.established,
                       each.failure_withdrawals, each.has_rcn, each.sends_add_path, each.ipv6});
    }
    assertions->core.set_sessions(all);
}

bool rcn_same_route(const rcn_route* a, const rcn_route* b) noexcept {
    return same_route(route_from_c(a).path, route_from_c(b).path);
}

bool rcn_assertions_hear(rcn_assertions* assertions, const rcn_prefix* prefix, uint64_t neighbor,
                         const rcn_route* held, const rcn_route* after, int64_t now) noexcept {
    const Assertions::Route old_route = route_from_c(held);
    const Assertions::Route new_route = route_from_c(after);
    return assertions->core.hear(from_c(prefix), NeighborId{neighbor},
                                 held == nullptr ? nullptr : &old_route,
                                 after == nullptr ? nullptr : &new_route, at(now));
}

bool rcn_assertions_expiry_of(const rcn_assertions* assertions, const rcn_prefix* prefix,
                              int64_t* when) noexcept {
    return c_time(assertions->core.expiry_of(from_c(prefix)), when);
}

rcn_conflicts rcn_assertions_conflicts(rcn_assertions* assertions, const rcn_prefix* prefix,
                                       const rcn_route* routes, size_t count,
                                       bool for_marking) noexcept {
    auto& [core, converted, conflicts] = *assertions;
    converted.clear();
    for (const rcn_route& route : std::span{routes, count}) {
        converted.push_back(route_from_c(&route));
    }
    conflicts.clear();
    for (const auto& [route, neighbor] : for_marking ? core.judge(from_c(prefix), converted)
                                                     : core.conflicts(from_c(prefix), converted)) {
        conflicts.push_back({route, static_cast<std::uint64_t>(neighbor)});
    }
    return {conflicts.data(), conflicts.size()};
}

void rcn_assertions_for_each_disputed(const rcn_assertions* assertions,
                                      void (*visit)(const rcn_prefix*, void*), void* arg) noexcept {
    assertions->core.for_each_disputed([&](const Prefix& prefix) {
        const rcn_prefix copy = c_prefix(prefix);
        visit(&copy, arg);
    });
}

bool rcn_assertions_next_expiry(const rcn_assertions* assertions, int64_t* when) noexcept {
    return c_time(assertions->core.next_expiry(), when);
}

bool rcn_assertions_pop_expired(rcn_assertions* assertions, int64_t now,
                                rcn_prefix* prefix) noexcept {
    const auto expired = assertions->core.pop_expired(at(now));
    *prefix = c_prefix(expired.value_or(Prefix{}));
    return expired.has_value();
}

rcn_assertion_state rcn_assertions_state(const rcn_assertions* assertions) noexcept {
    rcn_assertion_state state{};
    state.statements = assertions->core.statements();
    state.statements_dropped = assertions->core.statements_dropped();
    return state;
}

void rcn_assertions_clear_counters(rcn_assertions* assertions) noexcept {
    assertions->core.clear_counters();
}
