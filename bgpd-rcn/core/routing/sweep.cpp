// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/sweep.h"

namespace rcn {
namespace {

// Few enough that selecting among them, which follows each slice, is soon done too.
constexpr std::size_t selections_a_slice = 2048;

bool walks_for_paths(const Sweep::Chores& chores) {
    return chores.check_paths || chores.lapsed || chores.refresh;
}

bool has_any(const Sweep::Chores& chores) { return walks_for_paths(chores) || chores.scout; }

}  // namespace

void Sweep::ask(Chores chores) {
    owed_.check_paths |= chores.check_paths;
    owed_.lapsed |= chores.lapsed;
    owed_.refresh |= chores.refresh;
    owed_.scout |= chores.scout;
    if (!walk_.is_under_way()) {
        begin();
    }
}

void Sweep::begin() {
    if (owed_.lapsed && !marks_.any_stand(Flag::obsolete)) {
        engine_.notices().forget_lapsed();
        owed_.lapsed = false;
    }
    if (!owed_.scout) {
        shared_.notifier.stop_holding();
    }
    shared_.is_sweeping = has_any(owed_) || owes_telling_;
    if (!shared_.is_sweeping) {
        return;
    }
    if (owed_.refresh) {
        host_.report(Report::falsely_announced_dead, NeighborId::none, DestId::none);
    }
    doing_ = std::exchange(owed_, {});
    is_telling_ = std::exchange(owes_telling_, false);
    walk_.begin();
    host_.wake_soon(Timer::sweep);
}

void Sweep::take_turn() {
    if (host_.lately() < shared_.walks_wait_until) {
        host_.wake_at(Timer::sweep, std::exchange(shared_.walks_wait_until, {}));
        return;
    }
    const std::size_t waiting = table_.selections_waiting();
    walk_.go_on([this, slice_ends = work_made() + selections_a_slice](DestId dest) {
        visit(dest);
        return work_made() < slice_ends;
    });
    if (!walks_for_paths(doing_) && !is_telling_ && !shared_.notifier.is_holding()) {
        walk_.abandon();
    }
    if (table_.selections_waiting() > waiting && !config_.watch_only &&
        table_.selection_wait(DestId::none)) {
        table_.set_selection_wait({});
    }
    if (walk_.is_under_way()) {
        host_.wake_soon(Timer::sweep);
        return;
    }
    finished_ += has_any(doing_) ? 1 : 0;
    if (doing_.lapsed && !owed_.lapsed) {
        engine_.notices().forget_lapsed();
    }
    begin();
}

void Sweep::visit(DestId dest) {
    if (doing_.lapsed && config_.has_notices) {
        blame_lapsed_notices(dest);
    }
    if (is_telling_) {
        announce_untold(dest);
    }
    if (walks_for_paths(doing_)) {
        causes_.check_paths(at(dest));
    }
    scouting_.look_at(dest);
    if (doing_.refresh) {
        refreshing_.overtake_sent(dest);
    }
    // With a marked path the prefix is selected again, or else has nothing better to send.
    if (doing_.refresh ||
        (doing_.check_paths && table_.first_with(dest, Flag::obsolete) == PathId::none)) {
        refreshing_.revisit_if_urgent(at(dest));
    }
}

void Sweep::blame_lapsed_notices(DestId dest) {
    for (const PathId path : paths(dest)) {
        if (!table_.has(path, Flag::obsolete) || !lives_on(path)) {
            continue;
        }
        if (const NoticeTable::Entry* notice = engine_.notices().lapsed_over(stamps(path))) {
            causes_.blame(notice->teller, 1, notice->expires, dest);
        }
    }
}

// Announcing costs several times as much as selecting, and forwarding comes first.
bool Sweep::announces_later(DestId dest, PathId old_best, PathId best) {
    if (!walk_.is_under_way() || !doing_.check_paths || best == PathId::none || best == old_best ||
        !table_.has(old_best, Flag::last_resort) || is_lost(old_best) ||
        !table_.can_announce_later(dest)) {
        return false;
    }
    table_.set(best, Flag::untold, true);
    owes_telling_ = true;
    return true;
}

void Sweep::announce_untold(DestId dest) {
    for (PathId path{}; (path = table_.first_with(dest, Flag::untold)) != PathId::none;) {
        table_.set(path, Flag::untold, false);
        if (table_.has(path, Flag::best)) {
            table_.announce(path);
            ++told_;
        }
    }
}

}  // namespace rcn
