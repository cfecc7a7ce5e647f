// SPDX-License-Identifier: GPL-2.0-or-later
// Finds out whether a failed link costs us a route, and whom that concerns. Only then does its
// notice go on.
#pragma once

#include "core/routing/ways.h"

namespace rcn {

class Scouting : Part {
public:
    Scouting(Shared& shared, const Ways& ways) : Part(shared), ways_(ways) {}

    // Once the prefix's paths have been checked, and before it is selected again.
    void look_at(DestId dest) {
        if (shared_.notifier.is_holding()) {
            look_for_loss(dest);
        }
    }
    // The same for a class of fast reroute that has no way out, which takes no walk of the table.
    // It cannot tell who was sent its prefixes, and so all who may have been are concerned.
    void look_at(WaysView ways);
    // Now, since the rest of the table may take long.
    void send_notices();

private:
    void look_for_loss(DestId dest);

    const Ways& ways_;
};

}  // namespace rcn
