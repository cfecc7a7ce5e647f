// SPDX-License-Identifier: GPL-2.0-or-later
// EXPECT, which prints both sides of a comparison that fails.
#pragma once

#include <check.h>
#undef fail  // a deprecated macro, and a member of every stream

#include <functional>
#include <utility>

#include "printing.h"

#ifdef __clang__
#pragma clang diagnostic ignored "-Woverloaded-shift-op-parentheses"  // that order is the point
#endif

// One comparison, or one truth. "a && b" is two expectations, and "a || b" needs brackets.
#define EXPECT(...)                                                                         \
    do {                                                                                    \
        const expect::Verdict expectation = expect::Capture{} << __VA_ARGS__;               \
        ck_assert_msg(expectation.holds, "%s%s", #__VA_ARGS__, expectation.values.c_str()); \
    } while (false)

namespace expect {

struct Verdict {
    bool holds = false;
    std::string values{};
};

template <typename T>
concept Number = std::integral<T> && !std::same_as<T, bool> && !std::same_as<T, char>;

// So that a size may be compared with a plain number.
template <typename Compare, typename Left, typename Right>
bool holds(const Left& left, const Right& right) {
    if constexpr (Number<Left> && Number<Right>) {
        return Compare{}(int{std::cmp_greater(left, right)}, int{std::cmp_less(left, right)});
    } else {
        return Compare{}(left, right);
    }
}

template <typename Left>
struct Captured {
    const Left& left;

    operator Verdict() const { return {static_cast<bool>(left)}; }

    template <typename Compare, typename Right>
    Verdict judge(const Right& right) const {
        if (holds<Compare>(left, right)) {
            return {true};
        }
        return {false, printing::both(printing::Value{left}, printing::Value{right})};
    }

    Verdict operator==(const auto& right) const { return judge<std::equal_to<>>(right); }
    Verdict operator!=(const auto& right) const { return judge<std::not_equal_to<>>(right); }
    Verdict operator<(const auto& right) const { return judge<std::less<>>(right); }
    Verdict operator<=(const auto& right) const { return judge<std::less_equal<>>(right); }
    Verdict operator>(const auto& right) const { return judge<std::greater<>>(right); }
    Verdict operator>=(const auto& right) const { return judge<std::greater_equal<>>(right); }
};

// "<<" binds more tightly than any comparison, and less than arithmetic.
struct Capture {
    template <typename Left>
    Captured<Left> operator<<(const Left& left) const {
        return {left};
    }
};

}  // namespace expect
