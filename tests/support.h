// SPDX-License-Identifier: GPL-2.0-or-later
// Check cases that register themselves, and short names for test values.
#pragma once

#include <check.h>
#undef fail  // a deprecated macro, and a member of every stream

#include "core/engine.h"

bool enlist(const TTest* test, int runs);

// Runs once for each `row` below `runs`; Check prints the row, or seed, that failed.
#define TEST_EACH(name, runs)                                          \
    static void name(int);                                             \
    static const TTest name##_test{#name, name, __FILE__, __LINE__};   \
    static const bool name##_listed = enlist(&name##_test, int(runs)); \
    static void name([[maybe_unused]] int row)
#define TEST(name) TEST_EACH(name, 1)
#define EXPECT(...) ck_assert_msg((__VA_ARGS__), "%s", #__VA_ARGS__)

using namespace rcn;
using namespace std::chrono_literals;

inline constexpr Time start{1000s};
inline constexpr Prefix some_prefix{false, {192, 0, 2}, 24};
inline constexpr Prefix other_prefix{false, {198, 51, 100}, 24};

constexpr Speaker speaker(unsigned number) { return {65000 + number, number}; }
constexpr Stamp stamp(unsigned number, std::uint64_t tick) { return {speaker(number), Tick{tick}}; }
constexpr Cause cause(unsigned number, std::uint64_t tick) { return {speaker(number), Tick{tick}}; }

constexpr RelayedCause relayed(unsigned number, std::uint64_t tick,
                               std::chrono::milliseconds life = 60s) {
    return {cause(number, tick), life};
}
