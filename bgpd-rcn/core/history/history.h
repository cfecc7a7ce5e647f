// SPDX-License-Identifier: GPL-2.0-or-later
// What has happened lately: one event for each root cause, and the steps that prefixes took.
// Nothing in routing depends on it.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "core/base/as_path.h"
#include "core/base/memory.h"
#include "core/base/root_cause.h"

namespace rcn {

// As much of a path as a step keeps.
struct PathSketch {
    PathSketch() = default;
    PathSketch(NeighborId source, AsPathView as_path, bool has_more);

    [[nodiscard]] AsPathView as_path() const { return AsPathView{hops}.first(length); }

    NeighborId neighbor = NeighborId::none;
    std::array<std::uint32_t, 9> hops{};
    std::uint8_t length = 0;
    bool shortened = false;
};

class History {
public:
    struct Limits {
        std::size_t events = 0;
        std::size_t steps = 0;
    };

    struct Event {
        std::uint64_t id = 0;
        RootCause root;
        Time first_seen;
        Time last_seen;
        std::uint64_t prefixes = 0;
        std::uint64_t paths_skipped = 0;
        std::uint64_t paths_avoidable = 0;  // would have been skipped, but for watch-only
        Prefix first_prefix{};
        Prefix last_prefix{};
        bool reported = false;
        bool changed = true;  // since it was reported
    };

    enum class What : std::uint8_t {
        cause,
        obsolete,
        infeasible,
        restored,
        // What became of the best path.
        withdrawn,
        lost,
        changed,
        displaced,
        // And what came after it.
        chosen,
        unreachable,
        kept,  // though it is obsolete
        // Entered when the prefix leaves its group, with the time of the reroute.
        rerouted
    };

    struct Step {
        Prefix prefix;
        What what;
        bool watch_only;
        Time time;
        RootCause root;  // of `cause` and `obsolete`; of `infeasible`, the neighbour alone
        PathSketch path;
    };

    struct Counts {
        std::uint64_t events = 0;
        std::uint64_t events_missed = 0;  // pushed out with news still to report
        std::uint64_t steps_dropped = 0;
    };

    void configure(Limits limits);
    void clear(Time now);

    // A notice, whose prefixes only its marks will show.
    void announced(const RootCause& root, Time now);
    void caused(const Prefix& prefix, const RootCause& root, Time now);
    // `skipped` is false for a path that is going anyway.
    void condemned(const Prefix& prefix, const RootCause& root, const PathSketch& path,
                   bool skipped, bool watch_only, Time now);
    // Any other step. Ask first: when a whole table moves, most are left out.
    bool takes_step(Time now);
    void add(const Step& step);
    // A table that is being loaded would push out every failure's story. Ask at each selection.
    bool skips_selection(bool is_first_route, std::size_t backlog, Time now);
    // Whether it would take a step.
    [[nodiscard]] bool has_room(Time now) const { return quota_ > 0 || now >= quota_ends_; }

    // Oldest first.
    [[nodiscard]] const auto& events() const { return events_; }
    [[nodiscard]] std::vector<Step> steps_of(const Prefix& prefix, std::size_t most) const;
    // The length of the longest prefix with a step that covers this one, or -1.
    [[nodiscard]] int longest_covering(const Prefix& prefix) const;
    [[nodiscard]] bool was_cleared_since(Time time) const { return time <= cleared_at_; }
    // Steps up to this time may be missing.
    [[nodiscard]] std::optional<Time> forgotten_until() const { return forgotten_until_; }
    // The events that have changed since the last call, as they were before it.
    std::vector<Event> take_news();
    // How many were pushed out since the last call, and so are missing from the news.
    std::uint64_t take_missed() { return std::exchange(missed_, 0); }
    Counts& counts() { return counts_; }

private:
    // Notices about links and routers have ticks of their own.
    using Key = std::tuple<Speaker, Tick, RootCause::Kind, Speaker>;

    static Key key_of(const RootCause& root);
    Event* touch(const RootCause& root, Time now);
    void trim();
    void drop_step(Time time);

    Limits limits_;
    counted::Deque<Memory::history, Event> events_;
    counted::Map<Memory::history, Key, Event*> by_key_;
    Event* touched_ = nullptr;  // spares a table's prefixes the search
    std::uint64_t last_id_ = 0;
    counted::Deque<Memory::history, Step> steps_;
    Time cleared_at_ = Time::min();
    Time quota_ends_ = Time::min();
    std::size_t quota_ = 0;
    bool is_loading_ = false;  // from a long backlog until its end
    std::optional<Time> forgotten_until_;
    std::uint64_t missed_ = 0;
    Counts counts_;
};

}  // namespace rcn
