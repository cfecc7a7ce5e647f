// SPDX-License-Identifier: GPL-2.0-or-later
// The latest reroutes. Nothing in routing depends on them.
#pragma once

#include <optional>

#include "core/base/memory.h"
#include "core/base/root_cause.h"
#include "core/reroute/fib.h"

namespace rcn {

struct Reroute {
    enum class Trigger { session, interface, next_hop, notice, recovery };

    Trigger trigger = Trigger::recovery;
    RootCause root{};  // of a notice; of a session, the neighbour alone
    NextHop hop{};     // of a next hop; of an interface, that alone
    std::uint64_t id = 0;
    Time time{};
    bool watch_only = false;
    std::uint64_t groups = 0;
    std::uint64_t prefixes = 0;
    // The kernel has deleted their routes with a link, and they wait for BGP.
    std::uint64_t prefixes_dropped = 0;
    std::uint64_t unanswered = 0;
    std::optional<Duration> duration{};  // until the kernel had taken the last group
    bool reported = false;

    // Its report waits for the duration, though not for a group that will never be answered for.
    [[nodiscard]] bool is_pending(Time now) const {
        return unanswered > 0 && now < time + std::chrono::seconds{5};
    }
};

// How long reroutes have taken.
struct Durations {
    static constexpr std::array<Duration::rep, 11> bounds{
        500, 1'000, 2'500, 5'000, 10'000, 25'000, 50'000, 100'000, 250'000, 500'000, 1'000'000};

    void add(Duration took) {
        ++count;
        total += took;
        for (std::size_t index = 0; index < bounds.size(); ++index) {
            within.at(index) += took <= Duration{bounds.at(index)} ? 1 : 0;
        }
    }

    std::array<std::uint64_t, bounds.size()> within{};
    std::uint64_t count = 0;
    Duration total{};
};

class Reroutes {
public:
    static constexpr std::size_t limit = 100;

    [[nodiscard]] std::uint64_t next_id() const { return last_id_ + 1; }
    void add(const Reroute& reroute) {
        latest_.push_back(reroute);
        last_id_ = reroute.id;
        if (latest_.size() > limit) {
            latest_.pop_front();
        }
    }
    Reroute* find(std::uint64_t id) {
        const std::uint64_t age = last_id_ - id;
        return age < latest_.size() ? &latest_[latest_.size() - 1 - age] : nullptr;
    }
    // Oldest first.
    auto& latest() { return latest_; }
    Durations& durations() { return durations_; }

private:
    counted::Deque<Memory::history, Reroute> latest_;
    std::uint64_t last_id_ = 0;
    Durations durations_;
};

}  // namespace rcn
