// SPDX-License-Identifier: GPL-2.0-or-later
// Reads a prefix's ways from its paths: those that it is forwarded by, and its backup.
#pragma once

#include "core/routing/part.h"

namespace rcn {

class Describing : Part {
public:
    explicit Describing(Shared& shared) : Part(shared) {}

    // False if some next hop is that of no path.
    bool describe(DestId dest, std::span<const Weighted> next_hops);
    // For the next hops that the class uses.
    bool describe_as_in(DestId dest, const Class& old);
    // Of the last prefix that was described.
    [[nodiscard]] WaysView ways() const { return ways_; }

private:
    [[nodiscard]] bool can_be_backup(PathId path, const Source& source) const;
    [[nodiscard]] bool goes_bare(DestId dest) const;
    [[nodiscard]] Way way_of(PathId path, const Source& source, const Weighted& next_hop) const;

    // Kept to spare allocations.
    counted::Vector<Memory::instances, Way> ways_;
    counted::Vector<Memory::instances, Weighted> next_hops_;
};

}  // namespace rcn
