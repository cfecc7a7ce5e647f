// SPDX-License-Identifier: GPL-2.0-or-later
// When we name ourselves as a cause (rule 3).
#pragma once

#include "core/routing/causes.h"

namespace rcn {

class Naming : Part {
public:
    Naming(Shared& shared, Journal& journal, const Ways& ways, Refreshing& refreshing,
           Causes& causes)
        : Part(shared), journal_(journal), ways_(ways), refreshing_(refreshing), causes_(causes) {}

    void lost(const Destination& dest, PathId best);
    // The best path is about to get worse attributes, with this AS path and trail.
    void worsened(const Destination& dest, PathId best, AsPathView as_path, TrailView trail);

private:
    // False if it is none, or if it does not concern RCN.
    bool note_setback(DestId dest, PathId best);
    [[nodiscard]] bool is_by_choice(const Destination& dest, PathId best) const;
    [[nodiscard]] bool is_explained(const Destination& dest, PathId best) const;
    void name_ourselves(const Destination& dest, PathId best);

    Journal& journal_;
    const Ways& ways_;
    Refreshing& refreshing_;
    Causes& causes_;
};

}  // namespace rcn
