// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/sending.h"

namespace rcn {

const wire::Attribute& Sending::describe(const Route& route) {
    const bool same = route.held == Offer::Copy::same_attributes;
    const bool repeat =
        same ? route.sent != shared_.trails.overtaken() && !is_condemned(route.prefix, route.sent)
             : route.held == Offer::Copy::none && !engine_.has_causes(route.prefix);
    engine_.describe({route.prefix, route.stamping, view(route.trail), same, repeat, has_cuts_},
                     described_, began_);
    return described_;
}

std::size_t Sending::begin(const Route& first, std::size_t room, bool has_cuts) {
    began_ = host_.lately();
    has_cuts_ = has_cuts;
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
