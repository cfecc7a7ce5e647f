// SPDX-License-Identifier: GPL-2.0-or-later
// Fast reroute's background work: moves prefixes to the groups where they belong, by installing
// their routes again, and deletes the groups that are empty.
#pragma once

#include "core/reroute/lag.h"
#include "core/routing/walk.h"

namespace rcn {

class Regrouping : Part {
public:
    explicit Regrouping(Shared& shared) : Part(shared), walk_(shared) {}

    // Some prefix may be in the wrong group. That can wait until the table is calm.
    void stirred();
    // Some prefix may be forwarded wrongly, or not at all.
    void hurry();
    // The configuration or the terms have changed.
    void redo_all();
    void limit_changed();
    // For a while no new group is made, and then their prefixes try again.
    void group_refused();
    [[nodiscard]] bool is_backing_off() const { return retry_refused_at_.has_value(); }
    // A route has gained a next hop, whose own kernel may not have it yet.
    void wait_for_neighbor() { lag_.add_route(shared_.classes.prefixes_waiting(), host_.lately()); }
    // Takes none too.
    void group_ended(GroupId group);
    // Once the notices have left.
    void flush_soon(GroupId group);
    // Those that are due by then.
    void end_groups(Time now);
    // zebra has lost them all.
    void forget_groups();

    [[nodiscard]] std::uint64_t rounds_due() const;
    void take_turn();

private:
    struct Dated {
        Time due;
        GroupId group;
    };

    [[nodiscard]] bool is_time_to_plan(Time now);
    void plan(Time now);
    void scan();
    [[nodiscard]] bool is_due(const Class& each) const;
    [[nodiscard]] bool has_room() const;
    void schedule(Time now);

    Walk walk_;
    counted::Deque<Memory::classes, Dated> to_delete_;
    counted::Deque<Memory::classes, Dated> to_flush_;

    std::optional<Time> owed_since_;
    Time next_look_{};
    std::size_t stirs_ = 0;  // since the last look
    bool is_urgent_ = false;
    Lag lag_;

    std::optional<Classes::Index> scan_at_;
    std::size_t moves_left_ = 0;
    bool retries_crowded_ = false;
    bool retries_refused_ = false;

    std::optional<Time> retry_crowded_at_;
    std::optional<Time> retry_refused_at_;
    Time last_refusal_ = Time::min();
    Duration back_off_{};
};

}  // namespace rcn
