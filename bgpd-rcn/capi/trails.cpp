// SPDX-License-Identifier: GPL-2.0-or-later
#include "capi/trails.h"

#include "capi/conversions.h"

using namespace rcn;

void rcn_trail_ref(rcn_trail* trail) noexcept { retain(from_c(trail)); }

void rcn_trail_unref(rcn_trail* trail) noexcept { let_go(from_c(trail)); }

rcn_trail* rcn_trail_onward(rcn_trail* trail) noexcept { return to_c(guarded(from_c(trail))); }

bool rcn_trail_stamp(const rcn_trail* trail, size_t index, rcn_stamp* stamp) noexcept {
    const TrailView stamps = view(from_c(trail));
    if (index >= stamps.size()) {
        return false;
    }
    const auto& [speaker, tick, run, place] = stamps[index];
    *stamp = {to_c(speaker),       static_cast<std::uint64_t>(tick),
              tick == unclocked,   run,
              place.same_hop,      place.after_gap,
              place.link_bypassed, place.hop_bypassed};
    return true;
}
