// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/trust.h"

namespace rcn {
namespace {

constexpr unsigned tolerated_strikes = 2;
// Both how long a strike is remembered and how long distrust lasts.
constexpr int hold_times = 10;
// The marks of one event expire together, and count once.
constexpr Duration one_event = std::chrono::seconds{1};

}  // namespace

bool Trust::strike(Duration hold_time, Time now) {
    if (!believed(now) || now < last_strike_ + one_event) {
        return false;
    }
    last_strike_ = now;
    if (tolerance_.take(tolerated_strikes, hold_times * hold_time, now)) {
        return false;
    }
    distrusted_until_ = now + hold_times * hold_time;
    return true;
}

}  // namespace rcn
