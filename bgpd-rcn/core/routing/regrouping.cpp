// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/regrouping.h"

namespace rcn {
namespace {

using namespace std::chrono_literals;

constexpr Duration look_interval = 200ms;
// A table on the Internet is never quieter than this, between two looks.
constexpr std::size_t calm_stirs = 64;
constexpr Duration longest_wait = 30s;
// More of that neighbour's table may be on its way.
constexpr Duration lag_margin = 1s;
// Routes that name it may still be on their way through zebra.
constexpr Duration empty_group_life = 1s;
constexpr Duration sink_life = 50ms;
constexpr Duration crowded_retry = 10s;
constexpr Duration least_back_off = 1s;
constexpr Duration most_back_off = 5min;
// So that real news never waits long behind ours.
constexpr std::size_t most_routes_waiting = 1000;
constexpr Duration backlog_poll = 5ms;

}  // namespace

void Regrouping::stirred() {
    ++stirs_;
    if (!owed_since_) {
        owed_since_ = host_.lately();
        next_look_ = std::max(next_look_, *owed_since_ + look_interval);
        host_.wake_at(Timer::regrouping, next_look_);
    }
}

void Regrouping::hurry() {
    is_urgent_ = true;
    stirred();
}

void Regrouping::redo_all() {
    for (auto& [id, group] : shared_.classes.groups()) {
        group.is_retired = true;
    }
    walk_.abandon();
    walk_.begin();
    stirred();
    host_.wake_soon(Timer::regrouping);
}

void Regrouping::limit_changed() {
    retries_crowded_ = true;
    stirred();
}

// Once may be a link that had just gone down.
void Regrouping::group_refused() {
    const Time now = host_.now();
    if (!retry_refused_at_) {
        const bool is_again = now < last_refusal_ + 2 * back_off_ + longest_wait;
        back_off_ = is_again ? std::min(2 * back_off_, most_back_off) : least_back_off;
        last_refusal_ = now;
        retry_refused_at_ = now + back_off_;
    }
    hurry();
}

void Regrouping::group_ended(GroupId group) {
    // Not for each place that comes free, as all who wait for one try again.
    if (shared_.classes.excluded(Obstacle::class_limit) > 0 && !retry_crowded_at_ &&
        4 * shared_.classes.groups().size() <= 3 * std::size_t{config_.fast_reroute.class_limit}) {
        retry_crowded_at_ = host_.lately() + crowded_retry;
        host_.wake_at(Timer::regrouping, *retry_crowded_at_);
    }
    if (group != GroupId::none) {
        to_delete_.push_back({host_.lately() + empty_group_life, group});
        host_.wake_at(Timer::regrouping, to_delete_.front().due);
    }
}

void Regrouping::flush_soon(GroupId group) {
    to_flush_.push_back({host_.now() + sink_life, group});
    host_.wake_at(Timer::regrouping, to_flush_.front().due);
}

void Regrouping::forget_groups() {
    to_delete_.clear();
    to_flush_.clear();
    scan_at_.reset();
}

std::uint64_t Regrouping::rounds_due() const {
    return (owed_since_ || retry_refused_at_ || retry_crowded_at_ || !to_delete_.empty() ? 1U
                                                                                         : 0U) +
           (scan_at_ || walk_.is_under_way() ? 1U : 0U);
}

void Regrouping::end_groups(Time now) {
    for (; !to_flush_.empty() && to_flush_.front().due <= now; to_flush_.pop_front()) {
        // Unless it has been given a way out meanwhile.
        const auto place = shared_.classes.groups().find(to_flush_.front().group);
        if (place == shared_.classes.groups().end() || leader_of(place->second) == nullptr) {
            shared_.fib.flush_group(to_flush_.front().group);
        }
    }
    for (; !to_delete_.empty() && to_delete_.front().due <= now; to_delete_.pop_front()) {
        shared_.fib.delete_group(to_delete_.front().group);
    }
}

bool Regrouping::has_room() const { return shared_.fib.routes_waiting() < most_routes_waiting; }

void Regrouping::take_turn() {
    const Time now = host_.now();
    end_groups(now);
    if (retry_refused_at_ && *retry_refused_at_ <= now) {
        retry_refused_at_.reset();
        stirred();
    }
    if (retry_crowded_at_ && *retry_crowded_at_ <= now) {
        retry_crowded_at_.reset();
        limit_changed();
    }
    if (walk_.is_under_way()) {
        walk_.go_on([&](DestId dest) {
            table_.install_again(dest);
            return has_room();
        });
    } else if (scan_at_) {
        scan();
    } else if (is_time_to_plan(now)) {
        plan(now);
    }
    schedule(now);
}

bool Regrouping::is_time_to_plan(Time now) {
    if (!owed_since_ || now < next_look_) {
        return false;
    }
    next_look_ = now + look_interval;
    const bool is_calm = std::exchange(stirs_, 0) <= calm_stirs && !shared_.is_sweeping &&
                         table_.selections_waiting() == 0 && shared_.fib.routes_waiting() == 0;
    if (!is_urgent_ && shared_.classes.prefixes_waiting() > 0) {
        return now >= lag_.ends() + (is_calm ? Duration{} : lag_margin);
    }
    return is_calm || is_urgent_ || now >= *owed_since_ + longest_wait;
}

void Regrouping::plan(Time now) {
    Classes& classes = shared_.classes;
    owed_since_.reset();
    is_urgent_ = false;
    retries_refused_ = !retry_refused_at_;
    moves_left_ = classes.plan_moves(config_.fast_reroute.class_limit) +
                  (retries_crowded_ ? classes.excluded(Obstacle::class_limit) : 0) +
                  (retries_refused_ ? classes.excluded(Obstacle::refused) : 0);
    retries_crowded_ &= moves_left_ > 0;
    if (moves_left_ > 0) {
        scan_at_ = 0;
        // Scans then take a fixed share of the time, whatever the size of the table.
        next_look_ = now + look_interval + Duration{classes.end_index()};
    }
}

bool Regrouping::is_due(const Class& each) const {
    return each.must_leave || (retries_crowded_ && each.obstacle == Obstacle::class_limit) ||
           (retries_refused_ && each.obstacle == Obstacle::refused);
}

void Regrouping::scan() {
    Classes& classes = shared_.classes;
    for (Classes::Index index = scan_at_.value_or(0);
         moves_left_ > 0 && index < classes.end_index(); ++index) {
        const Class* each = classes.at(index);
        const bool moves = each != nullptr && is_due(*each);
        if (moves) {
            const Prefix prefix = classes.prefix(index);
            const DestId dest = table_.find(prefix);
            if (dest == DestId::none || !table_.install_again(dest)) {
                group_ended(classes.remove(prefix));
            }
            --moves_left_;
            ++shared_.reroute_state.routes_regrouped;
        }
        if ((moves && !has_room()) || (index % 65536 == 65535 && host_.should_yield())) {
            scan_at_ = index + 1;
            return;
        }
    }
    scan_at_.reset();
    retries_crowded_ = false;
    // To see that they have all gone.
    stirred();
}

void Regrouping::schedule(Time now) {
    if (!scan_at_ && !walk_.is_under_way()) {
        wake_at(Timer::regrouping, owed_since_ ? std::optional{next_look_} : std::nullopt);
    } else if (has_room()) {
        host_.wake_soon(Timer::regrouping);
    } else {
        host_.wake_at(Timer::regrouping, now + backlog_poll);
    }
    for (const auto* queue : {&to_flush_, &to_delete_}) {
        if (!queue->empty()) {
            host_.wake_at(Timer::regrouping, queue->front().due);
        }
    }
    wake_at(Timer::regrouping, retry_crowded_at_);
    wake_at(Timer::regrouping, retry_refused_at_);
}

}  // namespace rcn
