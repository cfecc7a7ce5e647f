// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/selecting.h"

namespace rcn {

using News = Engine::News;

void Selecting::queued(DestId dest, PathId path, bool by_update) {
    if (!config_.has_neighbors) {
        return;
    }
    if (table_.has(path, Flag::gone) && expects_replacement(dest, path, by_update)) {
        linger(dest);
        return;
    }
    if (by_update) {
        // A neighbour's plain update keeps the usual wait, or there would be twice as many.
        if (!shared_.update.attribute().causes.empty() &&
            causes_.is_in_trouble(dest, table_.source(path).neighbor)) {
            causes_.take_fast_path(dest, News::other);
        }
        return;
    }
    const Source source = table_.has(path, Flag::best) ? table_.source(path) : Source{};
    if (!source.is_lost) {
        return;
    }
    notices_.overtake_what_crossed_dead_link(dest);
    if (!table_.has(path, Flag::stale)) {
        causes_.take_fast_path(
            dest, source.neighbor == NeighborId::none ? News::local_loss : News::other);
    }
}

bool Selecting::expects_replacement(DestId dest, PathId gone, bool by_update) const {
    // A restarted neighbour's End-of-RIB can leave just ahead of its first selection.
    if (table_.has(gone, Flag::stale)) {
        return table_.source(gone).is_up;
    }
    // Nothing has failed, and yet our last neighbour has gone over to our route, as in a drain.
    const wire::Attribute& update = shared_.update.attribute();
    return by_update && update.causes.empty() && holds(update.stamps, engine_.settings().self) &&
           !ways_.has_backup(dest, gone);
}

void Selecting::linger(DestId dest) {
    const auto remaining = table_.selection_wait(dest);
    if (!remaining || config_.watch_only || !FastPath::is_light(table_.selections_waiting())) {
        return;
    }
    if (const auto wait = engine_.longer_wait(*remaining, host_.now())) {
        table_.set_selection_wait(*wait);
    }
}

// Before the selection, since our own cause condemns paths that have looped through us.
void Selecting::starting(DestId dest) {
    engine_.fast_path().selection_began();
    const PathId best = best_of(dest);
    if (rcn_uses_assertions(&config_)) {
        feasibility_.mark_paths(at(dest));
    }
    if (sweep_.is_checking_paths()) {
        causes_.check_paths(at(dest));
    }
    scouting_.look_at(dest);
    if (best != PathId::none && is_lost(best)) {
        naming_.lost(at(dest), best);
        hurry_to_the_kernel();
    }
    causes_.sink_paths(dest);
}

// Not with fast reroute, whose next change to a group would queue up behind a batch.
void Selecting::hurry_to_the_kernel() {
    if (config_.has_neighbors && !config_.watch_only && !config_.fast_reroute.enabled) {
        shared_.fib.batch_routes();
    }
}

bool Selecting::take_flag(PathId path, Flag flag) {
    const bool had_it = table_.has(path, flag);
    if (had_it) {
        table_.set(path, flag, false);
    }
    return had_it;
}

bool Selecting::bundle(DestId dest, PathId old_best, PathId best) {
    if (!config_.has_neighbors) {
        return false;
    }
    const TrailRef before = table_.trail(best);
    ways_.bundle(dest, best);
    if (best != old_best || table_.trail(best) == before.get()) {
        return false;
    }
    const Destination where = at(dest);
    refreshing_.trail_changed(where, best, before.get());
    return refreshing_.is_urgent(where, best);
}

bool Selecting::done(DestId dest, PathId old_best, PathId best) {
    marks_.confirm_dampened(dest);
    journal_.selection(dest, old_best, best);
    const bool trail_is_news = best != PathId::none && bundle(dest, old_best, best);
    if (old_best == PathId::none) {
        return false;
    }
    if (best == old_best) {
        classifying_.paths_changed(dest);
    }
    const bool revisit = take_flag(old_best, Flag::revisit) || trail_is_news;
    const bool worse = take_flag(old_best, Flag::setback) ||
                       (old_best != best && table_.has(old_best, Flag::last_resort));
    take_flag(old_best, Flag::worse);
    if (worse && best != PathId::none) {
        table_.set(best, Flag::worse, true);
    }
    // A changed or untold path is announced anyway.
    if (revisit && old_best == best && !table_.has(best, Flag::changed) &&
        !table_.has(best, Flag::untold)) {
        table_.offer_again(best, !marks_.withholds(dest, best));
    }
    return sweep_.announces_later(dest, old_best, best);
}

}  // namespace rcn
