// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/selecting.h"

namespace rcn {

using News = Engine::News;

void Selecting::queued(DestId dest, PathId path, bool by_update) {
    if (!config_.has_neighbors) {
        return;
    }
    if (by_update) {
        // A neighbour's plain update keeps the usual wait, or there would be twice as many.
        if (!shared_.update.attribute().causes.empty()) {
            causes_.take_fast_path(dest, News::other);
        }
        return;
    }
    const Source source = table_.has(path, Flag::best) ? table_.source(path) : Source{};
    if (!source.is_lost) {
        return;
    }
    // Should the very same route be back before the selection, its marks must go.
    if (notices_.link_is_announced_dead(path)) {
        causes_.overtake_sent(dest);
    }
    causes_.take_fast_path(dest,
                           source.neighbor == NeighborId::none ? News::local_loss : News::other);
}

bool Selecting::has_equal_standby(DestId dest, PathId best) const {
    // NOLINTNEXTLINE(readability-use-anyofallof): Paths is no standard range
    for (const PathId path : paths(dest)) {
        if (path != best && !table_.has(path, Flag::obsolete) &&
            !table_.has(path, Flag::last_resort) && !is_lost(path) &&
            table_.is_as_good(path, best)) {
            return true;
        }
    }
    return false;
}

void Selecting::setback(const Destination& dest, PathId best) {
    if (!(config_.has_neighbors || config_.ghost_flushing.enabled) ||
        table_.next_sent(dest.id, SentId::none) == SentId::none) {
        return;
    }
    const bool has_equal = has_equal_standby(dest.id, best);
    if (!has_equal) {
        table_.set(best, Flag::setback, true);
    }
    if (!config_.has_neighbors ||
        !engine_.setback(dest.prefix, engine_.is_obsolete(dest.prefix, stamps(best)), has_equal,
                         host_.lately())) {
        return;
    }
    journal_.setback(dest, best);
    if (const Source source = table_.source(best);
        source.is_lost && source.neighbor == NeighborId::none) {
        notices_.network_lost(dest.prefix);
    }
    causes_.overtake_sent(dest.id);
    causes_.check_paths(dest);
    causes_.schedule_expiry();
}

// Before the selection, since our own cause condemns paths that have looped through us.
void Selecting::starting(DestId dest) {
    const PathId best = best_of(dest);
    if (rcn_uses_assertions(&config_)) {
        feasibility_.mark_paths(at(dest));
    }
    if (sweep_.is_checking_paths()) {
        causes_.check_paths(at(dest));
    }
    if (best != PathId::none && is_lost(best)) {
        setback(at(dest), best);
    }
}

bool Selecting::take_flag(PathId path, Flag flag) {
    const bool had_it = table_.has(path, flag);
    if (had_it) {
        table_.set(path, flag, false);
    }
    return had_it;
}

bool Selecting::done(DestId dest, PathId old_best, PathId best) {
    marks_.confirm_dampened(dest);
    journal_.selection(dest, old_best, best);
    if (old_best == PathId::none) {
        return false;
    }
    const bool revisit = take_flag(old_best, Flag::revisit);
    const bool worse = take_flag(old_best, Flag::setback) ||
                       (old_best != best && table_.has(old_best, Flag::last_resort));
    take_flag(old_best, Flag::worse);
    if (worse && best != PathId::none) {
        table_.set(best, Flag::worse, true);
    }
    // A changed or untold path is announced anyway.
    if (revisit && old_best == best && !table_.has(best, Flag::changed) &&
        !table_.has(best, Flag::untold)) {
        table_.offer_again(best, !table_.has(best, Flag::last_resort));
    }
    return sweep_.announces_later(dest, old_best, best);
}

}  // namespace rcn
