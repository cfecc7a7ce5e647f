// SPDX-License-Identifier: GPL-2.0-or-later
// Stops believing a neighbour whose causes keep condemning routes that live on.
#pragma once

#include "core/base/pacing.h"

namespace rcn {

class Trust {
public:
    [[nodiscard]] bool believed(Time now) const { return now >= distrusted_until_; }
    [[nodiscard]] Time distrusted_until() const { return distrusted_until_; }

    // A mark of this neighbour's has expired unconfirmed. True if that ends our belief.
    bool strike(Duration hold_time, Time now);

private:
    RateLimit tolerance_;
    Time last_strike_ = Time::min();
    Time distrusted_until_ = Time::min();
};

}  // namespace rcn
