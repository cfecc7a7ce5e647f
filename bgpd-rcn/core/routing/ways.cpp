// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/ways.h"

namespace rcn {

bool Ways::is_usable(PathId path) const {
    return !is_lost(path) && !table_.has(path, Flag::obsolete) &&
           !table_.has(path, Flag::last_resort);
}

bool Ways::is_backup(PathId path) const {
    const auto is_us_alone = [&](Hop hop) {
        return hop.size() == 1 && hop.front().speaker == engine_.settings().self;
    };
    return is_usable(path) && find_hop(stamps(path), is_us_alone).empty();
}

TrailRef Ways::keep_result(const TrailRef& likely) {
    return std::ranges::equal(result_, view(likely.get())) ? likely : shared_.trails.keep(result_);
}

// One that has come further may have our own trail in it, and each would follow the other.
bool Ways::is_merged(PathId path, PathId best) const {
    return table_.ties_with(path, best) && table_.internal_hops(path) <= table_.internal_hops(best);
}

void Ways::bundle(DestId dest, PathId best) {
    ties_.clear();
    backups_.clear();
    for (const PathId path : paths(dest)) {
        if (path != best && is_merged(path, best) && is_usable(path)) {
            ties_.push_back(stamps(path));
        } else if (config_.has_notices && path != best && is_backup(path)) {
            backups_.push_back(stamps(path));
        }
    }
    KeptTrail* const before = table_.trail(best);
    if (ties_.empty() && backups_.empty()) {
        if (before != own(before)) {
            table_.set_trail(best, own(before));
        }
        return;
    }
    if (ties_.empty() || !table_.has(best, Flag::obsolete)) {
        ties_.push_back(view(before));
    }
    TrailBundle bundle{own(before), {}, {}};
    merge(ties_, result_);
    bundle.merged = keep_result(bundle.own);
    for (const TrailView backup : backups_) {
        note_backup(result_, backup, engine_.settings().self);
    }
    bundle.guarded = keep_result(bundle.merged);
    table_.set_trail(best, shared_.trails.keep(bundle));
}

void Ways::replace_own(PathId path, KeptTrail* trail) {
    KeptTrail* const before = table_.trail(path);
    const bool keeps_bundle = before != own(before) && table_.has(path, Flag::best);
    table_.set_trail(
        path, keeps_bundle ? shared_.trails.keep({trail, merged(before), guarded(before)}) : trail);
}

template <typename Predicate>
bool Ways::any_other(DestId dest, PathId best, Predicate is_it) const {
    // NOLINTNEXTLINE(readability-use-anyofallof): Paths is no standard range
    for (const PathId path : paths(dest)) {
        if (path != best && is_it(path)) {
            return true;
        }
    }
    return false;
}

bool Ways::has_equal_standby(DestId dest, PathId best) const {
    return any_other(dest, best, [&](PathId path) {
        return is_usable(path) && (table_.ties_with(path, best) || table_.is_as_good(path, best));
    });
}

bool Ways::has_backup(DestId dest, PathId best) const {
    return any_other(dest, best, [&](PathId path) { return is_backup(path); });
}

// To leave for a path that shares the load would move no traffic, and might draw the dead one's.
bool Ways::has_way_out(DestId dest, PathId best) const {
    return has_backup(dest, best) && !any_other(dest, best, [&](PathId path) {
               return is_usable(path) &&
                      (holds(stamps(path), engine_.settings().self) ||
                       (table_.ties_with(path, best) && table_.is_as_good(path, best)));
           });
}

bool Ways::stand_behind(DestId dest, PathId best, TrailView sent) const {
    return stands_behind(stamps(best), sent) || any_other(dest, best, [&](PathId path) {
               return !is_lost(path) && is_merged(path, best) && stands_behind(stamps(path), sent);
           });
}

}  // namespace rcn
