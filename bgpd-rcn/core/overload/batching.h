// SPDX-License-Identifier: GPL-2.0-or-later
// Which messages go into the queue by destination, which must wait for it, and when it drains.
#pragma once

#include "core/base/counters.h"
#include "core/overload/batch_queue.h"
#include "core/overload/workload.h"

namespace rcn {

// A neighbour's `maximum-prefix` in one family.
struct PrefixLimit {
    std::size_t held = 0;
    std::size_t warn_above = 0;
    std::size_t most = 0;
};

struct Sender {
    NeighborId id = NeighborId::none;
    bool keepalive_ends_table = false;  // as under `update-delay`
    bool every_update_counts = false;   // as under dampening
    std::array<std::optional<PrefixLimit>, 2> limits{};
};

class Batching {
public:
    struct Settings {
        bool enabled = false;
        std::size_t limit = 0;
        Duration max_wait{};
    };

    enum class Admission { batch, direct, defer };

    explicit Batching(std::uint64_t seed) : queue_(seed) {}

    void configure(const Settings& settings) { settings_ = settings; }

    // Asked before each message, and again after each turn for one that was deferred.
    Admission admit(ByteView message, const Sender& sender);
    // False for the rest of the message that fills the queue, which the caller applies itself.
    bool add(const Prefix& prefix, BatchQueue::Update update);
    // For a session that is about to end with its routes kept: these would never come again.
    std::vector<BatchQueue::Destination> take(NeighborId neighbor, Time now) {
        return queue_.take(neighbor, now);
    }
    void drop(NeighborId neighbor);

    // Turns alternate with parsing. One is over at the first `next` that gives nothing.
    void begin_turn(Time now);
    std::optional<BatchQueue::Destination> next(Time now);
    // No turn may end here: a selection would split prefixes that share an UPDATE, for good.
    [[nodiscard]] bool is_amid_message() const { return amid_message_; }
    // After a turn: no route is passed on while newer ones wait here, up to the age limit.
    // Gives the least time from now to the selection, which `was_pending` before the turn.
    Duration selection_delay(bool was_pending, Time now);

    [[nodiscard]] Backlog backlog() const { return service_.backlog(queue_.depth()); }
    [[nodiscard]] rcn_batching_state state() const;
    void clear_counters();

private:
    [[nodiscard]] bool is_pressed(Time now) const;
    bool is_full();

    Settings settings_;
    BatchQueue queue_;
    ServiceTime service_;
    bool full_ = false;
    bool input_came_ = false;
    bool amid_message_ = false;
    bool turn_did_work_ = false;
    std::uint64_t messages_ = 0;
    Time selection_pending_since_{};
    NeighborId awaited_ = NeighborId::none;  // has a message that must follow its routes
    std::size_t allowance_ = 0;
    std::size_t in_service_ = 0;
    rcn_batching_state state_{};
};

}  // namespace rcn
