// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/speaker_clock.h"

#include <algorithm>

namespace rcn {
namespace {

// Longer than bgpd's pauses between two slices of one table walk.
constexpr Duration event_gap = std::chrono::milliseconds{100};
// Enough for a restart with the wall clock reset to 1970.
constexpr Duration horizon = std::chrono::years{200};

}  // namespace

SpeakerClock::SpeakerClock(Tick seed, Time now)
    : value_(static_cast<std::uint64_t>(seed)), seed_(value_), outlived_(seed), seeded_(now) {}

Tick SpeakerClock::stamp(Tick named, Time now) const {
    return std::max(named, Tick{now < event_ends_ ? value_ - 1 : value_});
}

Tick SpeakerClock::name(Tick named, Duration longest, Time now) {
    if (now >= event_ends_ || named >= value()) {
        ++value_;
        event_deadline_ = now + longest;
    }
    event_ends_ = std::min(now + event_gap, event_deadline_);
    return value();
}

bool SpeakerClock::catch_up(Tick tick, Time now) {
    if (tick <= value()) {
        return true;
    }
    if (tick > Tick{seed_ + static_cast<std::uint64_t>((now - seeded_ + horizon).count())}) {
        return false;
    }
    value_ = static_cast<std::uint64_t>(tick);
    event_ends_ = Time::min();
    return true;
}

Tick SpeakerClock::leap() {
    event_ends_ = Time::min();
    return Tick{++value_};
}

bool SpeakerClock::outlive(Tick tick, Time now) {
    if (tick <= outlived_ || !catch_up(tick, now)) {
        return false;
    }
    event_ends_ = Time::min();
    outlived_ = value();
    return true;
}

}  // namespace rcn
