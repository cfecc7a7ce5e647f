// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/causes.h"

namespace rcn {

void Causes::hear(const Destination& dest, std::span<const RelayedCause> causes, NeighborId teller,
                  Time now, Came came) {
    const auto source = came == Came::with_notice ? Engine::Source::notice : Engine::Source::update;
    const bool has_marks = table_.first_with(dest.id, Flag::obsolete) != PathId::none;
    const Engine::Heard heard = engine_.hear(dest.prefix, causes, teller, has_marks, now, source,
                                             best_of(dest.id) != PathId::none);
    if (heard.about_us) {
        if (heard.is_false && engine_.neighbors()[teller].may_complain(host_.now())) {
            host_.report(Report::falsely_named, teller, dest.id);
        }
        refreshing_.overtake_sent(dest.id);
    } else if (!heard.new_cause) {
        return;
    }
    host_.report(Report::new_cause, teller, dest.id);
    check_paths(dest, came == Came::with_route ? teller : NeighborId::none);
    refreshing_.revisit_if_urgent(dest);
    schedule_expiry();
    if (is_in_trouble(dest.id, teller)) {
        take_fast_path(dest.id, Engine::News::new_cause);
    }
}

// Causes ride on a prefix's UPDATEs long after the failure: on ordinary changes, and on a new
// session's table. To select sooner for those would only show more passing states.
bool Causes::is_in_trouble(DestId dest, NeighborId teller) const {
    const PathId best = best_of(dest);
    if (best != PathId::none && marks_.has_any(best)) {
        return true;
    }
    const Time now = host_.lately();
    if (now < engine_.neighbors()[teller].session_start + Doubts::patience) {
        return false;
    }
    // With no route before the failure either, we have nothing to repair.
    return best == PathId::none ? engine_.has_cause_that_met_a_route(table_.prefix(dest))
                                : engine_.has_fresh_cause(table_.prefix(dest), now);
}

void Causes::doubt(const Prefix& prefix) {
    engine_.doubts().raise(prefix, host_.lately());
    wake_at(Timer::doubts, engine_.doubts().next_due());
}

bool Causes::check_path(const Destination& dest, PathId path, NeighborId replacing) {
    if (!engine_.is_obsolete(dest.prefix, stamps(path))) {
        return marks_.lift(dest.id, path, Flag::obsolete, Marks::Outcome::cleared);
    }
    if (!table_.has(path, Flag::obsolete)) {
        if (replacing == NeighborId::none || table_.source(path).neighbor != replacing) {
            doubt(dest.prefix);
        }
        journal_.obsolete(dest, path);
    }
    return marks_.put(path, Flag::obsolete);
}

bool Causes::must_leave(const Destination& dest, PathId best) const {
    return table_.has(best, Flag::obsolete) && !table_.has(best, Flag::last_resort) &&
           engine_.is_certainly_dead(dest.prefix, stamps(best)) && ways_.has_way_out(dest.id, best);
}

std::size_t Causes::check_paths(const Destination& dest, NeighborId replacing) {
    std::size_t freed = 0;
    bool all_are_newly_marked = true;
    moved_.clear();
    for (const PathId path : paths(dest.id)) {
        const bool was_obsolete = table_.has(path, Flag::obsolete);
        const bool has_moved = check_path(dest, path, replacing);
        if (has_moved) {
            moved_.push_back(path);
        }
        all_are_newly_marked = all_are_newly_marked && has_moved && !was_obsolete;
        freed += was_obsolete && !table_.has(path, Flag::obsolete) && lives_on(path) ? 1 : 0;
    }
    // The order is then as it was, and neighbours keep what they have (rule 2).
    if (!(all_are_newly_marked && shared_.is_sweeping)) {
        marks_.reselect(dest.id, moved_);
    }
    return freed;
}

void Causes::sink_paths(DestId dest) {
    if (!marks_.any_stand(Flag::obsolete)) {
        return;
    }
    moved_.clear();
    for (const PathId path : paths(dest)) {
        if (table_.has(path, Flag::obsolete) && !is_lost(path) &&
            (!table_.has(path, Flag::best) || must_leave(at(dest), path)) && marks_.sink(path)) {
            moved_.push_back(path);
        }
    }
    marks_.reselect(dest, moved_);
}

void Causes::take_fast_path(DestId dest, Engine::News news) {
    const std::size_t backlog = table_.selections_waiting();
    if (!engine_.allows_fast_path(backlog) || !engine_.fast_path().is_worth_a_look(backlog)) {
        return;
    }
    const auto remaining = table_.selection_wait(dest);
    if (!remaining && FastPath::is_a_handful(backlog)) {
        return;
    }
    if (const auto wait = engine_.fast_path_wait(table_.prefix(dest), stamps(best_of(dest)), news,
                                                 remaining, backlog, host_.now())) {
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
