// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/overload/batch_queue.h"

#include <algorithm>

namespace rcn {
namespace {

using Update = BatchQueue::Update;

bool has_causes(const Update& update) { return update.rcn && !update.rcn->causes.empty(); }

bool is_replay(const Update& update) { return update.rcn && update.rcn->replay; }

wire::Attribute attribute_at(const Update& update, Time now) {
    wire::Attribute attribute = update.rcn ? *update.rcn : wire::Attribute{};
    for (RelayedCause& each : attribute.causes) {
        each.life -= std::chrono::floor<std::chrono::milliseconds>(now - update.arrived);
    }
    return attribute;
}

void age_causes(Update& update, Time now) {
    if (has_causes(update)) {
        update.rcn = std::make_shared<const wire::Attribute>(attribute_at(update, now));
    }
}

// The route is replaced, but what it said about other paths still holds.
void inherit(Update& update, const Update& replaced) {
    if (!has_causes(replaced) && (!is_replay(update) || is_replay(replaced))) {
        return;
    }
    wire::Attribute merged = attribute_at(update, update.arrived);
    merged.replay = merged.replay && is_replay(replaced);
    for (const RelayedCause& older : attribute_at(replaced, update.arrived).causes) {
        const auto rival = std::ranges::find(merged.causes, older.cause.speaker,
                                             [](const auto& each) { return each.cause.speaker; });
        if (rival == merged.causes.end() && merged.causes.size() < wire::max_causes) {
            merged.causes.push_back(older);
        } else if (rival != merged.causes.end() && rival->cause.tick < older.cause.tick) {
            *rival = older;
        }
    }
    update.rcn = std::make_shared<const wire::Attribute>(std::move(merged));
}

}  // namespace

BatchQueue::Added BatchQueue::add(const Prefix& prefix, Update update, std::size_t limit) {
    auto place = rows_.find(prefix);
    if (place != rows_.end()) {
        for (Update& waiting : place->second.updates) {
            if (waiting.neighbor == update.neighbor && waiting.path_id == update.path_id) {
                inherit(update, waiting);
                waiting = std::move(update);
                return Added::superseded;
            }
        }
    }
    if (depth_ >= limit) {
        return Added::refused;
    }
    if (place == rows_.end()) {
        place = rows_.emplace(prefix, Row{update.arrived, update.message, {}}).first;
        order_.push_back(&*place);
    }
    ++depth_;
    ++waiting_[update.neighbor];
    place->second.updates.push_back(std::move(update));
    return Added::queued;
}

std::optional<BatchQueue::Destination> BatchQueue::pop(Time now) {
    if (order_.empty()) {
        return std::nullopt;
    }
    Destination oldest{order_.front()->first, std::move(order_.front()->second.updates)};
    order_.pop_front();
    rows_.erase(oldest.prefix);
    for (Update& update : oldest.updates) {
        --depth_;
        --waiting_[update.neighbor];
        age_causes(update, now);
    }
    return oldest;
}

std::vector<BatchQueue::Destination> BatchQueue::take(NeighborId neighbor, Time now) {
    std::vector<Destination> taken;
    for (const Rows::value_type* row : order_) {
        for (const Update& update : row->second.updates) {
            if (update.neighbor == neighbor) {
                taken.push_back({row->first, {update}});
                age_causes(taken.back().updates.front(), now);
            }
        }
    }
    drop(neighbor);
    return taken;
}

std::size_t BatchQueue::drop(NeighborId neighbor) {
    const std::size_t dropped = waiting(neighbor);
    waiting_.erase(neighbor);
    if (dropped == 0) {
        return 0;
    }
    depth_ -= dropped;
    std::erase_if(order_, [&](Rows::value_type* row) {
        auto& updates = row->second.updates;
        std::erase_if(updates, [&](const Update& each) { return each.neighbor == neighbor; });
        return updates.empty();
    });
    std::erase_if(rows_, [](const auto& row) { return row.second.updates.empty(); });
    return dropped;
}

std::size_t BatchQueue::waiting(NeighborId neighbor) const {
    const auto place = waiting_.find(neighbor);
    return place == waiting_.end() ? 0 : place->second;
}

Duration BatchQueue::longest_wait(Time now) const {
    return order_.empty() ? Duration::zero() : now - order_.front()->second.since;
}

std::uint64_t BatchQueue::next_message() const {
    return order_.empty() ? 0 : order_.front()->second.message;
}

}  // namespace rcn
