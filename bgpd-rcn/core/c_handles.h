// SPDX-License-Identifier: GPL-2.0-or-later
// What the C interface's opaque types hold, and its values as the core has them.
#pragma once

#include <algorithm>

#include "core/c_api.h"
#include "core/engine.h"
#include "core/packer.h"
#include "core/reception.h"

struct rcn_trail {
    rcn::Trail stamps;
    std::size_t references = 1;
    bool overtaken = false;
};

struct rcn_engine {
    rcn::Engine engine;
    rcn_trail* overtaken = new rcn_trail{{}, 1, true};

    rcn::UpdateReader reader{};
    // Kept from one UPDATE to the next, since a table's routes mostly share their trails.
    rcn_trail* last_received = nullptr;

    rcn::wire::Attribute received_query{};
    rcn::Bytes framed_query{};

    rcn::Packer packer{};
    rcn::Time packet_time{};
    rcn::wire::Attribute scratch{};
};

namespace rcn {

inline Time at(std::int64_t microseconds) { return Time{Duration{microseconds}}; }

inline bool c_time(std::optional<Time> time, std::int64_t* when) {
    *when = time.value_or(Time{}).time_since_epoch().count();
    return time.has_value();
}

inline TrailView view(const rcn_trail* trail) {
    return trail == nullptr ? TrailView{} : trail->stamps;
}

inline Prefix from_c(const rcn_prefix* prefix) {
    return {prefix->ipv6, std::to_array(prefix->address), prefix->length};
}

inline rcn_prefix c_prefix(const Prefix& prefix) {
    rcn_prefix copy{prefix.ipv6, prefix.length, {}};
    std::ranges::copy(prefix.address, copy.address);
    return copy;
}

}  // namespace rcn
