// SPDX-License-Identifier: GPL-2.0-or-later
// What a neighbour is told about a route that policy allows (rules 2, 5 and 6).
#pragma once

#include "core/base/trail.h"

namespace rcn {

// One route, and where one neighbour stands on its prefix.
struct Offer {
    enum class Copy { none, same_attributes, other_attributes };
    enum class Queued { nothing, same_attributes, other_attributes, withdrawal };
    enum class Mark { none, watched, acted_on };

    TrailView trail{};
    Copy held = Copy::none;  // what was last sent
    Queued queued = Queued::nothing;
    TrailView sent{};            // the trail behind what was last sent
    bool overtaken = false;      // we have named ourselves since, or somebody upstream has
    bool outgrown = false;       // its turn for a background refresh has come
    bool takes_stamps = false;   // negotiated RCN, and is not sent add-path routes
    bool replaying = false;      // must be sent every route again
    Mark mark = Mark::none;      // as obsolete or infeasible
    bool worse = false;          // than the best route before it
    bool only_obsolete = false;  // so the mark may be due to a notice alone
    bool sent_stands = false;    // what was last sent is still one of our paths
};

struct Advice {
    enum class Action { as_plain_bgp, send, keep, withdraw };

    Action action = Action::as_plain_bgp;
    bool is_refresh = false;
    bool urgent = false;         // deserves to skip MRAI
    bool flush_if_held = false;  // if MRAI delays it, withdraw what it replaces
};

// What is known of the prefix.
struct Flux {
    bool has_causes = false;
    bool causes_missing = false;  // the table has had to go without some live cause
    bool sent_is_obsolete = false;
    bool trail_is_obsolete = false;
};

Advice advise(const Offer& offer, const Flux& flux);

}  // namespace rcn
