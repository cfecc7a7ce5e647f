// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/feasibility.h"

namespace rcn {

using Outcome = Marks::Outcome;
using Route = Assertions::Route;

void Feasibility::configure() {
    assertions_.configure(
        {std::chrono::seconds{config_.assertions.hold_time}, config_.assertions.limit});
    schedule_expiry();
}

Assertions& Feasibility::with_sessions_current() {
    if (!std::exchange(sessions_known_, true)) {
        assertions_.set_sessions(host_.assertion_sessions());
    }
    return assertions_;
}

std::optional<Route> Feasibility::route_of(PathId path) const {
    auto route = path == PathId::none ? std::nullopt : table_.received_route(path);
    if (route) {
        route->trail = clocked(route->trail);
    }
    return route;
}

const Feasibility::Received& Feasibility::received_paths(DestId dest) {
    received_.paths.clear();
    received_.routes.clear();
    for (const PathId path : paths(dest)) {
        if (const auto route = route_of(path)) {
            received_.paths.push_back(path);
            received_.routes.push_back(*route);
        }
    }
    return received_;
}

void Feasibility::route_received(const Destination& dest, NeighborId neighbor, PathId replaced,
                                 std::optional<AsPathView> as_path, TrailView trail) {
    const std::optional<Route> held = route_of(replaced);
    const Route after{neighbor, as_path.value_or(AsPathView{}), clocked(trail)};
    if (held && table_.has(replaced, Flag::infeasible) && !same_route(held->path, after.path) &&
        marks_.lift(dest.id, replaced, Flag::infeasible, Outcome::confirmed)) {
        marks_.reselect(dest.id, replaced);
    }
    if (with_sessions_current().hear(dest.prefix, neighbor, held ? &*held : nullptr,
                                     as_path ? &after : nullptr, host_.now())) {
        table_.select(dest.id, PathId::none);
        schedule_expiry();
    }
}

void Feasibility::mark_paths(const Destination& dest) {
    if (!assertions_.expiry_of(dest.prefix)) {
        return;  // not in flux, and so without conflicts
    }
    const Received& received = received_paths(dest.id);
    const auto conflicts = with_sessions_current().judge(dest.prefix, received.routes);
    std::vector<PathId> moved;
    moved.reserve(received.paths.size());
    auto next = conflicts.begin();
    for (std::size_t index = 0; index < received.paths.size(); ++index) {
        const PathId path = received.paths[index];
        const auto first = next;
        while (next != conflicts.end() && next->route == index) {
            ++next;
        }
        if (next != first && !table_.has(path, Flag::infeasible)) {
            journal_.infeasible(dest, path, first->neighbor);
        }
        if (next != first ? marks_.put(path, Flag::infeasible)
                          : marks_.lift(dest.id, path, Flag::infeasible, Outcome::cleared)) {
            moved.push_back(path);
        }
    }
    marks_.reselect(dest.id, moved);
}

std::vector<NeighborId> Feasibility::conflicts_of(DestId dest, PathId path) {
    const Received& received = received_paths(dest);
    std::vector<NeighborId> neighbors;
    for (const auto& [route, neighbor] :
         with_sessions_current().conflicts(table_.prefix(dest), received.routes)) {
        if (received.paths[route] == path) {
            neighbors.push_back(neighbor);
        }
    }
    return neighbors;
}

void Feasibility::free_paths(DestId dest) {
    const Outcome outcome = is_forgetting() ? Outcome::cleared : Outcome::expired;
    std::vector<PathId> moved;
    for (const PathId path : paths(dest)) {
        if (marks_.lift(dest, path, Flag::infeasible, outcome)) {
            moved.push_back(path);
        }
    }
    marks_.reselect(dest, moved);
}

void Feasibility::expire() {
    const Time horizon = is_forgetting() ? Time::max() : host_.now();
    for (std::size_t done = 1; const auto prefix = assertions_.pop_expired(horizon); ++done) {
        const auto dest = marks_.any_stand(Flag::infeasible) ? table_.find(*prefix) : DestId::none;
        if (dest != DestId::none) {
            free_paths(dest);
        }
        if (should_yield(done)) {
            break;
        }
    }
    schedule_expiry();
}

void Feasibility::schedule_expiry() {
    if (const auto due = assertions_.next_expiry()) {
        host_.wake_at(Timer::statements, is_forgetting() ? Time{} : *due);
    } else {
        asked_to_forget_ = false;
    }
}

void Feasibility::forget() {
    asked_to_forget_ = true;
    schedule_expiry();
}

void Feasibility::sessions_changed() {
    sessions_known_ = false;
    if (rcn_uses_assertions(&config_)) {
        host_.wake_soon(Timer::review);
    }
}

void Feasibility::review() {
    sessions_known_ = false;
    if (!marks_.any_stand(Flag::infeasible)) {
        return;
    }
    assertions_.for_each_disputed([&](const Prefix& prefix) {
        if (const DestId dest = table_.find(prefix); dest != DestId::none) {
            table_.select(dest, PathId::none);
        }
    });
}

rcn_assertion_state Feasibility::state() const {
    const Marks::Counts& marks = marks_.counts(Flag::infeasible);
    return {.infeasible_paths = marks.standing,
            .marks_made = marks.made,
            .marks_confirmed = marks.confirmed,
            .marks_cleared = marks.cleared,
            .marks_expired = marks.expired,
            .statements = assertions_.statements(),
            .statements_dropped = assertions_.statements_dropped()};
}

}  // namespace rcn
