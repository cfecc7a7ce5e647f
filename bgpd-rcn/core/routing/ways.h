// SPDX-License-Identifier: GPL-2.0-or-later
// What a prefix's other paths are to its best: ties, which widen the trail that is sent, and
// backups, which would survive some of what could happen to it.
#pragma once

#include "core/routing/part.h"

namespace rcn {

class Ways : Part {
public:
    using Part::Part;

    // Puts on the best path the trails that are sent for it.
    void bundle(DestId dest, PathId best);
    // The path's own has been replaced. Those that are sent stay, until the next bundle().
    void replace_own(PathId path, KeptTrail* trail);

    // Its trail goes into the one that is sent, while it is usable.
    [[nodiscard]] bool is_merged(PathId path, PathId best) const;
    // Losing the best path would be no setback.
    [[nodiscard]] bool has_equal_standby(DestId dest, PathId best) const;
    [[nodiscard]] bool has_backup(DestId dest, PathId best) const;
    // Ahead of the UPDATEs, we can go over to a backup, and it will not lead back to us.
    [[nodiscard]] bool has_way_out(DestId dest, PathId best) const;
    // The best path or a tie still has the stamps that were sent.
    [[nodiscard]] bool stand_behind(DestId dest, PathId best, TrailView sent) const;

private:
    [[nodiscard]] bool is_usable(PathId path) const;
    // Usable, and not all of its ways lead through us.
    [[nodiscard]] bool is_backup(PathId path) const;
    template <typename Predicate>
    bool any_other(DestId dest, PathId best, Predicate is_it) const;
    TrailRef keep_result(const TrailRef& likely);

    // Only to spare allocations.
    counted::Vector<Memory::instances, TrailView> ties_;
    counted::Vector<Memory::instances, TrailView> backups_;
    Trail result_;
};

}  // namespace rcn
