// SPDX-License-Identifier: GPL-2.0-or-later
// What a cause does to paths (rules 1 and 2), until it expires.
#pragma once

#include "core/routing/refreshing.h"
#include "core/routing/ways.h"

namespace rcn {

class Causes : Part {
public:
    Causes(Shared& shared, Journal& journal, Marks& marks, Ways& ways, Refreshing& refreshing)
        : Part(shared), journal_(journal), marks_(marks), ways_(ways), refreshing_(refreshing) {}

    // Causes that come with a route are about to have the teller's path replaced.
    enum class Came { with_route, with_query, with_notice };

    void hear(const Destination& dest, std::span<const RelayedCause> causes, NeighborId teller,
              Time now, Came came);

    // True if the path's rank has changed; the caller then has it selected again.
    // No doubt is raised about the path of the neighbour that is `replacing` it.
    bool check_path(const Destination& dest, PathId path, NeighborId replacing = NeighborId::none);
    // Returns how many were freed, not counting graceful restart's.
    std::size_t check_paths(const Destination& dest, NeighborId replacing = NeighborId::none);
    // The mark may last, and is then to be queried (rule 7).
    void doubt(const Prefix& prefix);

    // Before a selection: obsolete paths that were the best, or that a notice says must go.
    void sink_paths(DestId dest);
    // An UPDATE with causes, from that neighbour, is part of a failure's repair.
    [[nodiscard]] bool is_in_trouble(DestId dest, NeighborId teller) const;
    // Shortens the wait before the prefix's selection, if the news deserves it.
    void take_fast_path(DestId dest, Engine::News news);

    // These marks of the teller's have lasted until they expired.
    void blame(NeighborId teller, std::size_t marks, Time expired, DestId dest);
    // Call after any change to the sequence table or the configuration.
    void schedule_expiry();
    void expire();

private:
    [[nodiscard]] bool must_leave(const Destination& dest, PathId best) const;

    Journal& journal_;
    Marks& marks_;
    Ways& ways_;
    Refreshing& refreshing_;
    counted::Vector<Memory::instances, PathId> moved_;  // only to spare an allocation
};

}  // namespace rcn
