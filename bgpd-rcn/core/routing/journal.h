// SPDX-License-Identifier: GPL-2.0-or-later
// Tells the history what becomes of paths. No decision depends on it.
#pragma once

#include "core/routing/part.h"

namespace rcn {

class Journal : Part {
public:
    using Part::Part;

    void step(DestId dest, PathId path, History::What what);
    // Each before the mark is put on the path.
    void obsolete(const Destination& dest, PathId path);
    void infeasible(const Destination& dest, PathId path, NeighborId conflicts_with);
    // We have named ourselves because of this path.
    void setback(const Destination& dest, PathId path);
    void selection(DestId dest, PathId old_best, PathId best);

private:
    [[nodiscard]] History::What fate_of(PathId old_best) const;
};

}  // namespace rcn
