// SPDX-License-Identifier: GPL-2.0-or-later
// A route's stamp list: nearest speaker first, the origin's end last.
#pragma once

#include <span>
#include <vector>

#include "core/base/types.h"

namespace rcn {

using Trail = std::vector<Stamp>;
using TrailView = std::span<const Stamp>;

// In a stamp made for a neighbour that gave none, which can only be the last. Nothing condemns it.
inline constexpr Tick unclocked{UINT64_MAX};

inline TrailView clocked(TrailView trail) {
    return trail.empty() || trail.back().tick != unclocked ? trail : trail.first(trail.size() - 1);
}

bool same_speakers(TrailView a, TrailView b);

bool condemns(const Cause& cause, TrailView trail);

// Rule 5: whether a new list for an unchanged route is passed on to the neighbours.
bool calls_for_refresh(TrailView before, TrailView after, bool replay);

}  // namespace rcn
