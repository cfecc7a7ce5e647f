// SPDX-License-Identifier: GPL-2.0-or-later
// Per prefix in flux, the highest tick heard from each speaker (rule 1).
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "core/trail.h"

namespace rcn {

class SequenceTable {
public:
    struct Entry {
        Cause cause;
        NeighborId teller = NeighborId::none;
        Time heard;
        Time expires;
        bool by_notice = false;  // and by no UPDATE yet
    };

    enum class Entered { yes, known, full };

    // Counts entries over all prefixes. Lowering it removes none.
    void set_limit(std::size_t limit) { limit_ = limit; }
    [[nodiscard]] std::size_t size() const { return size_; }

    Entered enter(const Prefix& prefix, const Entry& entry);

    // An UPDATE has brought the cause. True if only a notice had.
    bool confirm(const Prefix& prefix, const Cause& cause);

    // Newest first.
    [[nodiscard]] std::span<const Entry> entries(const Prefix& prefix) const;
    [[nodiscard]] const Entry* find(const Prefix& prefix, const Speaker& speaker) const;
    // An entry that makes the trail obsolete, if there is one.
    [[nodiscard]] const Entry* condemning(const Prefix& prefix, TrailView trail) const;

    [[nodiscard]] std::optional<Time> next_expiry() const;
    std::optional<std::pair<Prefix, Entry>> pop_expired(Time now);

    template <typename Visit>
    void for_each(Visit visit) const {
        for (const auto& [prefix, row] : rows_) {
            for (const Entry& entry : row.entries) {
                visit(prefix, entry);
            }
        }
    }

private:
    // One item a row, under the row's earliest expiry.
    using Schedule = std::multimap<Time, const Prefix*>;

    struct Row {
        std::vector<Entry> entries;
        Schedule::iterator due;
    };

    void schedule(const Prefix& key, Row& row);

    std::map<Prefix, Row> rows_;
    Schedule schedule_;
    std::size_t size_ = 0;
    std::size_t limit_ = 0;
};

}  // namespace rcn
