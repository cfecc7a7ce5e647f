// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/ways.h"

namespace rcn {

bool Ways::is_usable(PathId path) const {
    return !is_lost(path) && !table_.has(path, Flag::obsolete) &&
           !table_.has(path, Flag::last_resort);
}

bool Ways::may_lead_back(PathId path) const { return holds(stamps(path), engine_.settings().self); }

TrailRef Ways::keep_result(const TrailRef& likely) {
    return std::ranges::equal(result_, view(likely.get())) ? likely : shared_.trails.keep(result_);
}

void Ways::bundle(DestId dest, PathId best) {
    ties_.clear();
    backups_.clear();
    for (const PathId path : paths(dest)) {
        const bool ties = path != best && table_.ties_with(path, best);
        if (ties && is_usable(path)) {
            ties_.push_back(stamps(path));
        } else if (config_.has_notices && path != best && is_usable(path) && !may_lead_back(path)) {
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
        note_backup(result_, backup);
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

// NOLINTBEGIN(readability-use-anyofallof): Paths is no standard range
bool Ways::has_equal_standby(DestId dest, PathId best) const {
    for (const PathId path : paths(dest)) {
        if (path != best && is_usable(path) &&
            (table_.ties_with(path, best) || table_.is_as_good(path, best))) {
            return true;
        }
    }
    return false;
}

bool Ways::has_way_out(DestId dest, PathId best) const {
    bool any = false;
    for (const PathId path : paths(dest)) {
        if (path != best && is_usable(path)) {
            if (may_lead_back(path)) {
                return false;
            }
            any = true;
        }
    }
    return any;
}

bool Ways::stand_behind(DestId dest, PathId best, TrailView sent) const {
    for (const PathId path : paths(dest)) {
        if (!is_lost(path) && (path == best || table_.ties_with(path, best)) &&
            stands_behind(stamps(path), sent)) {
            return true;
        }
    }
    return false;
}
// NOLINTEND(readability-use-anyofallof)

}  // namespace rcn
