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

// For announcements that wait until the kernel has their routes, and so come one at a time. Those
// of one event leave together, as soon as no more come.
class Gathering {
public:
    // How long they all wait, now that one more has come.
    Duration wait(Time now);

private:
    Time began_ = Time::min();
    Time due_ = Time::min();
};

// Sets the wait before best-path selection for work that has a cause.
class FastPath {
public:
    // A dead router's neighbours each send a cause, so after a second one more are likely.
    enum class Work { local_loss, origin_failed, other_news, further_cause };

    // Whether to ask wait_for() about this prefix. `backlog` counts the waiting ones.
    bool is_worth_a_look(std::size_t backlog) {
        return is_a_handful(backlog) || asked_++ % 16 == 0;
    }
    // The wait to use instead, if any. There is no `remaining` if the selection is due or running.
    std::optional<Duration> wait_for(Work work, std::optional<Duration> remaining,
                                     std::size_t backlog, Time now);
    void selection_began() {
        usual_due_ = Time::min();
        asked_ = 0;
    }

    // A longer one, if any. Routers that heard of a change together all select at the same moment,
    // and this lets the others' UPDATEs arrive first.
    std::optional<Duration> linger(Duration remaining, Time now);

    // These are selected with no thought of more that may follow.
    static bool is_a_handful(std::size_t backlog) { return backlog <= 32; }
    // So few come in one UPDATE, and are dealt with in about a millisecond.
    static bool is_light(std::size_t backlog) { return backlog <= 256; }
    // For more, the fast path would wait as long as bgpd does.
    static bool is_in_reach(std::size_t backlog) { return backlog <= 50'000; }

private:
    std::optional<Duration> wait_for_few(Work work, Duration remaining, Time now);
    std::optional<Duration> wait_for_many(Work work, std::optional<Duration> remaining,
                                          std::size_t backlog, Time now);
    bool bring_forward(Work work, Duration remaining, Time now);

    RateLimit limit_;
    RateLimit local_limit_;
    std::size_t asked_ = 0;         // since the last selection
    Time usual_due_ = Time::min();  // of a selection that was brought forward, until it begins
    Time gathering_ends_ = Time::min();
    Time lingering_ends_ = Time::min();
};

}  // namespace rcn
