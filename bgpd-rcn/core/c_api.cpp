// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/c_api.h"

#include <algorithm>
#include <cstring>

#include "core/c_handles.h"

using namespace rcn;

namespace {

static_assert(RCN_COPY_OTHER == static_cast<int>(Offer::Copy::other_attributes));
static_assert(RCN_QUEUED_WITHDRAWAL == static_cast<int>(Offer::Queued::withdrawal));
static_assert(RCN_MARK_ACTED_ON == static_cast<int>(Offer::Mark::acted_on));
static_assert(RCN_OTHER_NEWS == static_cast<int>(Engine::News::other));
static_assert(RCN_WITHDRAW == static_cast<int>(Advice::Action::withdraw));

bool is_overtaken(const rcn_trail* trail) { return trail != nullptr && trail->overtaken; }

rcn_trail* new_trail(rcn_engine* self, TrailView stamps) {
    return new rcn_trail{
        {stamps.begin(), stamps.end()}, 1, false, self->links->add(stamps), self->links};
}

rcn_bytes framed(rcn_engine* self, const std::optional<wire::Attribute>& query, uint8_t type) {
    self->framed_query = query ? wire::frame(*query, type) : Bytes{};
    return {self->framed_query.data(), self->framed_query.size()};
}

const wire::Attribute& describe(rcn_engine* self, const rcn_outgoing* route) {
    const bool same = route->held == RCN_COPY_SAME;
    const bool up_to_date =
        !is_overtaken(route->sent) && std::ranges::equal(view(route->sent), view(route->trail));
    self->engine.describe({.prefix = from_c(&route->prefix),
                           .stamped = route->stamped,
                           .trail = view(route->trail),
                           .same_attributes = same,
                           .repeat = route->held == RCN_COPY_NONE || (same && up_to_date)},
                          self->scratch, self->packet_time);
    return self->scratch;
}

void count(rcn_engine* self, std::uint64_t neighbor, Neighbors::Counter counter) {
    self->engine.neighbors()[NeighborId{neighbor}];
    self->engine.neighbors().count(NeighborId{neighbor}, counter);
}

}  // namespace

void rcn_trail_ref(rcn_trail* trail) noexcept {
    if (trail != nullptr) {
        ++trail->references;
    }
}

void rcn_trail_unref(rcn_trail* trail) noexcept {
    if (trail != nullptr && --trail->references == 0) {
        if (trail->links) {
            trail->links->remove(trail->stamps, trail->is_mapped);
        }
        delete trail;
    }
}

bool rcn_trail_stamp(const rcn_trail* trail, size_t index, rcn_stamp* stamp) noexcept {
    if (index >= view(trail).size()) {
        return false;
    }
    const Stamp& found = view(trail)[index];
    *stamp = {to_c(found.speaker), static_cast<std::uint64_t>(found.tick), found.tick == unclocked};
    return true;
}

rcn_engine* rcn_engine_new(uint64_t wall_clock, uint64_t random_seed, int64_t now) noexcept {
    return new rcn_engine{Engine({}, Tick{wall_clock}, at(now), random_seed)};
}

void rcn_engine_free(rcn_engine* engine) noexcept {
    rcn_trail_unref(engine->overtaken);
    rcn_trail_unref(engine->last_received);
    delete engine;
}

void rcn_engine_configure(rcn_engine* engine, const rcn_settings* settings) noexcept {
    engine->engine.configure({from_c(settings->self), std::chrono::seconds{settings->hold_seconds},
                              settings->cause_limit, settings->watch_only,
                              settings->ghost_flushing});
}

rcn_trail* rcn_overtaken(rcn_engine* engine) noexcept { return engine->overtaken; }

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

bool rcn_is_obsolete(const rcn_engine* engine, const rcn_prefix* prefix, const rcn_trail* trail,
                     rcn_cause* why) noexcept {
    const Prefix key = from_c(prefix);
    const auto found = [&](const auto* entry) {
        if (entry != nullptr && why != nullptr) {
            *why = to_c(key, *entry);
        }
        return entry != nullptr;
    };
    return found(engine->engine.table().condemning(key, view(trail))) ||
           found(engine->engine.notices().condemning(view(trail)));
}

void rcn_marked(rcn_engine* engine, const rcn_prefix* prefix, int64_t now) noexcept {
    engine->engine.doubts().raise(from_c(prefix), at(now));
}

bool rcn_setback(rcn_engine* engine, const rcn_prefix* prefix, bool explained,
                 bool equal_replacement, int64_t now) noexcept {
    return engine->engine.setback(from_c(prefix), explained, equal_replacement, at(now));
}

int64_t rcn_hurry(rcn_engine* engine, const rcn_prefix* prefix, const rcn_trail* best,
                  rcn_news news, int64_t remaining, size_t backlog, int64_t now) noexcept {
    const auto wait =
        engine->engine.hurry(from_c(prefix), view(best), static_cast<Engine::News>(news),
                             Duration{remaining}, backlog, at(now));
    return wait ? wait->count() : -1;
}

bool rcn_may_hurry(const rcn_engine* engine, size_t backlog) noexcept {
    return !engine->engine.settings().watch_only && FastPath::is_light(backlog);
}

rcn_advice rcn_advise(rcn_engine* engine, const rcn_prefix* prefix, const rcn_offer* offer,
                      int64_t now) noexcept {
    const Advice advice =
        engine->engine.advise(from_c(prefix),
                              {.trail = view(offer->trail),
                               .held = static_cast<Offer::Copy>(offer->held),
                               .queued = static_cast<Offer::Queued>(offer->queued),
                               .sent = view(offer->sent),
                               .overtaken = is_overtaken(offer->sent),
                               .takes_stamps = offer->takes_stamps,
                               .replaying = offer->replaying,
                               .mark = static_cast<Offer::Mark>(offer->mark),
                               .worse = offer->worse,
                               .only_obsolete = offer->only_obsolete,
                               .sent_stands = offer->sent_stands},
                              at(now));
    return {static_cast<rcn_action>(advice.action), advice.urgent, advice.flush_if_held};
}

bool rcn_withdrawal_is_urgent(const rcn_engine* engine, const rcn_prefix* prefix,
                              const rcn_trail* sent, int64_t now) noexcept {
    return engine->engine.withdrawal_is_urgent(from_c(prefix), view(sent), at(now));
}

bool rcn_may_skip_mrai(rcn_engine* engine, const rcn_prefix* prefix, const rcn_trail* sent,
                       uint64_t neighbor, int64_t mrai, int64_t now) noexcept {
    return engine->engine.may_skip_mrai(from_c(prefix), view(sent), NeighborId{neighbor},
                                        Duration{mrai}, at(now));
}

bool rcn_has_attribute(const uint8_t* attributes, size_t size, uint8_t type) noexcept {
    return wire::find_attribute({attributes, size}, type).has_value();
}

size_t rcn_packet_begin(rcn_engine* engine, const rcn_outgoing* first, size_t room,
                        int64_t now) noexcept {
    engine->packet_time = at(now);
    engine->packer.begin(describe(engine, first), room);
    engine->engine.counters().attributes_shortened += engine->packer.shortened() ? 1 : 0;
    return engine->packer.size();
}

bool rcn_packet_admit(rcn_engine* engine, const rcn_outgoing* next) noexcept {
    return engine->packer.admit(describe(engine, next));
}

void rcn_packet_write(rcn_engine* engine, uint8_t type, uint8_t* out, size_t size) noexcept {
    const Bytes bytes = wire::frame(engine->packer.attribute(), type);
    std::memcpy(out, bytes.data(), std::min(size, bytes.size()));
    ++engine->engine.counters().attributes_built;
}

bool rcn_next_doubt(rcn_engine* engine, int64_t* when) noexcept {
    return c_time(engine->engine.doubts().next_due(), when);
}

bool rcn_pop_doubt(rcn_engine* engine, int64_t now, rcn_prefix* prefix) noexcept {
    const auto due = engine->engine.doubts().pop_due(at(now));
    *prefix = c_prefix(due.value_or(Prefix{}));
    return due.has_value();
}

rcn_bytes rcn_query(rcn_engine* engine, const rcn_prefix* prefix, const rcn_trail* trail,
                    uint8_t type, int64_t now) noexcept {
    return framed(engine, engine->engine.query(from_c(prefix), view(trail), at(now)), type);
}

bool rcn_update_take_query(rcn_engine* engine, rcn_prefix* prefix) noexcept {
    auto query = engine->reader.take_query();
    if (query) {
        *prefix = c_prefix(*query->queried);
        engine->received_query = std::move(*query);
    }
    return query.has_value();
}

rcn_bytes rcn_query_pass_on(rcn_engine* engine, const rcn_trail* best, uint64_t asker, uint8_t type,
                            int64_t now) noexcept {
    const auto onward =
        engine->engine.pass_on(engine->received_query, view(best), NeighborId{asker}, at(now));
    return framed(engine, onward, type);
}

rcn_heard rcn_query_hear(rcn_engine* engine, uint64_t asker, bool has_marks, int64_t now) noexcept {
    const wire::Attribute& query = engine->received_query;
    const auto heard = engine->engine.hear(query.queried.value_or(Prefix{}), query.causes,
                                           NeighborId{asker}, has_marks, at(now));
    return to_c(heard);
}

bool rcn_next_expiry(const rcn_engine* engine, int64_t* when) noexcept {
    return c_time(engine->engine.table().next_expiry(), when);
}

bool rcn_pop_expired(rcn_engine* engine, int64_t now, rcn_cause* cause) noexcept {
    const auto expired = engine->engine.pop_expired(at(now));
    if (expired) {
        *cause = to_c(expired->first, expired->second);
    }
    return expired.has_value();
}

bool rcn_unconfirmed(rcn_engine* engine, uint64_t teller, size_t marks, int64_t expired) noexcept {
    return engine->engine.unconfirmed(NeighborId{teller}, marks, at(expired));
}

void rcn_forget(rcn_engine* engine) noexcept { engine->engine.forget(); }

rcn_speaker rcn_self(const rcn_engine* engine) noexcept {
    return to_c(engine->engine.settings().self);
}

uint64_t rcn_clock(const rcn_engine* engine) noexcept {
    return static_cast<std::uint64_t>(engine->engine.clock());
}

size_t rcn_live_causes(const rcn_engine* engine) noexcept { return engine->engine.table().size(); }

void rcn_for_each_cause(const rcn_engine* engine, size_t most_prefixes,
                        void (*visit)(const rcn_cause*, void*), void* arg) noexcept {
    engine->engine.table().for_each(most_prefixes,
                                    [&](const Prefix& prefix, const SequenceTable::Entry& entry) {
                                        const rcn_cause cause = to_c(prefix, entry);
                                        visit(&cause, arg);
                                    });
}

rcn_counters rcn_get_counters(rcn_engine* engine) noexcept { return engine->engine.counters(); }

void rcn_clear_counters(rcn_engine* engine) noexcept {
    engine->engine.clear_counters();
    engine->notifier.counters() = {};
}

rcn_neighbor_state rcn_get_neighbor(rcn_engine* engine, uint64_t neighbor, int64_t now) noexcept {
    const Neighbor& known = engine->engine.neighbors()[NeighborId{neighbor}];
    return {known.counters, (std::max(known.trust.distrusted_until(), at(now)) - at(now)).count()};
}
