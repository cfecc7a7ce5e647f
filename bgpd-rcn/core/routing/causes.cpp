// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/causes.h"

namespace rcn {

void Causes::hear(const Destination& dest, std::span<const RelayedCause> causes, NeighborId teller,
                  Time now, Engine::Source source) {
    const bool has_marks = table_.first_with(dest.id, Flag::obsolete) != PathId::none;
    const Engine::Heard heard = engine_.hear(dest.prefix, causes, teller, has_marks, now, source);
    if (heard.about_us) {
        if (engine_.neighbors()[teller].may_complain(host_.now())) {
            host_.report(Report::falsely_named, teller, dest.id);
        }
        overtake_sent(dest.id);
    } else if (!heard.new_cause) {
        return;
    }
    host_.report(Report::new_cause, teller, dest.id);
    check_paths(dest);
    revisit_if_sent_is_obsolete(dest);
    schedule_expiry();
    take_fast_path(dest.id, Engine::News::new_cause);
}

bool Causes::check_path(const Destination& dest, PathId path) {
    if (!engine_.is_obsolete(dest.prefix, stamps(path))) {
        return marks_.lift(dest.id, path, Flag::obsolete, Marks::Outcome::cleared);
    }
    if (!table_.has(path, Flag::obsolete)) {
        engine_.doubts().raise(dest.prefix, host_.lately());
        wake_at(Timer::doubts, engine_.doubts().next_due());
        journal_.obsolete(dest, path);
    }
    return marks_.put(path, Flag::obsolete);
}

std::size_t Causes::check_paths(const Destination& dest) {
    std::size_t freed = 0;
    bool all_sank = true;
    moved_.clear();
    for (const PathId path : paths(dest.id)) {
        const bool was_obsolete = table_.has(path, Flag::obsolete);
        const bool has_moved = check_path(dest, path);
        if (has_moved) {
            moved_.push_back(path);
        }
        all_sank = all_sank && has_moved && !was_obsolete;
        freed += was_obsolete && !table_.has(path, Flag::obsolete) && lives_on(path) ? 1 : 0;
    }
    // The order is then as it was, and neighbours keep what they have (rule 2).
    if (!(all_sank && shared_.is_sweeping)) {
        marks_.reselect(dest.id, moved_);
    }
    return freed;
}

void Causes::overtake_sent(DestId dest) {
    for (SentId sent{}; (sent = table_.next_sent(dest, sent)) != SentId::none;) {
        table_.set_trail(sent, shared_.trails.overtaken());
    }
}

void Causes::revisit_if_sent_is_obsolete(const Destination& dest) {
    const PathId best = best_of(dest.id);
    if (best == PathId::none || table_.has(best, Flag::revisit)) {
        return;
    }
    for (SentId sent{}; (sent = table_.next_sent(dest.id, sent)) != SentId::none;) {
        const KeptTrail* trail = table_.trail(sent);
        if (trail == shared_.trails.overtaken() || engine_.is_obsolete(dest.prefix, view(trail))) {
            marks_.reselect(dest.id, best);
            return;
        }
    }
}

void Causes::take_fast_path(DestId dest, Engine::News news) {
    const std::size_t backlog = table_.selections_waiting();
    if (!engine_.allows_fast_path(backlog)) {
        return;
    }
    const auto remaining = table_.selection_wait(dest);
    if (!remaining) {
        return;
    }
    if (const auto wait = engine_.fast_path_wait(table_.prefix(dest), stamps(best_of(dest)), news,
                                                 *remaining, backlog, host_.now())) {
        table_.set_selection_wait(*wait);
    }
}

// As of its expiry, or a long walk would make many offences of one.
void Causes::blame(NeighborId teller, std::size_t marks, Time expired, DestId dest) {
    if (engine_.unconfirmed(teller, marks, expired)) {
        host_.report(Report::distrusted, teller, dest);
    }
}

// With no RCN neighbour left, all causes go at once, here and below.
void Causes::schedule_expiry() {
    if (const auto due = engine_.table().next_expiry()) {
        host_.wake_at(Timer::causes, config_.has_neighbors ? *due : Time{});
    }
}

void Causes::expire() {
    const Time horizon = config_.has_neighbors ? host_.now() : Time::max();
    for (std::size_t done = 1; const auto expired = engine_.pop_expired(horizon); ++done) {
        const auto& [prefix, cause] = *expired;
        const DestId dest = marks_.any_stand(Flag::obsolete) ? table_.find(prefix) : DestId::none;
        const std::size_t freed = dest == DestId::none ? 0 : check_paths({dest, prefix});
        if (freed > 0 && config_.has_neighbors) {
            blame(cause.teller, freed, cause.expires, dest);
        }
        if (should_yield(done)) {
            break;
        }
    }
    schedule_expiry();
}

}  // namespace rcn
