// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/holes.h"

#include <algorithm>

namespace rcn {
namespace {

Prefix shortened(Prefix prefix, int length) {
    prefix.length = static_cast<std::uint8_t>(length);
    for (std::uint8_t& byte : prefix.address) {
        byte &= static_cast<std::uint8_t>(0xff00 >> std::clamp(length, 0, 8));
        length -= 8;
    }
    return prefix;
}

}  // namespace

void Holes::add(const Prefix& prefix, Time now) {
    if (prefixes_.insert(prefix).second) {
        order_.emplace_back(now, prefix);
        forget_old(now);
    }
}

void Holes::forget_old(Time now) {
    while (!order_.empty() && (order_.size() > limit || now >= order_.front().first + kept_for)) {
        prefixes_.erase(order_.front().second);
        order_.pop_front();
    }
}

bool Holes::overlaps(const Prefix& prefix, Time now) {
    forget_old(now);
    // All that lie in a prefix come right after it.
    if (const auto next = prefixes_.upper_bound(prefix);
        next != prefixes_.end() && shortened(*next, prefix.length) == prefix) {
        return true;
    }
    for (int length = 0; length < prefix.length; ++length) {
        if (prefixes_.contains(shortened(prefix, length))) {
            return true;
        }
    }
    return false;
}

}  // namespace rcn
