// SPDX-License-Identifier: GPL-2.0-or-later
// What happened, as far as one speaker can tell.
#pragma once

#include "core/base/types.h"

namespace rcn {

struct RootCause {
    enum class Kind : std::uint8_t {
        route,  // an UPDATE brought it, which does not say what happened to the speaker
        link,
        router,
        network,
        // The speaker is this one.
        session_down,
        local_withdrawal,
        plain_withdrawal,
        worse_route
    };

    Kind kind = Kind::route;
    Cause cause{};
    Speaker other{};                         // the far end of a link, or who found a router dead
    NeighborId neighbor = NeighborId::none;  // who told us, or whose route we lost
};

}  // namespace rcn
