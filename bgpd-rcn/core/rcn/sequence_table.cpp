// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/sequence_table.h"

#include <algorithm>

#include "core/wire/wire.h"

namespace rcn {
namespace {

using Entry = SequenceTable::Entry;

constexpr Duration time_slack = std::chrono::milliseconds{50};

bool can_stand_for(const Entry& shared, const Entry& own) {
    const auto is_near = [](Time earlier, Time time) {
        return earlier <= time && time <= earlier + time_slack;
    };
    return shared.cause == own.cause && shared.teller == own.teller &&
           shared.by_notice == own.by_notice && shared.repeats == own.repeats &&
           shared.met_a_route == own.met_a_route && is_near(shared.heard, own.heard) &&
           is_near(shared.expires, own.expires);
}

auto of_clock(const Cause& like) {
    return [like](const Entry& entry) { return same_clock(entry.cause, like); };
}

}  // namespace

void SequenceTable::clear() {
    members_ = Members(members_.hash());
    rows_.clear();
    latest_.reset();
    size_ = 0;
}

SequenceTable::Entered SequenceTable::enter(const Prefix& prefix, const Entry& entry) {
    const Index index = members_.find(prefix);
    Entries& entries = begin_change(index);
    const auto previous = std::ranges::find_if(entries, of_clock(entry.cause));
    if (previous == entries.end()) {
        if (size_ >= limit_ || entries.size() >= wire::max_causes) {
            return Entered::full;
        }
        ++size_;
    } else if (previous->cause.tick >= entry.cause.tick) {
        return Entered::known;
    } else {
        entries.erase(previous);
    }
    entries.insert(entries.begin(), entry);
    finish_change(index, prefix);
    return Entered::yes;
}

bool SequenceTable::confirm(const Prefix& prefix, const Cause& cause) {
    const Index index = members_.find(prefix);
    for (Entry& entry : begin_change(index)) {
        if (same_clock(entry.cause, cause) && entry.cause.tick == cause.tick &&
            std::exchange(entry.by_notice, false)) {
            finish_change(index, prefix);
            return true;
        }
    }
    return false;
}

std::span<const Entry> SequenceTable::entries(const Prefix& prefix) const {
    const Index index = members_.find(prefix);
    if (index == Members::none) {
        return {};
    }
    return members_[index].row->second.entries;
}

const Entry* SequenceTable::find(const Prefix& prefix, const Cause& like) const {
    const auto all = entries(prefix);
    const auto place = std::ranges::find_if(all, of_clock(like));
    return place == all.end() ? nullptr : &*place;
}

std::optional<Time> SequenceTable::next_expiry() const {
    return rows_.empty() ? std::nullopt : std::optional{rows_.begin()->first};
}

std::optional<std::pair<Prefix, Entry>> SequenceTable::pop_expired(Time now) {
    if (rows_.empty() || rows_.begin()->first > now) {
        return std::nullopt;
    }
    const Index index = rows_.begin()->second.first;
    Entries& entries = begin_change(index);
    const auto oldest = std::ranges::min_element(entries, {}, &Entry::expires);
    const std::pair expired{members_.prefix(index), *oldest};
    entries.erase(oldest);
    --size_;
    finish_change(index, expired.first);
    if (members_.is_mostly_empty()) {
        shrink();
    }
    return expired;
}

void SequenceTable::for_each(std::size_t most,
                             const std::function<void(const Prefix&, const Entry&)>& visit) const {
    std::vector<Index> all;
    for (auto row = rows_.rbegin(); row != rows_.rend() && all.size() < most; ++row) {
        for (Index index = row->second.first; index != Members::none && all.size() < most;
             index = members_[index].next) {
            all.push_back(index);
        }
    }
    std::ranges::sort(all, {}, [&](Index index) { return members_.prefix(index); });
    for (const Index index : all) {
        for (const Entry& entry : members_[index].row->second.entries) {
            visit(members_.prefix(index), entry);
        }
    }
}

// A copy of the prefix's entries, which finish_change() then puts in their place.
SequenceTable::Entries& SequenceTable::begin_change(Index index) {
    if (index == Members::none) {
        changed_.clear();
    } else {
        changed_ = members_[index].row->second.entries;
    }
    return changed_;
}

void SequenceTable::finish_change(Index index, const Prefix& prefix) {
    if (index == Members::none) {
        index = members_.insert(prefix);
    } else {
        leave(index);
    }
    if (changed_.empty()) {
        members_.erase(index);
        return;
    }
    if (!latest_ || !std::ranges::equal((*latest_)->second.entries, changed_, can_stand_for)) {
        const Time expires = std::ranges::min_element(changed_, {}, &Entry::expires)->expires;
        latest_ = rows_.emplace_hint(rows_.end(), expires, Row{changed_, Members::none});
    }
    join(index, *latest_);
}

void SequenceTable::join(Index index, Rows::iterator row) {
    const Index next = std::exchange(row->second.first, index);
    members_[index] = {row, Members::none, next};
    if (next != Members::none) {
        members_[next].previous = index;
    }
}

void SequenceTable::leave(Index index) {
    const auto [row, previous, next] = members_[index];
    (previous == Members::none ? row->second.first : members_[previous].next) = next;
    if (next != Members::none) {
        members_[next].previous = previous;
    }
    if (row->second.first == Members::none) {
        if (latest_ == row) {
            latest_.reset();
        }
        rows_.erase(row);
    }
}

void SequenceTable::shrink() {
    const Members old = std::exchange(members_, Members(members_.hash()));
    for (auto row = rows_.begin(); row != rows_.end(); ++row) {
        for (Index index = std::exchange(row->second.first, Members::none); index != Members::none;
             index = old[index].next) {
            join(members_.insert(old.prefix(index)), row);
        }
    }
}

}  // namespace rcn
