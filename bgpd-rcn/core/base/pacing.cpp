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
// About what a neighbour needs to pass one on, and so by how much its causes may be behind
// another's.
constexpr Duration time_for_a_prefix = std::chrono::microseconds{1};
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

Duration Gathering::wait(Time now) {
    // Twice zebra's wait before it takes up more routes.
    constexpr Duration longest_calm = milliseconds{20};
    constexpr Duration bgpds_own = milliseconds{1000};
    if (now >= due_) {
        began_ = now;
    }
    due_ = std::min(now + std::min(gathering + (now - began_), longest_calm), began_ + bgpds_own);
    return due_ - now;
}

std::optional<Duration> FastPath::wait_for(Work work, std::optional<Duration> remaining,
                                           std::size_t backlog, Time now) {
    if (!is_a_handful(backlog)) {
        return wait_for_many(work, remaining, backlog, now);
    }
    return remaining ? wait_for_few(work, *remaining, now) : std::nullopt;
}

std::optional<Duration> FastPath::wait_for_few(Work work, Duration remaining, Time now) {
    if (work == Work::further_cause && now + remaining <= gathering_ends_) {
        const Duration wait = std::min(further_gathering, gathering_ends_ - now);
        return wait >= remaining + milliseconds{1} ? std::optional{wait} : std::nullopt;
    }
    const bool at_once = work == Work::local_loss || work == Work::origin_failed;
    const Duration wait = at_once ? Duration::zero() : gathering;
    // A wait that was made longer on purpose is not cut again.
    if (remaining <= (at_once ? wait : further_gathering) || !bring_forward(work, remaining, now)) {
        return std::nullopt;
    }
    return wait;
}

// Prefixes that are selected together share UPDATEs, so this waits until no more come.
std::optional<Duration> FastPath::wait_for_many(Work work, std::optional<Duration> remaining,
                                                std::size_t backlog, Time now) {
    const Duration calm = (work == Work::further_cause ? further_gathering : gathering) +
                          time_for_a_prefix * static_cast<Duration::rep>(backlog);
    if (now >= usual_due_) {
        const bool gains = remaining && *remaining > calm && bring_forward(work, *remaining, now);
        return gains ? std::optional{calm} : std::nullopt;
    }
    const Duration wait = std::min(calm, usual_due_ - now);
    return wait >= remaining.value_or(Duration{}) + milliseconds{1} ? std::optional{wait}
                                                                    : std::nullopt;
}

bool FastPath::bring_forward(Work work, Duration remaining, Time now) {
    if (!(work == Work::local_loss ? local_limit_.take(local_burst, fast_interval, now)
                                   : limit_.take(fast_burst, fast_interval, now))) {
        return false;
    }
    gathering_ends_ = now + std::min(remaining, longest_gathering);
    usual_due_ = std::max(usual_due_, now + remaining);
    return true;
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
