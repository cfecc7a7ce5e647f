// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/router.h"

namespace rcn::sim {

Router::Router(World& world, RouterId self, std::span<const Peering> peerings)
    : world_(world),
      self_(self),
      uses_(world.scenario.routers[self].uses),
      peerings_(peerings),
      module_(uses_ == Mechanisms{} ? nullptr : std::make_unique<Module>(world, self)),
      inbox_(world, uses_.batching),
      outbox_(world, self, peerings, module_ ? &module_->engine : nullptr,
              module_ ? module_->adaptive_mrai.get() : nullptr),
      table_(world.scenario.origins.size(), {std::vector<Path>(peerings.size() + 1)}) {}

void Router::originate(PrefixId prefix, bool on) {
    if (on) {
        table_[prefix].paths[own()] = {std::make_shared<Attributes>()};
        reselect(prefix, own());
    } else {
        remove(prefix, own());
    }
}

void Router::sessions_changed(std::span<const SessionId> sessions) {
    follow_sessions();
    for (const SessionId session : sessions) {
        inbox_.drop(session);
        outbox_.forget(session);
        if (module_ && peerings_[session].up) {
            module_->engine.neighbors()[neighbor_of(session)].session_start = world_.now;
        }
        for (PrefixId prefix = 0; prefix < table_.size(); ++prefix) {
            if (peerings_[session].up) {
                advertise(prefix, session, session + 1, false);
                continue;
            }
            remove(prefix, session);
            if (table_[prefix].best == session) {
                world_.forwards(self_, prefix, std::nullopt);
            }
        }
    }
}

void Router::receive(Message message) {
    inbox_.add(std::move(message));
    if (uses_.dynamic_mrai && !module_->observe_at) {
        module_->observe_at = world_.now;
    }
}

void Router::run() {
    const bool was_pending = select_at_.has_value();
    const std::vector<Message> finished = inbox_.take_finished();
    for (const Message& message : finished) {
        if (message.notice) {
            receive_notice(message);
        } else if (message.is_query()) {
            receive_query(message);
        } else {
            apply(message);
        }
    }
    if (select_at_ && !finished.empty()) {
        select_at_ = std::max(*select_at_, world_.now + inbox_.selection_delay(was_pending));
    }
    run_module();
    if (select_at_ && *select_at_ <= world_.now) {
        select_at_.reset();
        for (const PrefixId prefix : std::exchange(scheduled_, {})) {
            select(prefix);
        }
        run_notifier();
    }
    outbox_.flush();
}

std::optional<Time> Router::next_due() const {
    return earliest({inbox_.next_due(), select_at_, outbox_.next_due(), module_due()});
}

bool Router::is_internal(SessionId from) const {
    return from != own() && peerings_[from].is_internal();
}

// The lowest is the best. Of equals the first wins, and sessions are in order of router id.
auto Router::rank(const Path& path, SessionId from) const {
    return std::tuple{path.is_marked(), path.learned_from, path.route->as_path.size(),
                      is_internal(from)};
}

// It beats the best path, or would tie with it for multipath.
bool Router::is_as_good(const Path& path, SessionId from, const Destination& than) const {
    const Path& best = than.paths[*than.best];
    if (rank(path, from) != rank(best, *than.best)) {
        return rank(path, from) < rank(best, *than.best);
    }
    const AsPath& ours = path.route->as_path;
    const AsPath& theirs = best.route->as_path;
    return from == than.best || (is_internal(from) ? ours == theirs : ours[0] == theirs[0]);
}

void Router::apply(const Message& update) {
    hear_update(update);
    if (update.route && std::ranges::count(update.route->as_path, world_.speaker(self_).asn) == 0) {
        accept(update);
    } else {
        remove(update.prefix, update.session);
    }
    if (update.rcn && !update.rcn->causes.empty()) {
        hurry(update.prefix, Engine::News::other);
    }
}

void Router::accept(const Message& update) {
    Destination& destination = table_[update.prefix];
    Path& path = destination.paths[update.session];
    const Peering& peering = peerings_[update.session];
    const bool is_best = destination.best == update.session;
    const bool is_duplicate = same(path.route, update.route);

    Path fresh = path;
    fresh.route = update.route;
    fresh.learned_from = peering.is_internal() ? update.route->learned_from : peering.far_is;
    if (is_best && !is_duplicate && !is_as_good(fresh, update.session, destination)) {
        report_setback(update.prefix);
    }
    fresh.trail = trail_of(update);
    fresh.obsolete = is_duplicate && path.obsolete;
    const bool is_new = !is_duplicate || path.lost;
    fresh.lost = false;
    const bool refresh = is_best && calls_for_refresh(view(path.trail), view(fresh.trail),
                                                      update.rcn && update.rcn->replay);
    path = std::move(fresh);
    if (check_path(update.prefix, path) || refresh || is_new) {
        reselect(update.prefix, update.session);
        if (!is_new) {
            hurry(update.prefix, Engine::News::other);
        }
    }
}

void Router::remove(PrefixId prefix, SessionId from) {
    Destination& destination = table_[prefix];
    Path& path = destination.paths[from];
    if (!path.stands()) {
        return;
    }
    schedule(prefix);
    if (destination.best != from) {
        path = {};
        return;
    }
    path.lost = true;
    if (uses_.rcn && (from == own() || !peerings_[from].up)) {
        // Should the very same route be back before the selection, its marks must go.
        if (path.trail && module_->engine.notices().link(world_.speaker(self_),
                                                         path.trail->front().speaker) != nullptr) {
            outbox_.overtake(prefix);
        }
        hurry(prefix, from == own() ? Engine::News::local_loss : Engine::News::other);
    }
}

void Router::schedule(PrefixId prefix) {
    if (!std::exchange(table_[prefix].scheduled, true)) {
        scheduled_.push_back(prefix);
        select_at_ = select_at_.value_or(world_.now + world_.scenario.timing.selection_wait);
    }
}

void Router::reselect(PrefixId prefix, SessionId from) {
    table_[prefix].revisit |= table_[prefix].best == from;
    schedule(prefix);
}

void Router::select(PrefixId prefix) {
    Destination& destination = table_[prefix];
    std::vector<Path>& paths = destination.paths;
    judge(prefix);
    const std::optional<SessionId> old = destination.best;
    if (old && paths[*old].lost) {
        report_setback(prefix);
    }

    std::optional<SessionId> best;
    for (SessionId from = 0; from < paths.size(); ++from) {
        if (paths[from].stands() &&
            (!best || rank(paths[from], from) < rank(paths[*best], *best))) {
            best = from;
        }
    }
    const bool worse = std::exchange(destination.setback, false) ||
                       (old && old != best && paths[*old].is_marked());
    if (old && paths[*old].lost) {
        paths[*old] = {};
    }
    destination.best = best;
    destination.scheduled = false;
    if (std::exchange(destination.revisit, false) || best != old) {
        std::optional<RouterId> via;
        if (best) {
            via = best == own() ? self_ : peerings_[*best].far;
        }
        world_.forwards(self_, prefix, via);
        advertise(prefix, 0, own(), worse);
    }
}

bool Router::may_export(const Destination& destination, SessionId to) const {
    if (!destination.best || !destination.paths[*destination.best].stands()) {
        return false;
    }
    const Path& path = destination.paths[*destination.best];
    const Peering& peering = peerings_[to];
    if (peering.is_internal()) {
        return !is_internal(*destination.best);
    }
    const Scenario& scenario = world_.scenario;
    const bool is_paid_for =
        path.learned_from == Relation::customer || peering.far_is == Relation::customer;
    const bool would_loop =
        scenario.loop_detection &&
        std::ranges::count(path.route->as_path, world_.speaker(peering.far).asn) > 0;
    return (is_paid_for || !scenario.valley_free) && !would_loop &&
           !(destination.best == to && peering.alone_in_group);
}

void Router::advertise(PrefixId prefix, SessionId first, SessionId end, bool worse) {
    const Destination& destination = table_[prefix];
    Route route;
    std::size_t repeats_in_route = 0;
    for (SessionId to = first; to < end; ++to) {
        if (!peerings_[to].up || !may_export(destination, to)) {
            outbox_.withdraw(prefix, to);
            continue;
        }
        const Path& best = destination.paths[*destination.best];
        const std::size_t repeats = is_internal(to) ? 0 : 1 + std::size_t{peerings_[to].prepends};
        if (std::exchange(repeats_in_route, repeats) != repeats || !route) {
            AsPath as_path(repeats, world_.speaker(self_).asn);
            as_path.insert(as_path.end(), best.route->as_path.begin(), best.route->as_path.end());
            route = std::make_shared<Attributes>(
                Attributes{std::move(as_path), repeats == 0 ? best.learned_from : Relation{}});
        }
        if (outbox_.announce(prefix, to, route, best.trail, offer_of(prefix, to, worse))) {
            reselect(prefix, *destination.best);  // the route follows the flush
        }
    }
}

}  // namespace rcn::sim
