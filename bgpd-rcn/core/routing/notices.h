// SPDX-License-Identifier: GPL-2.0-or-later
// Failure notices, between the sessions, the notifier and the table.
#pragma once

#include "core/routing/rerouting.h"
#include "core/routing/sweep.h"

namespace rcn {

class Notices : Part {
public:
    Notices(Shared& shared, const Marks& marks, Causes& causes, Sweep& sweep, Rerouting& rerouting)
        : Part(shared),
          marks_(marks),
          causes_(causes),
          sweep_(sweep),
          rerouting_(rerouting),
          notifier_(shared.notifier) {}

    void configure();
    // After a session has come up or gone down, or the configuration has changed.
    void follow_sessions();
    std::optional<wire::Fault> received(NeighborId from, ByteView body);
    // Those of any UPDATE.
    void stamps_received(TrailView stamps);
    // The best path is lost. Should the very same route be back before the selection, what our own
    // link notice has condemned must still be refreshed.
    void overtake_what_crossed_dead_link(DestId dest);
    void run();

    Notifier& notifier() { return notifier_; }
    std::optional<Notifier::SpecialNeighbor> special(NeighborId neighbor);
    [[nodiscard]] rcn_notice_state state() const;

private:
    void reroute_if_changed();

    const Marks& marks_;
    Causes& causes_;
    Sweep& sweep_;
    Rerouting& rerouting_;
    Notifier& notifier_;
};

}  // namespace rcn
