// SPDX-License-Identifier: GPL-2.0-or-later
// Short names for test values.
#pragma once

#include "cases.h"
#include "core/rcn/engine.h"

using namespace rcn;
using namespace std::chrono_literals;

inline constexpr Time start{1000s};
inline constexpr Prefix some_prefix{false, {192, 0, 2}, 24};
inline constexpr Prefix other_prefix{false, {198, 51, 100}, 24};

constexpr Speaker speaker(unsigned number) { return {65000 + number, number}; }
constexpr Stamp stamp(unsigned number, std::uint64_t tick) { return {speaker(number), Tick{tick}}; }
// In the same hop as the stamp before.
constexpr Stamp beside(unsigned number, std::uint64_t tick) {
    return {speaker(number), Tick{tick}, 0, {.same_hop = true}};
}
constexpr Stamp placed(unsigned number, Place place) {
    return {speaker(number), Tick{1}, 0, place};
}
constexpr Cause cause(unsigned number, std::uint64_t tick) { return {speaker(number), Tick{tick}}; }

constexpr RelayedCause relayed(unsigned number, std::uint64_t tick,
                               std::chrono::milliseconds life = 60s) {
    return {cause(number, tick), life};
}
