// SPDX-License-Identifier: GPL-2.0-or-later
// Per prefix in flux, the highest tick heard from each speaker (rule 1).
#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "core/base/prefix_map.h"
#include "core/base/trail.h"

namespace rcn {

class SequenceTable {
public:
    struct Entry {
        Cause cause;
        NeighborId teller = NeighborId::none;
        Time heard;
        Time expires;
        bool by_notice = false;    // and by no UPDATE yet
        std::uint8_t repeats = 0;  // of the speaker's earlier causes, lately
        bool met_a_route = true;   // we had one when it came, or when the one before it did
    };

    enum class Entered { yes, known, full };

    explicit SequenceTable(std::uint64_t seed = 0) : members_({seed}) {}

    // Counts entries over all prefixes. Lowering it removes none.
    void set_limit(std::size_t limit) { limit_ = limit; }
    [[nodiscard]] std::size_t size() const { return size_; }

    void clear();

    // Its times may be moved up to 50 ms earlier, to be shared with those of the last prefix.
    Entered enter(const Prefix& prefix, const Entry& entry);

    // An UPDATE has brought the cause. True if only a notice had.
    bool confirm(const Prefix& prefix, const Cause& cause);

    // Newest first.
    [[nodiscard]] std::span<const Entry> entries(const Prefix& prefix) const;
    // That of the same clock, whatever its tick.
    [[nodiscard]] const Entry* find(const Prefix& prefix, const Cause& like) const;

    [[nodiscard]] std::optional<Time> next_expiry() const;
    std::optional<std::pair<Prefix, Entry>> pop_expired(Time now);

    // In order of prefix, for the `most` prefixes that expire last.
    void for_each(std::size_t most,
                  const std::function<void(const Prefix&, const Entry&)>& visit) const;

private:
    using Index = std::uint32_t;
    using Entries = counted::Vector<Memory::causes, Entry>;

    // The prefixes of one event have the same entries, and share them.
    struct Row {
        Entries entries;
        Index first;
    };
    // By earliest expiry.
    using Rows = counted::MultiMap<Memory::causes, Time, Row>;

    struct Member {
        Rows::iterator row;
        Index previous;
        Index next;
    };
    using Members = PrefixMap<Memory::causes, Member>;

    Entries& begin_change(Index index);
    void finish_change(Index index, const Prefix& prefix);
    void join(Index index, Rows::iterator row);
    void leave(Index index);
    void shrink();

    Members members_;
    Rows rows_;
    std::optional<Rows::iterator> latest_;
    Entries changed_;
    std::size_t size_ = 0;
    std::size_t limit_ = 0;
};

}  // namespace rcn
