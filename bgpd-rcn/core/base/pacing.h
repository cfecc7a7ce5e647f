// SPDX-License-Identifier: GPL-2.0-or-later
// When news may overtake bgpd's timers, and how often.
#pragma once

#include <optional>

#include "core/base/types.h"

namespace rcn {

// Allows `burst` events at once, and one more every `interval` after that.
class RateLimit {
public:
    bool take(unsigned burst, Duration interval, Time now);

private:
    Time busy_until_ = Time::min();
};

// Rule 6 for one neighbour, and prefixes with no cause of their own to count: a flapping link can
// at most double what MRAI allows.
class MraiPass {
public:
    // `reason` is a notice's cause, if any. All its prefixes share a pass.
    bool grant(std::optional<Cause> reason, Duration mrai, Time now);

private:
    RateLimit limit_;
    std::optional<Cause> paid_for_;
    Time paid_at_ = Time::min();
};

// Sets the wait before best-path selection for work that has a cause.
class FastPath {
public:
    // A dead router's neighbours each send a cause, so after a second one more are likely.
    enum class Work { local_loss, origin_failed, other_news, further_cause };

    // The wait to use instead of `remaining`, if any. `backlog` counts the waiting prefixes.
    std::optional<Duration> wait_for(Work work, Duration remaining, std::size_t backlog, Time now);

    // A longer one, if any. Routers that heard of a change together all select at the same moment,
    // and this lets the others' UPDATEs arrive first.
    std::optional<Duration> linger(Duration remaining, Time now);

    // Beyond this the router is busy, and bgpd's own waits pack UPDATEs better.
    static bool is_light(std::size_t backlog) { return backlog <= 256; }

private:
    RateLimit limit_;
    RateLimit local_limit_;
    Time gathering_ends_ = Time::min();
    Time lingering_ends_ = Time::min();
};

}  // namespace rcn
