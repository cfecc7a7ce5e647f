// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/notice_table.h"

#include <algorithm>
#include <utility>

namespace rcn {

using Entry = NoticeTable::Entry;

namespace {

// A copy that waits in a queue loses no life there. If the first has expired by then, each would
// be flooded anew, and the copies would multiply.
constexpr Duration longest_queue = std::chrono::minutes{10};
constexpr std::size_t most_seen = 4096;

}  // namespace

NoticeTable::Key NoticeTable::key_of(const Notice& notice) {
    if (notice.is_about_a_router()) {
        return {notice.subject, About::router, {}, {}};
    }
    if (notice.kind == Notice::Kind::link) {
        return {notice.originator, About::link, notice.subject, {}};
    }
    return {notice.originator, About::network, {}, notice.prefixes.front()};
}

bool NoticeTable::is_news(const Notice& notice, Time now) const {
    const auto place = entries_.find(key_of(notice));
    const auto copy = seen_.find({key_of(notice), notice.tick});
    return (place == entries_.end() || place->second.notice.tick < notice.tick) &&
           (copy == seen_.end() || now >= copy->second + longest_queue);
}

void NoticeTable::remember(const Key& key, Tick tick, Time now) {
    if (const auto [place, is_new] = seen_.insert_or_assign({key, tick}, now); is_new) {
        seen_order_.push_back(place);
    }
    if (seen_order_.size() > most_seen) {
        seen_.erase(seen_order_.front());
        seen_order_.pop_front();
    }
}

NoticeTable::Entered NoticeTable::enter(const Notice& notice, NeighborId teller, bool has_marks,
                                        Time now) {
    const Key key = key_of(notice);
    if (!is_news(notice, now)) {
        return Entered::known;
    }
    const auto previous = entries_.find(key);
    if (previous == entries_.end() && entries_.size() >= limit_) {
        return Entered::full;
    }
    Time expires = now + notice.life;
    if (previous != entries_.end() && has_marks && !previous->second.revoked) {
        expires = std::min(expires, previous->second.expires);
    }
    Notice head{notice.kind, notice.originator, notice.subject, notice.tick};
    head.run = notice.run;
    entries_.insert_or_assign(key, Entry{head, notice.prefixes.size(), teller, now, expires});
    remember(key, notice.tick, now);
    next_expiry_ = std::min(next_expiry_, expires);
    return Entered::yes;
}

bool NoticeTable::revoke(const Speaker& router, Tick alive_at) {
    const auto place = entries_.find({router, About::router, {}, {}});
    return place != entries_.end() && alive_at >= place->second.notice.tick &&
           !std::exchange(place->second.revoked, true);
}

const Entry* NoticeTable::find(const Key& key, bool lapsed) const {
    const auto place = entries_.find(key);
    const bool found =
        place != entries_.end() && place->second.lapsed == lapsed && !place->second.revoked;
    return found ? &place->second : nullptr;
}

const Entry* NoticeTable::link(const Speaker& near, const Speaker& far) const {
    return find({near, About::link, far, {}}, false);
}

const Entry* NoticeTable::router(const Speaker& speaker) const {
    return find({speaker, About::router, {}, {}}, false);
}

bool NoticeTable::is_from_own_link_notice(const Cause& cause) const {
    return std::any_of(
        entries_.lower_bound({cause.speaker, About::link, {}, {}}),
        entries_.lower_bound({cause.speaker, About::network, {}, {}}), [&](const auto& each) {
            return each.second.teller == NeighborId::none && each.second.notice.tick == cause.tick;
        });
}

const Entry* NoticeTable::match(TrailView trail, bool lapsed) const {
    const auto against = [&](const Stamp& stamp, About about, const Speaker& far) {
        const Entry* entry = find({stamp.speaker, about, far, {}}, lapsed);
        return entry != nullptr && entry->notice.cause().condemns(stamp) ? entry : nullptr;
    };
    const auto death_of = [&](const Stamp& stamp) { return against(stamp, About::router, {}); };
    // From the origin's end, so that a dead router is named rather than the link to it.
    for (std::size_t index = entries_.empty() ? 0 : trail.size(); index-- > 0;) {
        const Stamp& stamp = trail[index];
        if (!stamp.place.same_hop && !stamp.place.hop_bypassed &&
            std::ranges::all_of(first_hop(trail.subspan(index)), death_of)) {
            return death_of(stamp);
        }
        if (index > 0 && !stamp.place.link_bypassed && is_linked(trail, index)) {
            if (const Entry* entry = against(trail[index - 1], About::link, stamp.speaker)) {
                return entry;
            }
        }
    }
    return nullptr;
}

bool NoticeTable::destination_lost(TrailView trail) const {
    return condemning(last_hop(trail)) != nullptr;
}

Tick NoticeTable::highest_tick(const Stamp& stamp, Time time) const {
    Tick highest{};
    const auto end = entries_.lower_bound({stamp.speaker, About::network, {}, {}});
    for (auto place = entries_.lower_bound({stamp.speaker, {}, {}, {}}); place != end; ++place) {
        if (place->second.heard < time && same_clock(place->second.notice.cause(), stamp)) {
            highest = std::max(highest, place->second.notice.tick);
        }
    }
    return highest;
}

std::optional<Time> NoticeTable::next_expiry() const {
    return next_expiry_ == Time::max() ? std::nullopt : std::optional{next_expiry_};
}

bool NoticeTable::lapse(Time now) {
    if (now < next_expiry_) {
        return false;
    }
    bool any = false;
    next_expiry_ = Time::max();
    for (auto& [key, entry] : entries_) {
        if (entry.expires > now) {
            next_expiry_ = std::min(next_expiry_, entry.expires);
        } else if (!entry.lapsed) {
            any = entry.lapsed = true;
        }
    }
    return any;
}

void NoticeTable::forget_lapsed() {
    std::erase_if(entries_, [](const auto& each) { return each.second.lapsed; });
}

}  // namespace rcn
