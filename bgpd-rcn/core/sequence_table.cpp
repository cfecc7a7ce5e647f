// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/sequence_table.h"

#include <algorithm>

#include "core/wire.h"

namespace rcn {
namespace {

using Entry = SequenceTable::Entry;

auto first_to_expire(std::vector<Entry>& entries) {
    return std::min_element(entries.begin(), entries.end(),
                            [](const Entry& a, const Entry& b) { return a.expires < b.expires; });
}

}  // namespace

SequenceTable::Entered SequenceTable::enter(const Prefix& prefix, const Entry& entry) {
    const Entry* previous = find(prefix, entry.cause.speaker);
    if (previous != nullptr && previous->cause.tick >= entry.cause.tick) {
        return Entered::known;
    }
    if (previous == nullptr && (size_ >= limit_ || entries(prefix).size() >= wire::max_causes)) {
        return Entered::full;
    }

    const auto [place, is_new] = rows_.try_emplace(prefix);
    Row& row = place->second;
    if (!is_new) {
        schedule_.erase(row.due);
    }
    if (previous != nullptr) {
        row.entries.erase(row.entries.begin() + (previous - row.entries.data()));
    } else {
        ++size_;
    }
    row.entries.insert(row.entries.begin(), entry);
    schedule(place->first, row);
    return Entered::yes;
}

bool SequenceTable::confirm(const Prefix& prefix, const Cause& cause) {
    if (const auto place = rows_.find(prefix); place != rows_.end()) {
        for (Entry& entry : place->second.entries) {
            if (entry.cause == cause) {
                return std::exchange(entry.by_notice, false);
            }
        }
    }
    return false;
}

std::span<const Entry> SequenceTable::entries(const Prefix& prefix) const {
    const auto place = rows_.find(prefix);
    if (place == rows_.end()) {
        return {};
    }
    return place->second.entries;
}

const Entry* SequenceTable::find(const Prefix& prefix, const Speaker& speaker) const {
    for (const Entry& entry : entries(prefix)) {
        if (entry.cause.speaker == speaker) {
            return &entry;
        }
    }
    return nullptr;
}

const Entry* SequenceTable::condemning(const Prefix& prefix, TrailView trail) const {
    for (const Entry& entry : entries(prefix)) {
        if (condemns(entry.cause, trail)) {
            return &entry;
        }
    }
    return nullptr;
}

std::optional<Time> SequenceTable::next_expiry() const {
    if (schedule_.empty()) {
        return std::nullopt;
    }
    return schedule_.begin()->first;
}

std::optional<std::pair<Prefix, Entry>> SequenceTable::pop_expired(Time now) {
    if (schedule_.empty() || schedule_.begin()->first > now) {
        return std::nullopt;
    }
    const auto place = rows_.find(*schedule_.begin()->second);
    Row& row = place->second;
    const auto oldest = first_to_expire(row.entries);
    const std::pair expired{place->first, *oldest};

    row.entries.erase(oldest);
    --size_;
    schedule_.erase(row.due);
    if (row.entries.empty()) {
        rows_.erase(place);
    } else {
        schedule(place->first, row);
    }
    return expired;
}

void SequenceTable::schedule(const Prefix& key, Row& row) {
    row.due = schedule_.emplace_hint(schedule_.end(), first_to_expire(row.entries)->expires, &key);
}

}  // namespace rcn
