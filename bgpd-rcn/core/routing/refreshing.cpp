// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/refreshing.h"

namespace rcn {

void Refreshing::overtake_sent(DestId dest) {
    for (const SentId sent : sents(dest)) {
        table_.set_trail(sent, shared_.trails.overtaken());
    }
}

bool Refreshing::is_urgent(const Destination& dest, PathId best) const {
    const KeptTrail* last = nullptr;
    for (const SentId sent : sents(dest.id)) {
        const KeptTrail* trail = table_.trail(sent);
        if (trail == shared_.trails.overtaken() ||
            (trail != std::exchange(last, trail) && is_condemned(dest.prefix, trail) &&
             !engine_.is_obsolete(dest.prefix, onward(best)))) {
            return true;
        }
    }
    return false;
}

void Refreshing::revisit_if_urgent(const Destination& dest) {
    const PathId best = best_of(dest.id);
    if (best != PathId::none && !table_.has(best, Flag::revisit) && is_urgent(dest, best)) {
        marks_.reselect(dest.id, best);
    }
}

void Refreshing::trail_changed(const Destination& dest, PathId best, KeptTrail* before) {
    KeptTrail* const now = table_.trail(best);
    if (table_.next_sent(dest.id, SentId::none) != SentId::none &&
        (is_outgrown(view(guarded(before)), view(guarded(now))) ||
         (config_.has_notices && is_outgrown(view(merged(before)), view(merged(now)))))) {
        note_growth(dest.prefix);
    }
}

void Refreshing::note_growth(const Prefix& prefix) {
    const bool was_owed = growth_.is_owed();
    growth_.note(prefix, host_.lately());
    if (!was_owed) {
        host_.wake_at(Timer::refreshes, growth_.next_due());
    }
}

// The neighbours may be, for a while after a failure.
bool Refreshing::is_busy() const {
    return table_.selections_waiting() > 0 || shared_.is_sweeping ||
           (growth_.is_large() && engine_.has_any_fresh_cause(host_.now()));
}

void Refreshing::take_turn() {
    Lists lists;
    if (walk_.is_under_way()) {
        walk_.go_on([&](DestId dest) {
            refresh(dest, lists);
            return true;
        });
    } else if (const auto round = growth_.begin_round(is_busy(), host_.now())) {
        if (round->whole_table) {
            walk_.begin();
        }
        for (const Prefix& prefix : round->prefixes) {
            if (const DestId dest = table_.find(prefix); dest != DestId::none) {
                refresh(dest, lists);
            }
        }
    }
    // Within the turn, or an UPDATE could get ahead of the list.
    for (const auto& [neighbor, list] : lists) {
        for (const Bytes& body : wire::encode(list.groups, list.room)) {
            host_.send_message(neighbor, body);
            ++engine_.counters().trail_lists_sent;
        }
    }
    if (walk_.is_under_way()) {
        host_.wake_soon(Timer::refreshes);
    } else if (growth_.is_owed()) {
        host_.wake_at(Timer::refreshes, growth_.next_due());
    }
}

void Refreshing::refresh(DestId dest, Lists& lists) {
    const PathId best = best_of(dest);
    if (best == PathId::none || is_lost(best)) {
        return;
    }
    bool needs_update = false;
    for (const SentId sent : sents(dest)) {
        const KeptTrail* told = table_.trail(sent);
        if (!shared_.trails.is_known(told) || table_.is_queued(sent)) {
            continue;
        }
        const Stamping stamping = table_.stamping(sent, best);
        KeptTrail* today = shared_.trails.to_send(table_.trail(best), stamping);
        if (today == told || !is_outgrown(view(told), view(today), stamping)) {
            continue;
        }
        if (stamping == Stamping::plain) {
            needs_update = true;
            table_.set_trail(sent, shared_.trails.outgrown());
        } else if (stamping == Stamping::none ||
                   add_to_lists(table_.prefix(dest), sent, today, stamping, lists)) {
            table_.set_trail(sent, today);
        } else {
            note_growth(table_.prefix(dest));
        }
    }
    if (needs_update) {
        marks_.reselect(dest, best);
    }
}

bool Refreshing::add_to_lists(const Prefix& prefix, SentId sent, const KeptTrail* trail,
                              Stamping stamping, Lists& lists) {
    const auto recipients = table_.recipients(sent);
    if (!std::ranges::all_of(recipients, &Recipient::is_caught_up)) {
        return false;
    }
    const Stamp ours = engine_.own_stamp(prefix, host_.lately());
    for (const Recipient& recipient : recipients) {
        if (recipient.discards) {
            continue;
        }
        List& list = lists[recipient.neighbor];
        list.room = recipient.room;
        const auto [place, is_new] =
            list.places.try_emplace({trail, stamping, ours.tick}, list.groups.size());
        if (is_new) {
            put_stamps(list.groups.emplace_back().stamps, ours, view(trail), stamping);
        }
        list.groups[place->second].prefixes.push_back(prefix);
        ++engine_.counters().background_refreshes;
    }
    return true;
}

}  // namespace rcn
