// SPDX-License-Identifier: GPL-2.0-or-later
// An MRAI that follows the router's load, its number of neighbours, or both. After Sahoo, Kant and
// Mohapatra, "BGP convergence delay under large-scale failures: characterization and solutions".
#pragma once

#include <random>

#include "core/base/counters.h"
#include "core/overload/workload.h"

namespace rcn {

class AdaptiveMrai {
public:
    struct Dynamic {
        std::array<Duration, 3> levels{};
        Duration down_below{};
        Duration up_above{};
        bool scales = false;  // to the backlog, in the place of all the above

        bool operator==(const Dynamic&) const = default;
    };

    struct ByDegree {
        std::size_t threshold = 0;
        Duration low{};
        Duration high{};
        std::optional<std::size_t> links{};  // of the whole AS, in the place of our own sessions
    };

    struct Settings {
        std::optional<Dynamic> dynamic{};
        std::optional<ByDegree> by_degree{};
    };

    // Between calls of observe(), while input comes or it is not at rest.
    static constexpr Duration observation_interval = std::chrono::milliseconds{20};

    // Which sessions it paces: an operator's own interval comes first.
    static bool paces(bool is_external, Duration fixed_mrai) {
        return is_external && fixed_mrai == Duration{};
    }

    explicit AdaptiveMrai(std::uint64_t seed) : random_(seed) {}

    void configure(const Settings& settings);
    void set_degree(std::size_t ebgp_sessions) { degree_ = ebgp_sessions; }
    // True if the router has caught up, and what waits for a running interval is to go now.
    bool observe(const Backlog& backlog, Time now);
    // No further observation can change anything until more input comes.
    [[nodiscard]] bool is_at_rest() const { return level_ == 0 && backlog_.length == 0; }

    [[nodiscard]] Duration interval() const;
    // Up to a quarter shorter (RFC 4271, section 10).
    Duration jittered_interval();

    [[nodiscard]] rcn_mrai_state state() const;
    void clear_counters() { level_changes_ = 0; }

private:
    void follow_thresholds(const Dynamic& dynamic, Time now);
    bool follow_backlog(Time now);
    void move_to(std::size_t level, Time now);

    Settings settings_;
    std::mt19937_64 random_;
    std::size_t degree_ = 0;
    std::size_t level_ = 0;
    Time held_until_ = Time::min();
    Time busy_at_ = Time::min();
    Backlog backlog_;
    std::uint64_t level_changes_ = 0;
};

}  // namespace rcn
