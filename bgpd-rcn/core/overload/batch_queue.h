// SPDX-License-Identifier: GPL-2.0-or-later
// Received updates, by destination, in order of first arrival. After Sahoo, Kant and Mohapatra,
// "BGP convergence delay under large-scale failures: characterization and solutions".
#pragma once

#include <memory>
#include <optional>

#include "core/base/prefix_map.h"
#include "core/wire/wire.h"

namespace rcn {

class BatchQueue {
public:
    struct Update {
        NeighborId neighbor = NeighborId::none;
        std::uint32_t path_id = 0;
        Time arrived{};
        std::shared_ptr<void> route{};  // the caller's attributes; none in a withdrawal
        std::shared_ptr<const wire::Attribute> rcn{};
        std::uint64_t message = 0;  // counts the messages
    };

    using Updates = counted::Vector<Memory::batching, Update>;

    struct Destination {
        Prefix prefix;
        Updates updates;
    };

    enum class Added { queued, superseded, refused };

    explicit BatchQueue(std::uint64_t seed) : rows_(0, PrefixHash{seed}) {}

    // At `limit` updates, takes only one that replaces another.
    Added add(const Prefix& prefix, Update update, std::size_t limit);
    // The wait is taken off the life of its causes.
    std::optional<Destination> pop(Time now);
    // Takes the neighbour's updates out of turn, oldest first.
    std::vector<Destination> take(NeighborId neighbor, Time now);
    // Returns how many of the neighbour's updates there were.
    std::size_t drop(NeighborId neighbor);

    [[nodiscard]] std::size_t depth() const { return depth_; }
    [[nodiscard]] std::size_t waiting(NeighborId neighbor) const;
    [[nodiscard]] Duration longest_wait(Time now) const;
    // The message that first brought the next destination, or 0.
    [[nodiscard]] std::uint64_t next_message() const;

private:
    struct Row {
        Time since;
        std::uint64_t message;
        Updates updates;
    };

    using Rows = counted::HashMap<Memory::batching, Prefix, Row, PrefixHash>;

    Rows rows_;
    counted::Deque<Memory::batching, Rows::value_type*> order_;
    counted::HashMap<Memory::batching, NeighborId, std::size_t> waiting_;
    std::size_t depth_ = 0;
};

}  // namespace rcn
