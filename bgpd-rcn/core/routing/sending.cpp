// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/sending.h"

#include <algorithm>

namespace rcn {

const wire::Attribute& Sending::describe(const Route& route) {
    const bool same = route.held == Offer::Copy::same_attributes;
    const bool up_to_date = same && route.sent != shared_.trails.overtaken() &&
                            std::ranges::equal(view(route.sent), view(route.trail));
    engine_.describe({.prefix = route.prefix,
                      .stamped = route.stamped,
                      .trail = view(route.trail),
                      .same_attributes = same,
                      .repeat = route.held == Offer::Copy::none || up_to_date},
                     described_, began_);
    return described_;
}

std::size_t Sending::begin(const Route& first, std::size_t room) {
    began_ = host_.lately();
    packer_.begin(describe(first), room);
    if (packer_.shortened()) {
        ++engine_.counters().attributes_shortened;
    }
    return packer_.size();
}

wire::Attribute Sending::finish() {
    ++engine_.counters().attributes_built;
    return packer_.attribute();
}

}  // namespace rcn
