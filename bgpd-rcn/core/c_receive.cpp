// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/c_receive.h"

#include <algorithm>

#include "core/c_handles.h"

using namespace rcn;

namespace {

rcn_trail* new_trail(rcn_engine* self, TrailView stamps) {
    return new rcn_trail{
        {stamps.begin(), stamps.end()}, 1, false, self->links->add(stamps), self->links};
}

void count(rcn_engine* self, std::uint64_t neighbor, Neighbors::Counter counter) {
    self->engine.neighbors()[NeighborId{neighbor}];
    self->engine.neighbors().count(NeighborId{neighbor}, counter);
}

}  // namespace

size_t rcn_capability_write(uint8_t attribute_type, bool notices, uint8_t* value) noexcept {
    const Bytes bytes = wire::encode(
        wire::Capability{attribute_type, notices ? wire::feature_notices : std::uint16_t{}});
    std::ranges::copy(bytes, value);
    return bytes.size();
}

const char* rcn_capability_read(rcn_engine* engine, uint64_t neighbor, const uint8_t* value,
                                size_t length, uint8_t attribute_type, bool already_have) noexcept {
    const char* objection = capability_objection({value, length}, {attribute_type}, already_have);
    if (objection != nullptr) {
        count(engine, neighbor, &rcn_neighbor_counters::capabilities_discarded);
    }
    return objection;
}

bool rcn_capability_offers_notices(const uint8_t* value, size_t length) noexcept {
    const auto decoded = wire::decode_capability({value, length});
    const auto* capability = std::get_if<wire::Capability>(&decoded);
    return capability != nullptr && (capability->features & wire::feature_notices) != 0;
}

void rcn_session_started(rcn_engine* engine, uint64_t neighbor, int64_t now) noexcept {
    engine->engine.neighbors()[NeighborId{neighbor}].session_start = at(now);
}

void rcn_neighbor_forget(rcn_engine* engine, uint64_t neighbor) noexcept {
    engine->engine.neighbors().forget(NeighborId{neighbor});
}

bool rcn_may_complain(rcn_engine* engine, uint64_t neighbor, int64_t now) noexcept {
    return engine->engine.neighbors()[NeighborId{neighbor}].may_complain(at(now));
}

bool rcn_attribute_may_be_ours(uint8_t flags) noexcept { return may_be_our_attribute(flags); }

void rcn_update_reset(rcn_engine* engine) noexcept { engine->reader = {}; }

const char* rcn_update_read(rcn_engine* engine, uint64_t neighbor, uint8_t flags,
                            const uint8_t* value, size_t length) noexcept {
    const auto fault = engine->reader.read(flags, {value, length});
    count(engine, neighbor,
          fault ? &rcn_neighbor_counters::attributes_discarded
                : &rcn_neighbor_counters::attributes_received);
    return fault ? wire::describe(*fault) : nullptr;
}

rcn_heard rcn_update_hear(rcn_engine* engine, const rcn_prefix* prefix, uint64_t neighbor,
                          bool has_marks, int64_t now) noexcept {
    const auto heard = engine->engine.hear(from_c(prefix), engine->reader.attribute().causes,
                                           NeighborId{neighbor}, has_marks, at(now));
    return to_c(heard);
}

bool rcn_update_has_causes(const rcn_engine* engine) noexcept {
    return !engine->reader.attribute().causes.empty();
}

rcn_trail* rcn_update_trail(rcn_engine* engine, const rcn_prefix* prefix,
                            uint64_t neighbor) noexcept {
    TrailView stamps = engine->reader.attribute().stamps;
    auto other = engine->notifier.route_received(NeighborId{neighbor}, stamps);
    if (!other) {
        other = engine->engine.corrected(from_c(prefix), stamps, NeighborId{neighbor});
    }
    if (other) {
        stamps = *other;
    }
    if (stamps.empty()) {
        return nullptr;
    }
    if (!std::ranges::equal(view(engine->last_received), stamps)) {
        rcn_trail_unref(std::exchange(engine->last_received, new_trail(engine, stamps)));
    }
    rcn_trail_ref(engine->last_received);
    return engine->last_received;
}

bool rcn_update_calls_for_refresh(const rcn_engine* engine, const rcn_trail* before,
                                  const rcn_trail* after) noexcept {
    return calls_for_refresh(view(before), view(after), engine->reader.attribute().replay);
}
