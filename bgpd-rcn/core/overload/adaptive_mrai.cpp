// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/overload/adaptive_mrai.h"

namespace rcn {
namespace {

using std::chrono::milliseconds;

// The intervals that follow the backlog. The longest is the paper's.
constexpr std::array<Duration, 6> steps{milliseconds{0},   milliseconds{125},  milliseconds{250},
                                        milliseconds{500}, milliseconds{1000}, milliseconds{2000}};
// A look at the queues catches only a part of a round's work, so a small factor paces nothing.
constexpr int interval_by_work = 16;
// Twice bgpd's wait before selection, for which a busy neighbour may fall silent.
constexpr Duration calm = milliseconds{100};

template <typename Unit>
std::uint64_t count_of(Duration duration) {
    return static_cast<std::uint64_t>(std::chrono::round<Unit>(duration).count());
}

}  // namespace

void AdaptiveMrai::configure(const Settings& settings) {
    const auto& dynamic = settings.dynamic;
    if (!dynamic || !settings_.dynamic || dynamic->scales != settings_.dynamic->scales) {
        level_ = 0;
        backlog_ = {};
    }
    settings_ = settings;
}

bool AdaptiveMrai::observe(const Backlog& backlog, Time now) {
    const auto& dynamic = settings_.dynamic;
    if (!dynamic) {
        return false;
    }
    backlog_ = backlog;
    if (dynamic->scales) {
        return follow_backlog(now) && !settings_.by_degree;
    }
    follow_thresholds(*dynamic, now);
    return false;
}

void AdaptiveMrai::follow_thresholds(const Dynamic& dynamic, Time now) {
    if (backlog_.work > dynamic.up_above && level_ + 1 < dynamic.levels.size()) {
        move_to(level_ + 1, now);
    } else if (level_ > 0 && now >= held_until_ &&
               (backlog_.work < dynamic.down_below || backlog_.length == 0)) {
        move_to(level_ - 1, now);
    }
}

bool AdaptiveMrai::follow_backlog(Time now) {
    const auto is_earned = [&](Duration step) { return step <= interval_by_work * backlog_.work; };
    const auto wanted = static_cast<std::size_t>(std::ranges::count_if(steps, is_earned)) - 1;
    if (backlog_.length > 0) {
        busy_at_ = now;
    }
    if (level_ > 0 && now >= busy_at_ + calm) {
        move_to(0, now);
        return true;
    }
    if (wanted > level_) {
        move_to(wanted, now);
    } else if (wanted < level_ && now >= held_until_) {
        move_to(level_ - 1, now);
    }
    return false;
}

// Routes are sent when the queues have emptied, so a level that ended then would pace nothing.
void AdaptiveMrai::move_to(std::size_t level, Time now) {
    level_ = level;
    held_until_ = now + interval();
    ++level_changes_;
}

Duration AdaptiveMrai::interval() const {
    const auto& [dynamic, by_degree] = settings_;
    const Duration by_load =
        dynamic && !dynamic->scales ? dynamic->levels.at(level_) : steps.at(level_);
    if (!by_degree) {
        return by_load;
    }
    const std::size_t degree = by_degree->links.value_or(degree_);
    const Duration lowest = degree <= by_degree->threshold ? by_degree->low : by_degree->high;
    return level_ == 0 ? lowest : std::max(lowest, by_load);
}

Duration AdaptiveMrai::jittered_interval() {
    const Duration::rep whole = interval().count();
    return Duration{std::uniform_int_distribution(whole - whole / 4, whole)(random_)};
}

rcn_mrai_state AdaptiveMrai::state() const {
    const std::uint64_t work = count_of<std::chrono::nanoseconds>(backlog_.work);
    return {.interval = count_of<milliseconds>(interval()),
            .level = std::min<std::uint64_t>(level_, 2),
            .level_changes = level_changes_,
            .subgroups_waiting = 0,  // only the caller knows
            .degree = degree_,
            .queue_length = backlog_.length,
            .service_time = work / std::max<std::uint64_t>(backlog_.length, 1),
            .unfinished_work = count_of<milliseconds>(backlog_.work)};
}

}  // namespace rcn
