// SPDX-License-Identifier: GPL-2.0-or-later
// The one clock of a speaker. It only goes up, and one tick serves a whole event.
#pragma once

#include "core/base/types.h"

namespace rcn {

class SpeakerClock {
public:
    // Seeding from the wall clock, in microseconds, puts a restart ahead of all earlier ticks.
    SpeakerClock(Tick seed, Time now);

    [[nodiscard]] Tick value() const { return Tick{value_}; }

    // The stamp for a prefix last named at `named`, or Tick{} if it is not in flux. An open
    // event may still reach any other prefix, so those are stamped below its tick.
    [[nodiscard]] Tick stamp(Tick named, Time now) const;

    // A tick above every stamp that the prefix has been given. No event outlasts `longest`.
    Tick name(Tick named, Duration longest, Time now);

    // Moves up to a tick that others believe we issued. Refuses one so far ahead that
    // repeating this could exhaust the clock.
    bool catch_up(Tick tick, Time now);

    // A tick above every stamp so far, and below none to come.
    Tick leap();
    // Puts all stamps to come at or above `tick`. False if none so far were below, or it cannot.
    bool outlive(Tick tick, Time now);

private:
    std::uint64_t value_;
    std::uint64_t seed_;
    Tick outlived_;
    Time seeded_;
    Time event_ends_ = Time::min();
    Time event_deadline_ = Time::min();
};

}  // namespace rcn
