// SPDX-License-Identifier: GPL-2.0-or-later
// How long a queue will take: its length times its mean service time.
#pragma once

#include <algorithm>
#include <optional>

#include "core/base/types.h"

namespace rcn {

struct Backlog {
    std::size_t length = 0;
    Duration work{};

    Backlog operator+(const Backlog& other) const {
        return {length + other.length, work + other.work};
    }
};

// The time from one item to the next while more are waiting. That is by the wall clock, so it
// includes whatever else takes the processor, as the wait of the last item will.
class ServiceTime {
public:
    // `served` items are done since the last call. `goes_on` says that another starts now.
    void note(std::size_t served, bool goes_on, Time now) {
        if (since_ && served > 0) {
            const double kept = std::max(1 - static_cast<double>(served) / memory, 0.0);
            time_ = time_ * kept + (now - *since_);
            items_ = items_ * kept + static_cast<double>(served);
        }
        since_ = goes_on ? std::optional{now} : std::nullopt;
    }

    void rest() { since_.reset(); }

    [[nodiscard]] std::chrono::nanoseconds mean() const {
        return std::chrono::round<std::chrono::nanoseconds>(time_ / std::max(items_, 1.0));
    }

    [[nodiscard]] Backlog backlog(std::size_t length) const {
        return {length, std::chrono::round<Duration>(mean() * static_cast<std::int64_t>(length))};
    }

private:
    static constexpr double memory = 4096;  // about how many items the mean is over

    std::optional<Time> since_;
    std::chrono::duration<double> time_{};
    double items_ = 0;
};

}  // namespace rcn
