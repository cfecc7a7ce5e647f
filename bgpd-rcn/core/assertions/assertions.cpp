// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/assertions/assertions.h"

#include <unordered_set>

namespace rcn {

void Assertions::set_sessions(std::span<const Session> sessions) {
    std::map<std::pair<bool, std::uint32_t>, std::size_t> with_as;
    for (const Session& session : sessions) {
        ++with_as[{session.ipv6, session.external_as}];
    }
    sessions_ = {};
    for (const Session& session : sessions) {
        // With add-path, a neighbour's routes do not say which one it uses.
        if (session.established && !session.sends_add_path) {
            sessions_.at(session.ipv6 ? 1 : 0)[session.id] = {
                session, with_as[{session.ipv6, session.external_as}]};
        }
    }
}

const Assertions::KnownSession* Assertions::session_of(const Prefix& prefix,
                                                       NeighborId neighbor) const {
    const auto& sessions = sessions_.at(prefix.ipv6 ? 1 : 0);
    const auto found = sessions.find(neighbor);
    return found == sessions.end() ? nullptr : &found->second;
}

Assertions::Statement Assertions::statement_of(const Session& session, const Route* route) {
    if (route == nullptr) {
        // With RCN, a failure comes with its cause.
        const bool failure = session.failure_withdrawals && !session.has_rcn;
        return {session.id, session.epoch, failure ? Kind::failure : Kind::policy_withdrawal};
    }
    const AsPath path = collapsed(route->path);
    return {session.id, session.epoch, Kind::route, entry_router(route->trail, session.external_as),
            path.size() > longest_path ? KeptPath{} : KeptPath(path.begin(), path.end())};
}

bool Assertions::hear(const Prefix& prefix, NeighborId neighbor, const Route* held,
                      const Route* after, Time now) {
    const KnownSession* session = session_of(prefix, neighbor);
    if (session == nullptr) {
        return false;
    }
    auto place = rows_.find(prefix);
    if (place != rows_.end()) {
        auto& statements = place->second.statements;
        const auto last = std::ranges::find(statements, neighbor, &Statement::neighbor);
        if (last != statements.end()) {
            Statement next = statement_of(*session, after);
            const bool is_news = next.kind != last->kind || next.path != last->path;
            if (is_news) {
                postpone_expiry(place->second, now);
            }
            if (next.epoch == last->epoch) {
                next.left = std::move(is_news && after != nullptr ? last->path : last->left);
            }
            *last = std::move(next);
            return true;
        }
    }

    // A first word is no change, or every new session would assert its standing differences.
    const bool changed = held == nullptr ? place != rows_.end()
                                         : after == nullptr || !same_route(held->path, after->path);
    if (!changed) {
        return false;
    }
    if (statements_ >= settings_.limit) {
        ++statements_dropped_;
        return false;
    }
    if (place == rows_.end()) {
        place = rows_.emplace(prefix, Row{}).first;
        place->second.due = schedule_.emplace(now, &place->first);
    }
    Statement& said = place->second.statements.emplace_back(statement_of(*session, after));
    if (after != nullptr) {
        said.left = statement_of(*session, held).path;
    }
    ++statements_;
    postpone_expiry(place->second, now);
    return true;
}

// Not under a mark, or a flapping neighbour could keep one for ever.
void Assertions::postpone_expiry(Row& row, Time now) {
    if (!row.disputed) {
        auto item = schedule_.extract(row.due);
        item.key() = now + settings_.hold_time;
        row.due = schedule_.insert(schedule_.end(), std::move(item));
    }
}

std::optional<Witnesses::Word> Assertions::word_of(const KnownSession& session,
                                                   const Statement& said) {
    // A policy withdrawal proves nothing, but neither does it bring back a route left earlier.
    const bool denies = said.kind == Kind::policy_withdrawal && !session.has_rcn;
    const AsPathView path = from_as(denies ? said.left : said.path, session.external_as);
    if (session.external_as == 0 || (path.empty() && said.kind != Kind::failure)) {
        return std::nullopt;
    }
    return Witnesses::Word{said.neighbor, session.external_as, session.sessions_with_as,
                           path,          said.entry_router,   true,
                           denies};
}

std::vector<Assertions::Conflict> Assertions::conflicts(const Prefix& prefix,
                                                        std::span<const Route> routes) const {
    const auto row = rows_.find(prefix);
    if (row == rows_.end()) {
        return {};
    }
    std::pmr::monotonic_buffer_resource memory;
    std::pmr::unordered_set<NeighborId> changed(&memory);
    Witnesses witnesses(&memory);

    for (const Statement& said : row->second.statements) {
        const KnownSession* session = session_of(prefix, said.neighbor);
        if (session == nullptr || session->epoch != said.epoch) {
            continue;  // the loss of our own session proves nothing
        }
        changed.insert(said.neighbor);
        if (const auto word = word_of(*session, said)) {
            witnesses.add(*word);
        }
    }
    for (const Route& route : routes) {
        const KnownSession* session = session_of(prefix, route.neighbor);
        if (session == nullptr || session->external_as == 0 || route.stale ||
            changed.contains(route.neighbor)) {
            continue;
        }
        // A transparent route server is on no path, not even its own.
        if (const AsPathView path = from_as(route.path, session->external_as); !path.empty()) {
            witnesses.add({route.neighbor, session->external_as, session->sessions_with_as, path,
                           entry_router(route.trail, session->external_as), false});
        }
    }

    std::vector<Conflict> found;
    std::vector<NeighborId> opponents;
    for (std::size_t index = 0; index < routes.size(); ++index) {
        const Route& route = routes[index];
        opponents.clear();
        witnesses.find_conflicts(route.path, route.trail, changed.contains(route.neighbor),
                                 opponents);
        for (const NeighborId opponent : opponents) {
            // Inbound policy may have put the sender's own AS behind another.
            if (opponent != route.neighbor) {
                found.push_back({index, opponent});
            }
        }
    }
    return found;
}

std::vector<Assertions::Conflict> Assertions::judge(const Prefix& prefix,
                                                    std::span<const Route> routes) {
    std::vector<Conflict> found = conflicts(prefix, routes);
    if (const auto row = rows_.find(prefix); row != rows_.end()) {
        row->second.disputed = !found.empty();
    }
    return found;
}

std::optional<Time> Assertions::next_expiry() const {
    return schedule_.empty() ? std::nullopt : std::optional{schedule_.begin()->first};
}

std::optional<Time> Assertions::expiry_of(const Prefix& prefix) const {
    const auto row = rows_.find(prefix);
    return row == rows_.end() ? std::nullopt : std::optional{row->second.due->first};
}

std::optional<Prefix> Assertions::pop_expired(Time now) {
    if (schedule_.empty() || schedule_.begin()->first > now) {
        return std::nullopt;
    }
    const auto row = rows_.extract(*schedule_.begin()->second);
    schedule_.erase(schedule_.begin());
    statements_ -= row.mapped().statements.size();
    return row.key();
}

}  // namespace rcn
