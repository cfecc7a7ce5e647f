// SPDX-License-Identifier: GPL-2.0-or-later
// Around best path selection: what brings it forward, and what is done before and after.
#pragma once

#include "core/routing/classifying.h"
#include "core/routing/feasibility.h"
#include "core/routing/naming.h"
#include "core/routing/notices.h"

namespace rcn {

class Selecting : Part {
public:
    Selecting(Shared& shared, Journal& journal, Marks& marks, Ways& ways, Refreshing& refreshing,
              Causes& causes, Scouting& scouting, Sweep& sweep, Naming& naming, Notices& notices,
              Feasibility& feasibility, Classifying& classifying)
        : Part(shared),
          journal_(journal),
          marks_(marks),
          ways_(ways),
          refreshing_(refreshing),
          causes_(causes),
          scouting_(scouting),
          sweep_(sweep),
          naming_(naming),
          notices_(notices),
          feasibility_(feasibility),
          classifying_(classifying) {}

    // The table has queued a selection because of this path, in the course of an UPDATE from the
    // path's neighbour or otherwise.
    void queued(DestId dest, PathId path, bool by_update);
    void starting(DestId dest);
    // The old best path still has Flag::best. True if the table is not to announce the new one.
    bool done(DestId dest, PathId old_best, PathId best);

private:
    // Some neighbour is about to select, and will then send a route.
    [[nodiscard]] bool expects_replacement(DestId dest, PathId gone, bool by_update) const;
    void linger(DestId dest);
    void hurry_to_the_kernel();
    // True if the best path stays, and yet neighbours need its trail at once.
    bool bundle(DestId dest, PathId old_best, PathId best);
    bool take_flag(PathId path, Flag flag);

    Journal& journal_;
    Marks& marks_;
    Ways& ways_;
    Refreshing& refreshing_;
    Causes& causes_;
    Scouting& scouting_;
    Sweep& sweep_;
    Naming& naming_;
    Notices& notices_;
    Feasibility& feasibility_;
    Classifying& classifying_;
};

}  // namespace rcn
