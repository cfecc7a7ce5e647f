// SPDX-License-Identifier: GPL-2.0-or-later
// What a mark does to a path's rank (rule 2), unless we only watch.
#pragma once

#include "core/routing/journal.h"

namespace rcn {

// A `reason` is Flag::obsolete or Flag::infeasible.
class Marks : Part {
public:
    // How a mark ends: the path goes, the reason goes, or time runs out.
    enum class Outcome { confirmed, cleared, expired };

    struct Counts {
        std::uint64_t standing = 0;
        std::uint64_t made = 0;
        std::uint64_t confirmed = 0;
        std::uint64_t cleared = 0;
        std::uint64_t expired = 0;
    };

    Marks(Shared& shared, Journal& journal) : Part(shared), journal_(journal) {}

    // Each is true if the path's rank has changed, or whether it may be announced; the caller then
    // has it selected again.
    bool put(PathId path, Flag reason);
    // Makes a marked path the last resort, even if it is the best.
    bool sink(PathId path);
    bool lift(DestId dest, PathId path, Flag reason, Outcome outcome);
    void reselect(DestId dest, PathId moved);
    void reselect(DestId dest, std::span<const PathId> moved);

    // The path is leaving the table.
    void confirm_all(DestId dest, PathId path);
    // No later update would lift the marks of a withdrawn path that dampening keeps.
    void confirm_dampened(DestId dest);

    [[nodiscard]] bool acts_on(PathId path) const;
    // The best path is not to be newly announced: it is marked, and no tie makes up for that.
    [[nodiscard]] bool withholds(DestId dest, PathId best) const;
    [[nodiscard]] bool has_any(PathId path) const {
        return table_.has(path, Flag::obsolete) || table_.has(path, Flag::infeasible);
    }
    [[nodiscard]] bool any_stand(Flag reason) const { return counts(reason).standing > 0; }
    [[nodiscard]] bool any_stand() const {
        return any_stand(Flag::obsolete) || any_stand(Flag::infeasible);
    }
    [[nodiscard]] const Counts& counts(Flag reason) const {
        return reason == Flag::obsolete ? obsolete_ : infeasible_;
    }
    void clear_counters();

private:
    Counts& tally(Flag reason) { return reason == Flag::obsolete ? obsolete_ : infeasible_; }
    bool update_rank(PathId path);
    void revisit_if_best(PathId path);

    Journal& journal_;
    Counts obsolete_;
    Counts infeasible_;
};

}  // namespace rcn
