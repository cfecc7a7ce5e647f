// SPDX-License-Identifier: GPL-2.0-or-later
// Brings the neighbours' copies of trails up to date (rule 5): at once if they are condemned, and
// in the background if they only could be.
#pragma once

#include "core/rcn/growth.h"
#include "core/routing/marks.h"
#include "core/routing/walk.h"
#include "core/wire/trail_list.h"

namespace rcn {

class Refreshing : Part {
public:
    Refreshing(Shared& shared, Marks& marks) : Part(shared), marks_(marks), walk_(shared) {}

    // All that was sent for the prefix bears a stamp of ours that is now too old.
    void overtake_sent(DestId dest);
    // Some neighbour's copy is obsolete, and the best path's trail would not be.
    [[nodiscard]] bool is_urgent(const Destination& dest, PathId best) const;
    void revisit_if_urgent(const Destination& dest);

    // The best path stays, and had this trail.
    void trail_changed(const Destination& dest, PathId best, KeptTrail* before);
    void note_growth(const Prefix& prefix);
    [[nodiscard]] std::uint64_t rounds_due() const {
        return (growth_.is_owed() ? 1U : 0U) + (walk_.is_under_way() ? 1U : 0U);
    }
    void take_turn();

private:
    // One neighbour's share of a turn.
    struct List {
        std::size_t room = 0;
        std::map<std::tuple<const KeptTrail*, Stamping, Tick>, std::size_t> places;
        std::vector<wire::TrailGroup> groups;
    };
    using Lists = std::map<NeighborId, List>;

    [[nodiscard]] bool is_busy() const;
    void refresh(DestId dest, Lists& lists);
    // False if it has to wait.
    bool add_to_lists(const Prefix& prefix, SentId sent, const KeptTrail* trail, Stamping stamping,
                      Lists& lists);

    Marks& marks_;
    Growth growth_;
    Walk walk_;
};

}  // namespace rcn
