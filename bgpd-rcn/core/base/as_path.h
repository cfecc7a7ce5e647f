// SPDX-License-Identifier: GPL-2.0-or-later
// AS paths as the assertions compare them: prepending does not count.
#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <span>
#include <vector>

namespace rcn {

using AsPath = std::vector<std::uint32_t>;
// Nearest AS first. Empty for a path that is not one sequence, such as one with an AS_SET.
using AsPathView = std::span<const std::uint32_t>;

// What follows the first AS and its repeats.
inline AsPathView next_hops(AsPathView path) {
    return {std::ranges::find_if(path, [&](auto asn) { return asn != path.front(); }), path.end()};
}

// From the first mention of this AS on, which inbound policy or local-as may have pushed back.
inline AsPathView from_as(AsPathView path, std::uint32_t asn) {
    return {std::ranges::find(path, asn), path.end()};
}

inline bool same_route(AsPathView a, AsPathView b) {
    while (!a.empty() && !b.empty() && a.front() == b.front()) {
        a = next_hops(a);
        b = next_hops(b);
    }
    return a.empty() && b.empty();
}

inline AsPath collapsed(AsPathView path) {
    AsPath once;
    std::unique_copy(path.begin(), path.end(), std::back_inserter(once));
    return once;
}

}  // namespace rcn
