// SPDX-License-Identifier: GPL-2.0-or-later
#include "capi/overload.h"

#include "capi/handles.h"
#include "core/overload/settings.h"

using namespace rcn;
using std::chrono::milliseconds;

struct rcn_batch : counted::Object<Memory::instances> {
    Batching batching;
    UpdateReader& reader;
    rcn_route_keeper keeper;
    // What the routes of the message being parsed have in common, if they are to be queued.
    std::optional<BatchQueue::Update> message{};
};

struct rcn_mrai : counted::Object<Memory::instances> {
    AdaptiveMrai mrai;
    std::array<ServiceTime, RCN_QUEUES> service{};
};

namespace {

std::optional<PrefixLimit> limit_from_c(const rcn_prefix_limit& limit) {
    if (!limit.applies) {
        return std::nullopt;
    }
    return PrefixLimit{limit.held, limit.warn_above, limit.most};
}

void replay(rcn_batch& batch, const BatchQueue::Destination& destination,
            void (*apply)(const rcn_update*)) {
    for (const BatchQueue::Update& each : destination.updates) {
        const rcn_update update{to_c(destination.prefix), to_c(each.neighbor), each.path_id,
                                each.route.get()};
        batch.reader.recall(each.rcn.get());
        apply(&update);
    }
    batch.reader.recall(nullptr);
}

}  // namespace

rcn_batch* rcn_batch_new(rcn_core* core, rcn_route_keeper keeper, uint64_t seed) noexcept {
    return new rcn_batch{{}, Batching(seed), core->reactor.update(), keeper};
}

void rcn_batch_free(rcn_batch* batch) noexcept { delete batch; }

void rcn_batch_configure(rcn_batch* batch, const rcn_config* config) noexcept {
    batch->batching.configure(batching_settings(*config));
}

bool rcn_batch_admit(rcn_batch* batch, const uint8_t* message, size_t size,
                     const rcn_sender* sender, int64_t now) noexcept {
    const NeighborId id{sender->id};
    const auto admission = batch->batching.admit(
        {message, size}, {id,
                          sender->keepalive_ends_table,
                          sender->every_update_counts,
                          {limit_from_c(sender->limits[0]), limit_from_c(sender->limits[1])}});
    batch->message.reset();
    if (admission == Batching::Admission::batch) {
        batch->message = {.neighbor = id, .arrived = at(now)};
    }
    return admission != Batching::Admission::defer;
}

bool rcn_batch_offer(rcn_batch* batch, const rcn_update* update) noexcept {
    auto& message = batch->message;
    if (!message) {
        return false;
    }
    if (update->route != nullptr && !message->route) {
        message->route = {batch->keeper.keep(update->route), batch->keeper.release};
    }
    if (!message->rcn && batch->reader.attribute() != wire::Attribute{}) {
        message->rcn = std::make_shared<const wire::Attribute>(batch->reader.attribute());
    }
    return batch->batching.add(from_c(update->prefix),
                               {message->neighbor, update->path_id, message->arrived,
                                update->route != nullptr ? message->route : nullptr, message->rcn});
}

void rcn_batch_flush(rcn_batch* batch, uint64_t neighbor, void (*apply)(const rcn_update*),
                     int64_t now) noexcept {
    for (const auto& destination : batch->batching.take(NeighborId{neighbor}, at(now))) {
        replay(*batch, destination, apply);
    }
}

void rcn_batch_drop(rcn_batch* batch, uint64_t neighbor) noexcept {
    batch->batching.drop(NeighborId{neighbor});
}

void rcn_batch_begin_turn(rcn_batch* batch, int64_t now) noexcept {
    batch->message.reset();
    batch->batching.begin_turn(at(now));
}

bool rcn_batch_apply_next(rcn_batch* batch, void (*apply)(const rcn_update*),
                          int64_t now) noexcept {
    do {
        const auto destination = batch->batching.next(at(now));
        if (!destination) {
            return false;
        }
        replay(*batch, *destination, apply);
    } while (batch->batching.is_amid_message());
    return true;
}

int64_t rcn_batch_selection_delay(rcn_batch* batch, bool was_pending, int64_t now) noexcept {
    return batch->batching.selection_delay(was_pending, at(now)).count();
}

rcn_batching_state rcn_batch_state(const rcn_batch* batch) noexcept {
    return batch->batching.state();
}

void rcn_batch_clear_counters(rcn_batch* batch) noexcept { batch->batching.clear_counters(); }

rcn_mrai* rcn_mrai_new(uint64_t seed) noexcept { return new rcn_mrai{{}, AdaptiveMrai(seed)}; }

void rcn_mrai_free(rcn_mrai* mrai) noexcept { delete mrai; }

void rcn_mrai_configure(rcn_mrai* mrai, const rcn_config* config) noexcept {
    if (!config->mrai.dynamic.enabled) {
        mrai->service = {};
    }
    mrai->mrai.configure(mrai_settings(*config));
}

void rcn_mrai_set_degree(rcn_mrai* mrai, size_t ebgp_sessions) noexcept {
    mrai->mrai.set_degree(ebgp_sessions);
}

void rcn_mrai_serving(rcn_mrai* mrai, rcn_queue queue, bool more_waiting, int64_t now) noexcept {
    mrai->service.at(queue).note(1, more_waiting, at(now));
}

bool rcn_mrai_observe(rcn_mrai* mrai, const size_t* lengths, const rcn_batch* batch,
                      int64_t now) noexcept {
    Backlog total = batch->batching.backlog();
    for (std::size_t queue = 0; queue < RCN_QUEUES; ++queue) {
        ServiceTime& service = mrai->service.at(queue);
        total = total + service.backlog(lengths[queue]);
        if (lengths[queue] == 0) {
            service.rest();  // what was waiting may have gone with its session
        }
    }
    return mrai->mrai.observe(total, at(now));
}

bool rcn_mrai_is_at_rest(const rcn_mrai* mrai) noexcept { return mrai->mrai.is_at_rest(); }

int rcn_mrai_observation_msec() noexcept {
    return static_cast<int>(AdaptiveMrai::observation_interval / milliseconds{1});
}

bool rcn_mrai_paces(const rcn_mrai* mrai, bool is_external, uint32_t fixed_seconds) noexcept {
    return mrai->mrai.interval() > Duration{} &&
           AdaptiveMrai::paces(is_external, std::chrono::seconds{fixed_seconds});
}

int rcn_mrai_next_pause_msec(rcn_mrai* mrai, bool is_external, uint32_t fixed_seconds) noexcept {
    if (!rcn_mrai_paces(mrai, is_external, fixed_seconds)) {
        return 0;
    }
    return static_cast<int>(
        std::chrono::ceil<milliseconds>(mrai->mrai.jittered_interval()).count());
}

rcn_mrai_state rcn_mrai_get_state(const rcn_mrai* mrai) noexcept { return mrai->mrai.state(); }

void rcn_mrai_clear_counters(rcn_mrai* mrai) noexcept { mrai->mrai.clear_counters(); }
