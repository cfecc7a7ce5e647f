// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/doubts.h"

#include <algorithm>
#include <utility>

namespace rcn {

void Doubts::wait(const Prefix& prefix, Time due) {
    if (waiting_.size() >= limit) {
        census_owed_ = std::min(census_owed_.value_or(due), due);
        return;
    }
    const auto [place, is_new] = waiting_.emplace(prefix, due);
    if (is_new || due < place->second) {
        queue_.erase({std::exchange(place->second, due), prefix});
        queue_.emplace(due, prefix);
    }
}

std::optional<Time> Doubts::next_due() const {
    const std::optional<Time> round = next_round_ ? next_round_ : census_owed_;
    if (queue_.empty()) {
        return round;
    }
    return std::min(queue_.begin()->first, round.value_or(Time::max()));
}

std::optional<Prefix> Doubts::pop_due(Time now) {
    if (queue_.empty() || queue_.begin()->first > now) {
        return std::nullopt;
    }
    const Prefix prefix = queue_.extract(queue_.begin()).value().second;
    waiting_.erase(prefix);
    return prefix;
}

std::size_t Doubts::begin_round(std::uint64_t cleared, Time now) {
    if (now < next_round_.value_or(census_owed_.value_or(Time::max()))) {
        return 0;
    }
    // The count starts again when an operator clears it.
    const std::uint64_t lately = cleared - std::min(cleared, cleared_);
    if (next_round_) {
        allowance_ = std::clamp<std::size_t>(2 * lately, limit, 2 * allowance_);
    } else {
        allowance_ = limit;
        census_owed_.reset();
    }
    cleared_ = cleared;
    next_round_ = now + patience;
    return allowance_;
}

void Doubts::end_census() {
    if (census_owed_ && next_round_) {
        census_owed_ = std::max(census_owed_, next_round_);
    }
    next_round_.reset();
}

}  // namespace rcn
