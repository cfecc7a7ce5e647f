// SPDX-License-Identifier: GPL-2.0-or-later
// What a cause does to paths (rule 1) and to what was sent (rule 5), until it expires.
#pragma once

#include "core/routing/marks.h"

namespace rcn {

class Causes : Part {
public:
    Causes(Shared& shared, Journal& journal, Marks& marks)
        : Part(shared), journal_(journal), marks_(marks) {}

    void hear(const Destination& dest, std::span<const RelayedCause> causes, NeighborId teller,
              Time now, Engine::Source source = Engine::Source::update);

    // True if the path's rank has changed; the caller then has it selected again.
    bool check_path(const Destination& dest, PathId path);
    // Returns how many were freed, not counting graceful restart's.
    std::size_t check_paths(const Destination& dest);

    // All that was sent for the prefix bears a stamp of ours that is now too old.
    void overtake_sent(DestId dest);
    void revisit_if_sent_is_obsolete(const Destination& dest);
    // Shortens the wait before the prefix's selection, if the news deserves it.
    void take_fast_path(DestId dest, Engine::News news);

    // These marks of the teller's have lasted until they expired.
    void blame(NeighborId teller, std::size_t marks, Time expired, DestId dest);
    // Call after any change to the sequence table or the configuration.
    void schedule_expiry();
    void expire();

private:
    Journal& journal_;
    Marks& marks_;
    counted::Vector<Memory::instances, PathId> moved_;  // only to spare an allocation
};

}  // namespace rcn
