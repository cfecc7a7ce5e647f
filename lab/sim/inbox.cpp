// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/inbox.h"

#include "core/wire/trail_list.h"

namespace rcn::sim {

Inbox::Inbox(World& world, Batching::Settings settings) : world_(world) {
    if (settings.enabled) {
        // A full queue pushes back on TCP, and these wires hold nothing back.
        settings.limit = SIZE_MAX;
        batching_ = std::make_unique<Batching>(0);
        batching_->configure(settings);
    }
}

void Inbox::add(Message message) {
    if (batching_ && message.changes_a_route()) {
        batching_->add(prefix_of(message.prefix),
                       {neighbor_of(message.session), 0, world_.now,
                        std::const_pointer_cast<Attributes>(message.route), message.rcn});
    } else {
        // A trail list acts on the routes before it, and in bgpd no flood of queries starves them.
        if (batching_ &&
            (message.notice ? wire::is_trail_list(*message.notice) : waiting_.size() > 64)) {
            unbatch();
        }
        waiting_.push_back(std::move(message));
        ++world_.unprocessed;
    }
    if (!busy_until_) {
        start_next();
    }
}

void Inbox::drop(SessionId session) {
    const auto came_by_it = [&](const Message& message) { return message.session == session; };
    world_.unprocessed -= std::erase_if(waiting_, came_by_it);
    std::erase_if(in_service_, came_by_it);
    if (batching_) {
        batching_->drop(neighbor_of(session));
    }
}

std::vector<Message> Inbox::take_finished() {
    if (!busy_until_ || *busy_until_ > world_.now) {
        return {};
    }
    std::vector<Message> finished = std::exchange(in_service_, {});
    start_next();
    return finished;
}

void Inbox::start_next() {
    if (!waiting_.empty()) {
        in_service_.push_back(std::move(waiting_.front()));
        waiting_.pop_front();
        --world_.unprocessed;
    } else if (batching_) {
        in_service_ = next_batch();
    }
    busy_until_ = in_service_.empty() ? std::nullopt : std::optional{world_.process(in_service_)};
}

void Inbox::unbatch() {
    for (std::vector<Message> batch; !(batch = next_batch()).empty();) {
        waiting_.insert(waiting_.end(), batch.begin(), batch.end());
        world_.unprocessed += batch.size();
    }
}

std::vector<Message> Inbox::next_batch() {
    std::vector<Message> batch;
    batching_->begin_turn(world_.now);
    if (const auto destination = batching_->next(world_.now)) {
        for (const BatchQueue::Update& update : destination->updates) {
            batch.push_back({.session = session_of(update.neighbor),
                             .prefix = id_of(destination->prefix),
                             .route = std::static_pointer_cast<Attributes>(update.route),
                             .rcn = update.rcn});
        }
    }
    return batch;
}

Backlog Inbox::backlog() const {
    const Timing& timing = world_.scenario.timing;
    const std::size_t length = waiting_.size() + (batching_ ? batching_->backlog().length : 0);
    const Duration mean = (timing.least_processing + timing.most_processing) / 2;
    return {length, mean * static_cast<Duration::rep>(length)};
}

Duration Inbox::selection_delay(bool was_pending) {
    return batching_ ? batching_->selection_delay(was_pending, world_.now) : Duration{};
}

}  // namespace rcn::sim
