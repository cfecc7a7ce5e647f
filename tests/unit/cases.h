// SPDX-License-Identifier: GPL-2.0-or-later
// Check cases that register themselves.
#pragma once

#include "expect.h"

bool enlist(const TTest* test, int runs);

// Runs once for each `row` below `runs`; Check prints the row, or seed, that failed.
#define TEST_EACH(name, runs)                                          \
    static void name(int);                                             \
    static const TTest name##_test{#name, name, __FILE__, __LINE__};   \
    static const bool name##_listed = enlist(&name##_test, int(runs)); \
    static void name([[maybe_unused]] int row)
#define TEST(name) TEST_EACH(name, 1)
