// SPDX-License-Identifier: GPL-2.0-or-later
// The prefixes whose marks are looked at again, in case they last (rule 7). A few wait on a list.
// When there are more, the caller finds them in a census: a walk of its table, in rounds.
#pragma once

#include <optional>

#include "core/base/memory.h"
#include "core/base/types.h"

namespace rcn {

class Doubts {
public:
    // Far longer than a true mark lasts in a network that keeps up.
    static constexpr Duration patience = std::chrono::seconds{1};
    // A query is lost if a session on its way ends.
    static constexpr Duration retry_after = std::chrono::seconds{5};
    // So that the loss of a whole table adds few queries to a busy network's work.
    static constexpr std::size_t limit = 1024;

    void raise(const Prefix& prefix, Time now) { wait(prefix, now + patience); }
    void asked(const Prefix& prefix, Time now) { wait(prefix, now + retry_after); }

    [[nodiscard]] std::optional<Time> next_due() const;
    std::optional<Prefix> pop_due(Time now);

    // How many prefixes the census may ask about now. That grows while the answers lift marks,
    // of which `cleared` is the running count.
    std::size_t begin_round(std::uint64_t cleared, Time now);
    // The walk has reached the end of the table.
    void end_census();

private:
    void wait(const Prefix& prefix, Time due);

    counted::Map<Memory::queries, Prefix, Time> waiting_;
    counted::Set<Memory::queries, std::pair<Time, Prefix>> queue_;

    std::optional<Time> census_owed_;
    std::optional<Time> next_round_;  // while a census is under way
    std::size_t allowance_ = limit;
    std::uint64_t cleared_ = 0;
};

}  // namespace rcn
