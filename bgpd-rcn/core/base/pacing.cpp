// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/base/pacing.h"

#include <algorithm>

namespace rcn {
namespace {

using std::chrono::milliseconds;

constexpr unsigned mrai_burst = 10;
// What is queued this soon after a pass leaves with it.
constexpr Duration same_flush = milliseconds{1};

// Time for the causes from a dead router's other neighbours to arrive.
constexpr Duration gathering = milliseconds{2};
constexpr Duration further_gathering = milliseconds{5};
constexpr Duration longest_gathering = milliseconds{25};
constexpr unsigned fast_burst = 16;
// Withdrawn line by line, each prefix would cross the whole network in an UPDATE of its own.
constexpr unsigned local_burst = 4;
constexpr Duration fast_interval = milliseconds{50};
// Half of bgpd's wait, and so as far as can be from any other router's turn.
constexpr Duration lingering = milliseconds{25};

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

std::optional<Duration> FastPath::wait_for(Work work, Duration remaining, std::size_t backlog,
                                           Time now) {
    if (!is_light(backlog)) {
        return std::nullopt;
    }
    if (work == Work::further_cause && now + remaining <= gathering_ends_) {
        const Duration wait = std::min(further_gathering, gathering_ends_ - now);
        return wait >= remaining + milliseconds{1} ? std::optional{wait} : std::nullopt;
    }
    const bool at_once = work == Work::local_loss || work == Work::origin_failed;
    const Duration wait = at_once ? Duration::zero() : gathering;
    // A wait that was made longer on purpose is not cut again.
    if (remaining <= (at_once ? wait : further_gathering)) {
        return std::nullopt;
    }
    if (!(work == Work::local_loss ? local_limit_.take(local_burst, fast_interval, now)
                                   : limit_.take(fast_burst, fast_interval, now))) {
        return std::nullopt;
    }
    gathering_ends_ = now + std::min(remaining, longest_gathering);
    return wait;
}

std::optional<Duration> FastPath::linger(Duration remaining, Time now) {
    // Only once for a selection, and not for one that a failure has brought forward.
    if (now <= std::max(gathering_ends_, lingering_ends_)) {
        return std::nullopt;
    }
    const Duration wait = std::max(remaining, Duration::zero()) + lingering;
    lingering_ends_ = now + wait + lingering;
    return wait;
}

}  // namespace rcn
