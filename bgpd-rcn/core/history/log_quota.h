// SPDX-License-Identifier: GPL-2.0-or-later
// Which entries of a series, numbered from 1, get a line in the log.
#pragma once

#include <algorithm>
#include <utility>

#include "core/base/pacing.h"

namespace rcn {

class LogQuota {
public:
    bool admits(std::uint64_t id, Time now) {
        highest_ = std::max(highest_, id);
        const bool is_admitted = limit_.take(10, std::chrono::seconds{10}, now);
        accounted_for_ = std::min(highest_, accounted_for_ + (is_admitted ? 1 : 0));
        return is_admitted;
    }
    // Since the last call. With those that were pushed out before anybody asked.
    std::uint64_t take_left_out() { return highest_ - std::exchange(accounted_for_, highest_); }

private:
    RateLimit limit_;
    std::uint64_t highest_ = 0;
    std::uint64_t accounted_for_ = 0;
};

}  // namespace rcn
