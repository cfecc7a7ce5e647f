// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/pacing.h"

#include <algorithm>

namespace rcn {
namespace {

using std::chrono::milliseconds;

constexpr unsigned mrai_burst = 10;
// What is queued this soon after a pass leaves with it.
constexpr Duration same_flush = milliseconds{1};

// Time for the causes from a dead router's other neighbours to arrive.
constexpr Duration gathering = milliseconds{5};
// Beyond these the router is busy, and bgpd's own wait packs UPDATEs better.
constexpr std::size_t light_backlog = 256;
constexpr unsigned fast_burst = 16;
constexpr Duration fast_interval = milliseconds{50};

}  // namespace

bool RateLimit::take(unsigned burst, Duration interval, Time now) {
    const Time busy_until = std::max(busy_until_, now) + interval;
    if (busy_until > now + burst * interval) {
        return false;
    }
    busy_until_ = busy_until;
    return true;
}

bool MraiPass::grant(std::optional<Cause> reason, Duration mrai, Time now) {
    if ((reason && reason == paid_for_) || now < paid_at_ + same_flush) {
        return true;
    }
    if (!limit_.take(mrai_burst, mrai, now)) {
        return false;
    }
    paid_at_ = now;
    if (reason) {
        paid_for_ = reason;
    }
    return true;
}

std::optional<Duration> FastPath::shorten(Work work, Duration remaining, std::size_t backlog,
                                          Time now) {
    const Duration wait = work == Work::origin_failed ? Duration::zero() : gathering;
    if (wait >= remaining || backlog > light_backlog ||
        !limit_.take(fast_burst, fast_interval, now)) {
        return std::nullopt;
    }
    return wait;
}

}  // namespace rcn
