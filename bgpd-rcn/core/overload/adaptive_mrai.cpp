// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/overload/adaptive_mrai.h"

namespace rcn {
namespace {

template <typename Unit>
std::uint64_t count_of(Duration duration) {
    return static_cast<std::uint64_t>(std::chrono::round<Unit>(duration).count());
}

}  // namespace

void AdaptiveMrai::configure(const Settings& settings) {
    settings_ = settings;
    if (!settings.dynamic) {
        level_ = 0;
        backlog_ = {};
    }
}

void AdaptiveMrai::observe(const Backlog& backlog, Time now) {
    const auto& dynamic = settings_.dynamic;
    if (!dynamic) {
        return;
    }
    backlog_ = backlog;
    if (backlog.work > dynamic->up_above && level_ + 1 < dynamic->levels.size()) {
        move_to(level_ + 1, now);
    } else if (level_ > 0 && now >= held_until_ &&
               (backlog.work < dynamic->down_below || backlog.length == 0)) {
        move_to(level_ - 1, now);
    }
}

// Routes are sent when the queues have emptied, so a level that ended then would pace nothing.
void AdaptiveMrai::move_to(std::size_t level, Time now) {
    level_ = level;
    held_until_ = now + interval();
    ++level_changes_;
}

Duration AdaptiveMrai::interval() const {
    const auto& [dynamic, by_degree] = settings_;
    const Duration by_load = dynamic ? dynamic->levels.at(level_) : Duration::zero();
    if (!by_degree) {
        return by_load;
    }
    const Duration lowest = degree_ <= by_degree->threshold ? by_degree->low : by_degree->high;
    return level_ == 0 ? lowest : std::max(lowest, by_load);
}

Duration AdaptiveMrai::jittered_interval() {
    const Duration::rep whole = interval().count();
    return Duration{std::uniform_int_distribution(whole - whole / 4, whole)(random_)};
}

rcn_mrai_state AdaptiveMrai::state() const {
    using std::chrono::milliseconds;
    const std::uint64_t work = count_of<std::chrono::nanoseconds>(backlog_.work);
    return {.interval = count_of<milliseconds>(interval()),
            .level = level_,
            .level_changes = level_changes_,
            .subgroups_waiting = 0,  // only the caller knows
            .degree = degree_,
            .queue_length = backlog_.length,
            .service_time = work / std::max<std::uint64_t>(backlog_.length, 1),
            .unfinished_work = count_of<milliseconds>(backlog_.work)};
}

}  // namespace rcn
