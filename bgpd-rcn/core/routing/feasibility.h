// SPDX-License-Identifier: GPL-2.0-or-later
// Tells the assertions what neighbours say, and marks the paths that they find infeasible.
#pragma once

#include "core/routing/marks.h"

namespace rcn {

class Feasibility : Part {
public:
    Feasibility(Shared& shared, Journal& journal, Marks& marks)
        : Part(shared), journal_(journal), marks_(marks) {}

    void configure();
    // Before the table applies the update. `replaced` is the neighbour's path, if it has one.
    void route_received(const Destination& dest, NeighborId neighbor, PathId replaced,
                        std::optional<AsPathView> as_path, TrailView trail);
    // Once before each selection, however many updates have come.
    void mark_paths(const Destination& dest);

    // After a change to any session. Many sessions lost together then cost one review.
    void sessions_changed();
    void review();
    void expire();
    // Frees every infeasible path, as soon as other work allows.
    void forget();

    std::vector<NeighborId> conflicts_of(DestId dest, PathId path);
    [[nodiscard]] const Assertions& assertions() const { return assertions_; }
    [[nodiscard]] rcn_assertion_state state() const;
    void clear_counters() { assertions_.clear_counters(); }

private:
    struct Received {
        counted::Vector<Memory::instances, PathId> paths;
        counted::Vector<Memory::instances, Assertions::Route> routes;
    };

    [[nodiscard]] std::optional<Assertions::Route> route_of(PathId path) const;
    // Lasts until the next call.
    const Received& received_paths(DestId dest);
    Assertions& with_sessions_current();
    [[nodiscard]] bool is_forgetting() const {
        return asked_to_forget_ || !rcn_uses_assertions(&config_);
    }
    void free_paths(DestId dest);
    void schedule_expiry();

    Journal& journal_;
    Marks& marks_;
    Assertions assertions_;
    Received received_;
    bool sessions_known_ = false;
    bool asked_to_forget_ = false;
};

}  // namespace rcn
