// SPDX-License-Identifier: GPL-2.0-or-later
// Around best path selection: what brings it forward, and when we name ourselves (rule 3).
#pragma once

#include "core/routing/feasibility.h"
#include "core/routing/notices.h"

namespace rcn {

class Selecting : Part {
public:
    Selecting(Shared& shared, Journal& journal, Marks& marks, Causes& causes, Sweep& sweep,
              Notices& notices, Feasibility& feasibility)
        : Part(shared),
          journal_(journal),
          marks_(marks),
          causes_(causes),
          sweep_(sweep),
          notices_(notices),
          feasibility_(feasibility) {}

    // The table has queued a selection because of this path, in the course of an UPDATE from the
    // path's neighbour or otherwise.
    void queued(DestId dest, PathId path, bool by_update);
    void starting(DestId dest);
    // The old best path still has Flag::best. True if the table is not to announce the new one.
    bool done(DestId dest, PathId old_best, PathId best);

    // The best path is lost, or is about to get worse.
    void setback(const Destination& dest, PathId best);

private:
    [[nodiscard]] bool has_equal_standby(DestId dest, PathId best) const;
    bool take_flag(PathId path, Flag flag);

    Journal& journal_;
    Marks& marks_;
    Causes& causes_;
    Sweep& sweep_;
    Notices& notices_;
    Feasibility& feasibility_;
};

}  // namespace rcn
