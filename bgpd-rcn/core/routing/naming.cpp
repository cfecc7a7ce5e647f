// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/naming.h"

namespace rcn {

void Naming::lost(const Destination& dest, PathId best) {
    if (!note_setback(dest.id, best) || is_explained(dest, best) ||
        (table_.has(best, Flag::gone) && is_by_choice(dest, best))) {
        return;
    }
    name_ourselves(dest, best);
    if (config_.has_notices && table_.source(best).neighbor == NeighborId::none &&
        !ways_.has_backup(dest.id, best)) {
        shared_.notifier.network_lost(dest.prefix);
        host_.wake_soon(Timer::notices);
    }
}

void Naming::worsened(const Destination& dest, PathId best, AsPathView as_path, TrailView trail) {
    const auto before = table_.received_route(best);
    if (before && same_route(before->path, as_path) && same_way(stamps(best), trail)) {
        return;
    }
    if (note_setback(dest.id, best) && !is_by_choice(dest, best) && !is_explained(dest, best)) {
        name_ourselves(dest, best);
    }
}

// If anything had failed, a neighbour with RCN would have sent a cause against its old route.
bool Naming::is_by_choice(const Destination& dest, PathId best) const {
    const Source source = table_.source(best);
    return source.has_rcn && source.is_up && !clocked(stamps(best)).empty() &&
           !engine_.is_obsolete(dest.prefix, stamps(best));
}

bool Naming::note_setback(DestId dest, PathId best) {
    if (!(config_.has_neighbors || config_.ghost_flushing.enabled) ||
        table_.next_sent(dest, SentId::none) == SentId::none ||
        ways_.has_equal_standby(dest, best)) {
        return false;
    }
    table_.set(best, Flag::setback, true);
    return config_.has_neighbors;
}

// The causes that we would relay condemn every neighbour's copy.
bool Naming::is_explained(const Destination& dest, PathId best) const {
    TrailView last;
    for (const SentId sent : sents(dest.id)) {
        const KeptTrail* told = table_.trail(sent);
        const TrailView trail = shared_.trails.is_known(told) ? view(told) : onward(best);
        if (trail.empty() || (trail.data() != std::exchange(last, trail).data() &&
                              !engine_.is_obsolete(dest.prefix, trail))) {
            return false;
        }
    }
    return true;
}

void Naming::name_ourselves(const Destination& dest, PathId best) {
    engine_.name_ourselves(dest.prefix, host_.lately());
    journal_.setback(dest, best);
    refreshing_.overtake_sent(dest.id);
    causes_.check_paths(dest);
    causes_.schedule_expiry();
}

}  // namespace rcn
