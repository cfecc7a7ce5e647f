// SPDX-License-Identifier: GPL-2.0-or-later
// The prefixes whose marks are looked at again, in case they last (rule 7).
#pragma once

#include <deque>
#include <optional>
#include <set>

#include "core/types.h"

namespace rcn {

class Doubts {
public:
    // Far longer than a true mark lasts in a network that keeps up.
    static constexpr Duration patience = std::chrono::seconds{1};
    // So that the loss of a whole table adds few queries to a busy network's work.
    static constexpr std::size_t limit = 1024;

    void raise(const Prefix& prefix, Time now) {
        if (waiting_.size() < limit) {
            if (const auto [place, is_new] = waiting_.insert(prefix); is_new) {
                queue_.emplace_back(now + patience, place);
            }
        }
    }

    [[nodiscard]] std::optional<Time> next_due() const {
        return queue_.empty() ? std::nullopt : std::optional{queue_.front().first};
    }

    std::optional<Prefix> pop_due(Time now) {
        if (queue_.empty() || queue_.front().first > now) {
            return std::nullopt;
        }
        const Prefix prefix = waiting_.extract(queue_.front().second).value();
        queue_.pop_front();
        return prefix;
    }

private:
    std::set<Prefix> waiting_;
    std::deque<std::pair<Time, std::set<Prefix>::iterator>> queue_;
};

}  // namespace rcn
