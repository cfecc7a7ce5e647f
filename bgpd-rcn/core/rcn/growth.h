// SPDX-License-Identifier: GPL-2.0-or-later
// The prefixes whose trails have outgrown what was sent (rule 5), and when to tell the neighbours.
// A few wait on a list. When there are more, the caller finds them by a walk of its table.
#pragma once

#include "core/base/memory.h"
#include "core/base/pacing.h"

namespace rcn {

class Growth {
public:
    static constexpr std::size_t limit = 1024;

    struct Round {
        bool whole_table = false;
        counted::Set<Memory::refreshes, Prefix> prefixes;
    };

    void note(const Prefix& prefix, Time now);
    [[nodiscard]] bool is_owed() const { return first_noted_.has_value(); }
    [[nodiscard]] bool is_large() const { return owed_.whole_table; }
    // While it is owed.
    [[nodiscard]] Time next_due() const;
    // None if it is too soon. A router that `is_busy` with real news waits a little longer.
    std::optional<Round> begin_round(bool is_busy, Time now);

private:
    Round owed_;
    std::optional<Time> first_noted_;
    Time last_stirred_{};
    RateLimit rounds_;
};

}  // namespace rcn
