// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/condemning.h"

namespace rcn {

using Entry = SequenceTable::Entry;

const Entry* condemning(std::span<const Entry> entries, const NoticeTable& notices, TrailView trail,
                        Evidence evidence) {
    if (entries.empty()) {
        return nullptr;
    }
    const Entry* named = nullptr;
    const Hop dead = find_hop(trail, [&](Hop hop) {
        const bool notices_count = evidence != Evidence::updates && !hop.front().place.hop_bypassed;
        const auto is_condemned = [&](const Stamp& stamp) {
            for (const Entry& entry : entries) {
                if (entry.cause.condemns(stamp) &&
                    (entry.by_notice ? notices_count : evidence != Evidence::notices)) {
                    named = &entry;
                    return true;
                }
            }
            const auto* death =
                notices_count && hop.size() > 1 ? notices.router(stamp.speaker) : nullptr;
            return death != nullptr && death->notice.cause().condemns(stamp);
        };
        named = nullptr;
        return std::ranges::all_of(hop, is_condemned) && named != nullptr;
    });
    return dead.empty() ? nullptr : named;
}

bool condemn(std::span<const RelayedCause> causes, TrailView trail) {
    const auto is_condemned = [&](const Stamp& stamp) {
        return std::ranges::any_of(causes, [&](auto& each) { return each.cause.condemns(stamp); });
    };
    return !find_hop(trail, [&](Hop hop) {
                return std::ranges::all_of(hop, is_condemned);
            }).empty();
}

bool bears_on(const Cause& cause, TrailView trail) {
    return std::ranges::any_of(trail, [&](const Stamp& stamp) { return cause.condemns(stamp); });
}

}  // namespace rcn
