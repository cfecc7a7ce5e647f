// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/marks.h"

namespace rcn {

bool Marks::acts_on(PathId path) const {
    return (!config_.watch_only && table_.has(path, Flag::obsolete)) ||
           (!config_.assertions.watch_only && table_.has(path, Flag::infeasible));
}

bool Marks::withholds(DestId dest, PathId best) const {
    return acts_on(best) && (table_.has(best, Flag::last_resort) ||
                             engine_.is_obsolete(table_.prefix(dest), onward(best)));
}

// An obsolete best path may still deliver, so it stays where it is until sink() is called.
bool Marks::update_rank(PathId path) {
    const bool has_sunk = table_.has(path, Flag::last_resort);
    const bool sinks =
        acts_on(path) && (has_sunk || !table_.has(path, Flag::best) ||
                          (!config_.assertions.watch_only && table_.has(path, Flag::infeasible)));
    if (sinks != has_sunk) {
        table_.set(path, Flag::last_resort, sinks);
    }
    return sinks != has_sunk;
}

bool Marks::put(PathId path, Flag reason) {
    const bool is_new = !table_.has(path, reason);
    if (is_new) {
        table_.set(path, reason, true);
        ++tally(reason).standing;
        ++tally(reason).made;
    }
    return update_rank(path) || (is_new && table_.has(path, Flag::best) && acts_on(path));
}

bool Marks::sink(PathId path) {
    if (!acts_on(path) || table_.has(path, Flag::last_resort)) {
        return false;
    }
    table_.set(path, Flag::last_resort, true);
    return true;
}

bool Marks::lift(DestId dest, PathId path, Flag reason, Outcome outcome) {
    if (!table_.has(path, reason)) {
        return false;
    }
    const bool was_withheld = table_.has(path, Flag::best) && acts_on(path);
    table_.set(path, reason, false);
    Counts& counts = tally(reason);
    --counts.standing;
    if (outcome == Outcome::confirmed || table_.has(path, Flag::gone)) {
        ++counts.confirmed;
    } else {
        ++(outcome == Outcome::cleared ? counts.cleared : counts.expired);
        if (!has_any(path)) {
            journal_.step(dest, path, History::What::restored);
        }
    }
    return update_rank(path) || (was_withheld && !acts_on(path));
}

void Marks::revisit_if_best(PathId path) {
    if (table_.has(path, Flag::best)) {
        table_.set(path, Flag::revisit, true);
    }
}

void Marks::reselect(DestId dest, PathId moved) {
    revisit_if_best(moved);
    table_.select(dest, moved);
}

void Marks::reselect(DestId dest, std::span<const PathId> moved) {
    for (const PathId path : moved) {
        revisit_if_best(path);
    }
    if (!moved.empty()) {
        table_.select(dest, moved);
    }
}

void Marks::confirm_all(DestId dest, PathId path) {
    for (const Flag reason : {Flag::obsolete, Flag::infeasible}) {
        lift(dest, path, reason, Outcome::confirmed);
    }
}

void Marks::confirm_dampened(DestId dest) {
    if (!any_stand() || table_.first_with(dest, Flag::dampened) == PathId::none) {
        return;
    }
    for (const PathId path : paths(dest)) {
        if (table_.has(path, Flag::dampened) && has_any(path)) {
            table_.set_trail(path, nullptr);
            confirm_all(dest, path);
        }
    }
}

void Marks::clear_counters() {
    obsolete_ = {.standing = obsolete_.standing};
    infeasible_ = {.standing = infeasible_.standing};
}

}  // namespace rcn
