// SPDX-License-Identifier: GPL-2.0-or-later
// A route's stamps, hop by hop: the nearest first, the origin's end last. Each hop is a cut: all
// the route's traffic crosses one or another of its speakers.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/base/types.h"

namespace rcn {

using Trail = std::vector<Stamp>;
using TrailView = std::span<const Stamp>;
using Hop = TrailView;

// In a stamp made for a neighbour that gave none, which can only be the last. Nothing condemns it.
inline constexpr Tick unclocked{UINT64_MAX};

inline TrailView clocked(TrailView trail) {
    return trail.empty() || trail.back().tick != unclocked ? trail : trail.first(trail.size() - 1);
}

inline Hop first_hop(TrailView trail) {
    std::size_t size = trail.empty() ? 0 : 1;
    while (size < trail.size() && trail[size].place.same_hop) {
        ++size;
    }
    return trail.first(size);
}

// As many as have at most `most` stamps. Part of a hop would be no cut.
TrailView whole_hops(TrailView trail, std::size_t most);
Hop last_hop(TrailView trail);

// The first that satisfies `is_it`, or an empty one.
template <typename Predicate>
Hop find_hop(TrailView trail, Predicate is_it) {
    for (Hop hop; !(hop = first_hop(trail)).empty(); trail = trail.subspan(hop.size())) {
        if (is_it(hop)) {
            return hop;
        }
    }
    return {};
}

bool stands_alone(TrailView trail, std::size_t index);
// All traffic takes one link to this stamp's speaker: from the one before, or from the holder.
bool is_linked(TrailView trail, std::size_t index);

bool holds(TrailView trail, const Speaker& speaker);
// They differ in their ticks at most.
bool same_speakers(TrailView a, TrailView b);

}  // namespace rcn
