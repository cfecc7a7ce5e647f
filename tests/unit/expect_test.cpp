// SPDX-License-Identifier: GPL-2.0-or-later
#include "support.h"

using expect::Capture;
using expect::Verdict;

// Judged by Check alone, since EXPECT is what is on trial.
TEST(each_comparison_can_hold_and_can_fail) {
    const std::size_t one = 1;
    const Verdict holding[] = {Capture{} << one == 1, Capture{} << one != 2, Capture{} << one > -1,
                               Capture{} << one >= 1, Capture{} << one < 2,  Capture{} << one <= 1,
                               Capture{} << true,     Capture{} << 1s < 2s};
    const Verdict failing[] = {Capture{} << one == 2, Capture{} << one != 1, Capture{} << one > 1,
                               Capture{} << one >= 2, Capture{} << one < 1,  Capture{} << one <= -1,
                               Capture{} << false,    Capture{} << 2s < 1s};
    ck_assert(std::ranges::all_of(holding, &Verdict::holds));
    ck_assert(std::ranges::none_of(failing, &Verdict::holds));
}

TEST(a_failed_comparison_shows_both_sides) {
    const Verdict trails = Capture{} << Trail{stamp(1, 5), stamp(2, 6)} == Trail{};
    ck_assert_str_eq(trails.values.c_str(),
                     "\n   left: {AS65001/1 at 5, AS65002/2 at 6}\n  right: {}");
    const Verdict prefixes = Capture{} << std::optional<Prefix>{} == some_prefix;
    ck_assert_str_eq(prefixes.values.c_str(), "\n   left: nothing\n  right: 192.0.2.0/24");
}
