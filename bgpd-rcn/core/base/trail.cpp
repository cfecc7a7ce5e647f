// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/base/trail.h"

#include <algorithm>

namespace rcn {

bool same_speakers(TrailView a, TrailView b) {
    return std::ranges::equal(a, b, {}, &Stamp::speaker, &Stamp::speaker);
}

bool condemns(const Cause& cause, TrailView trail) {
    return std::ranges::any_of(trail, [&](const Stamp& stamp) { return cause.condemns(stamp); });
}

bool calls_for_refresh(TrailView before, TrailView after, bool replay) {
    if (!replay) {
        return !std::ranges::equal(before, after);
    }
    // Clocks move all the time; a replayed table must not ripple through the network for that.
    return !std::ranges::equal(before, after, [](const Stamp& old, const Stamp& now) {
        return old.speaker == now.speaker && old.tick <= now.tick;
    });
}

}  // namespace rcn
