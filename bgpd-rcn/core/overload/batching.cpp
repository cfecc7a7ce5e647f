// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/overload/batching.h"

#include <algorithm>
#include <utility>

#include "core/wire/message_kind.h"

namespace rcn {
namespace {

// Few, since a lull in the input may be over at once.
constexpr std::size_t destinations_per_lull = 128;
// As long as bgpd waits after any update. Neighbours that are behind too have more to say.
constexpr Duration delay_when_behind = std::chrono::milliseconds{50};
constexpr Duration delay_until_next_turn = std::chrono::milliseconds{5};

// A count that passes a bound and comes back must still be seen to pass it.
bool may_pass_a_bound(const Sender& sender, std::size_t change) {
    return std::ranges::any_of(sender.limits, [&](const std::optional<PrefixLimit>& limit) {
        const auto within_reach = [&](std::size_t bound) {
            return std::max(bound, limit->held) - std::min(bound, limit->held) <= change;
        };
        return limit && (within_reach(limit->warn_above) || within_reach(limit->most));
    });
}

}  // namespace

Batching::Admission Batching::admit(ByteView message, const Sender& sender) {
    const MessageKind kind = kind_of(message);
    if (kind == MessageKind::other ||
        (kind == MessageKind::keepalive && !sender.keepalive_ends_table)) {
        return Admission::direct;
    }

    const std::size_t waiting = queue_.waiting(sender.id);
    // No message has more prefixes than bytes.
    if (kind == MessageKind::routes && settings_.enabled && !sender.every_update_counts &&
        !may_pass_a_bound(sender, waiting + message.size())) {
        input_came_ = true;
        ++messages_;
        return is_full() ? Admission::defer : Admission::batch;
    }
    if (waiting > 0) {
        awaited_ = sender.id;
        return Admission::defer;
    }
    state_.messages_unbatched += kind == MessageKind::routes && settings_.enabled ? 1 : 0;
    return Admission::direct;
}

bool Batching::add(const Prefix& prefix, BatchQueue::Update update) {
    update.message = messages_;
    const auto added = queue_.add(prefix, std::move(update), settings_.limit);
    if (added == BatchQueue::Added::refused) {
        return false;
    }
    ++state_.updates_queued;
    state_.updates_superseded += added == BatchQueue::Added::superseded ? 1 : 0;
    state_.high_water_mark = std::max<std::uint64_t>(state_.high_water_mark, queue_.depth());
    return true;
}

void Batching::drop(NeighborId neighbor) {
    state_.updates_dropped += queue_.drop(neighbor);
    if (queue_.depth() == 0) {
        service_.rest();
    }
}

void Batching::begin_turn(Time now) {
    allowance_ = std::exchange(input_came_, false) ? 0 : destinations_per_lull;
    turn_did_work_ = false;
    is_full();
    if (allowance_ == 0 && !is_pressed(now)) {
        service_.rest();
    }
}

std::optional<BatchQueue::Destination> Batching::next(Time now) {
    const bool goes_on = queue_.depth() > 0 && (allowance_ > 0 || amid_message_ || is_pressed(now));
    service_.note(std::exchange(in_service_, 0), goes_on, now);
    if (!goes_on) {
        awaited_ = NeighborId::none;
        return std::nullopt;
    }
    allowance_ -= std::min<std::size_t>(allowance_, 1);
    const std::uint64_t message = queue_.next_message();
    auto oldest = queue_.pop(now);
    amid_message_ = queue_.next_message() == message;
    turn_did_work_ = true;
    in_service_ = oldest->updates.size();
    is_full();
    return oldest;
}

Duration Batching::selection_delay(bool was_pending, Time now) {
    if (!was_pending) {
        selection_pending_since_ = now;
    }
    if (queue_.depth() == 0 || now - selection_pending_since_ >= settings_.max_wait) {
        return {};
    }
    return turn_did_work_ ? delay_when_behind : delay_until_next_turn;
}

void Batching::clear_counters() {
    state_ = {};
    state_.high_water_mark = queue_.depth();
}

rcn_batching_state Batching::state() const {
    rcn_batching_state state = state_;
    state.depth = queue_.depth();
    state.service_time = static_cast<std::uint64_t>(service_.mean().count());
    return state;
}

bool Batching::is_pressed(Time now) const {
    return full_ || !settings_.enabled || queue_.longest_wait(now) >= settings_.max_wait ||
           queue_.waiting(awaited_) > 0;
}

// Until a quarter has drained, so that reading does not stop and start for every message.
bool Batching::is_full() {
    const bool was_full = full_;
    full_ = queue_.depth() >= (full_ ? settings_.limit - settings_.limit / 4 : settings_.limit);
    state_.times_full += full_ && !was_full ? 1 : 0;
    return full_;
}

}  // namespace rcn
