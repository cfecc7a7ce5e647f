// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/growth.h"

#include <utility>

namespace rcn {
namespace {

// Longer than bgpd's wait before selection, so that one round serves a whole event.
constexpr Duration calm = std::chrono::milliseconds{100};
constexpr Duration longest_wait = std::chrono::seconds{5};
constexpr unsigned round_burst = 8;
constexpr Duration round_interval = std::chrono::seconds{2};

}  // namespace

void Growth::note(const Prefix& prefix, Time now) {
    first_noted_ = first_noted_.value_or(now);
    last_stirred_ = now;
    if (owed_.prefixes.size() == limit) {
        owed_ = {true, {}};
    } else if (!owed_.whole_table) {
        owed_.prefixes.insert(prefix);
    }
}

Time Growth::next_due() const {
    return std::min(last_stirred_ + calm, first_noted_.value_or(Time{}) + longest_wait);
}

std::optional<Growth::Round> Growth::begin_round(bool is_busy, Time now) {
    if (is_busy) {
        last_stirred_ = now;
    }
    if (!is_owed() || now < next_due()) {
        return std::nullopt;
    }
    if (!rounds_.take(round_burst, round_interval, now)) {
        first_noted_ = last_stirred_ = now;
        return std::nullopt;
    }
    first_noted_.reset();
    return std::exchange(owed_, {});
}

}  // namespace rcn
