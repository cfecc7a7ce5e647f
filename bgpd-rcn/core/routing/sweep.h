// SPDX-License-Identifier: GPL-2.0-or-later
// Walks the table for what holds for all prefixes at once, as a notice does.
#pragma once

#include "core/routing/causes.h"
#include "core/routing/scouting.h"
#include "core/routing/walk.h"

namespace rcn {

class Sweep : Part {
public:
    using Chores = Notifier::Chores;

    Sweep(Shared& shared, const Marks& marks, Refreshing& refreshing, Causes& causes,
          Scouting& scouting)
        : Part(shared),
          marks_(marks),
          refreshing_(refreshing),
          causes_(causes),
          scouting_(scouting),
          walk_(shared) {}

    // What is asked during a walk is done at once from there on, and in full by another walk.
    void ask(Chores chores);
    void take_turn();

    // Some prefixes may not have had their paths checked yet.
    [[nodiscard]] bool is_checking_paths() const {
        return walk_.is_under_way() && (doing_.check_paths || owed_.check_paths);
    }
    // True if a walk will announce the new best path, once all other prefixes have moved too.
    bool announces_later(DestId dest, PathId old_best, PathId best);

    [[nodiscard]] std::uint64_t finished() const { return finished_; }
    void clear_counters() { finished_ = 0; }

private:
    void begin();
    void visit(DestId dest);
    void blame_lapsed_notices(DestId dest);
    void announce_untold(DestId dest);
    [[nodiscard]] std::size_t work_made() const { return table_.selections_waiting() + told_; }

    const Marks& marks_;
    Refreshing& refreshing_;
    Causes& causes_;
    Scouting& scouting_;
    Walk walk_;
    Chores doing_;
    Chores owed_;
    bool is_telling_ = false;
    bool owes_telling_ = false;
    std::size_t told_ = 0;
    std::uint64_t finished_ = 0;
};

}  // namespace rcn
