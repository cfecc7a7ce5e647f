// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/c_api.h"

#include <algorithm>

#include "core/c_handles.h"

using namespace rcn;

namespace {

static_assert(RCN_OTHER_NEWS == static_cast<int>(Engine::News::other));

rcn_bytes framed(rcn_engine* self, const std::optional<wire::Attribute>& query, uint8_t type) {
    self->framed_query = query ? wire::frame(*query, type) : Bytes{};
    return {self->framed_query.data(), self->framed_query.size()};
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

bool rcn_next_doubt(rcn_engine* engine, int64_t* when) noexcept {
    return c_time(engine->engine.doubts().next_due(), when);
}

bool rcn_pop_doubt(rcn_engine* engine, int64_t now, rcn_prefix* prefix) noexcept {
    const auto due = engine->engine.doubts().pop_due(at(now));
    *prefix = c_prefix(due.value_or(Prefix{}));
    return due.has_value();
}

size_t rcn_census_begin_round(rcn_engine* engine, uint64_t cleared, int64_t now) noexcept {
    return engine->engine.doubts().begin_round(cleared, at(now));
}

void rcn_census_end(rcn_engine* engine) noexcept { engine->engine.doubts().end_census(); }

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
