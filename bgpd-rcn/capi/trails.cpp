// SPDX-License-Identifier: GPL-2.0-or-later
#include "capi/trails.h"

#include "capi/conversions.h"

using namespace rcn;

void rcn_trail_ref(rcn_trail* trail) noexcept { retain(from_c(trail)); }

void rcn_trail_unref(rcn_trail* trail) noexcept { let_go(from_c(trail)); }

bool rcn_trail_stamp(const rcn_trail* trail, size_t index, rcn_stamp* stamp) noexcept {
    const TrailView stamps = view(from_c(trail));
    if (index >= stamps.size()) {
        return false;
    }
    const Stamp& found = stamps[index];
    *stamp = {to_c(found.speaker), static_cast<std::uint64_t>(found.tick), found.tick == unclocked};
    return true;
}
