// SPDX-License-Identifier: GPL-2.0-or-later
// Asks upstream about marks that last, until the speaker that they name hears of it (rule 7).
#pragma once

#include "core/routing/causes.h"
#include "core/routing/walk.h"

namespace rcn {

class Queries : Part {
public:
    Queries(Shared& shared, Marks& marks, Causes& causes)
        : Part(shared), marks_(marks), causes_(causes), census_(shared) {}

    void received(NeighborId asker, const wire::Attribute& query);
    void review_doubts();
    void take_census();

private:
    [[nodiscard]] bool can_ask_about(PathId path) const;
    void send(PathId about, wire::Attribute query);
    [[nodiscard]] std::vector<RelayedCause> worth_hearing(std::vector<RelayedCause> causes) const;
    void answer(DestId dest, PathId best, NeighborId asker);
    // True if there was anything to ask.
    bool ask_about_marks(DestId dest);

    Marks& marks_;
    Causes& causes_;
    Walk census_;
    std::size_t allowance_ = 0;
};

}  // namespace rcn
