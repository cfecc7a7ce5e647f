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
    const Notice head{notice.kind, notice.originator, notice.subject, notice.tick};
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

const Entry* NoticeTable::match(TrailView trail, bool lapsed) const {
    // From the origin's end, so that a dead router is named rather than the link to it.
    for (std::size_t index = entries_.empty() ? 0 : trail.size(); index-- > 0;) {
        const Stamp& stamp = trail[index];
        const Entry* entry = find({stamp.speaker, About::router, {}, {}}, lapsed);
        if ((entry == nullptr || stamp.tick >= entry->notice.tick) && index + 1 < trail.size()) {
            entry = find({stamp.speaker, About::link, trail[index + 1].speaker, {}}, lapsed);
        }
        if (entry != nullptr && stamp.tick < entry->notice.tick) {
            return entry;
        }
    }
    return nullptr;
}

bool NoticeTable::destination_lost(TrailView trail) const {
    return !trail.empty() && condemning(trail.last(1)) != nullptr;
}

Tick NoticeTable::highest_tick(const Speaker& speaker, Time time) const {
    Tick highest{};
    const auto end = entries_.lower_bound({speaker, About::network, {}, {}});
    for (auto place = entries_.lower_bound({speaker, {}, {}, {}}); place != end; ++place) {
        if (place->second.heard < time) {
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
