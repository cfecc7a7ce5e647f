// SPDX-License-Identifier: GPL-2.0-or-later
// The prefixes whose withdrawals have lately passed MRAI. In plain BGP they would have left
// together with any route that takes over their addresses, so that one must not stay behind.
#pragma once

#include "core/base/memory.h"
#include "core/base/types.h"

namespace rcn {

class Holes {
public:
    static constexpr std::size_t limit = 4096;
    // The usual MRAI, where there is one.
    static constexpr Duration kept_for = std::chrono::seconds{30};

    void add(const Prefix& prefix, Time now);
    [[nodiscard]] bool is_empty() const { return order_.empty(); }
    // One of them covers the prefix, or lies in it.
    bool overlaps(const Prefix& prefix, Time now);

private:
    void forget_old(Time now);

    counted::Set<Memory::holes, Prefix> prefixes_;
    counted::Deque<Memory::holes, std::pair<Time, Prefix>> order_;
};

}  // namespace rcn
