// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/c_history.h"

#include <cstring>

#include "core/c_handles.h"
#include "core/plain_text.h"

using namespace rcn;

namespace {

static_assert(RCN_ROOT_WORSE_ROUTE == static_cast<int>(RootCause::Kind::worse_route));
static_assert(RCN_STEP_UNREACHABLE == static_cast<int>(History::What::unreachable));

History& history(rcn_engine* self) { return self->engine.history(); }

PathSketch sketch(const rcn_path_sketch& path) {
    return {NeighborId{path.neighbor}, {path.as_path, path.length}, path.shortened};
}

rcn_root_cause c_root(const RootCause& root) {
    return {static_cast<rcn_root_kind>(root.kind), to_c(root.cause.speaker),
            static_cast<std::uint64_t>(root.cause.tick), to_c(root.other),
            static_cast<std::uint64_t>(root.neighbor)};
}

void visit_event(const History::Event& event, void (*visit)(const rcn_event*, void*), void* arg) {
    const rcn_event copy{event.id,
                         c_root(event.root),
                         event.first_seen.time_since_epoch().count(),
                         event.last_seen.time_since_epoch().count(),
                         event.prefixes,
                         event.paths_skipped,
                         c_prefix(event.first_prefix),
                         event.reported};
    visit(&copy, arg);
}

}  // namespace

void rcn_history_configure(rcn_engine* engine, size_t events, size_t steps) noexcept {
    history(engine).configure({events, steps});
}

void rcn_history_clear(rcn_engine* engine) noexcept { history(engine).clear(); }

void rcn_history_named(rcn_engine* engine, const rcn_prefix* prefix, rcn_root_kind kind,
                       uint64_t neighbor, int64_t now) noexcept {
    const Cause own{engine->engine.settings().self, engine->engine.clock()};
    history(engine).caused(from_c(prefix),
                           {static_cast<RootCause::Kind>(kind), own, {}, NeighborId{neighbor}},
                           at(now));
}

void rcn_history_condemned(rcn_engine* engine, const rcn_prefix* prefix, const rcn_trail* trail,
                           const rcn_path_sketch* path, bool is_lost, int64_t now) noexcept {
    engine->engine.record_mark(from_c(prefix), view(trail), sketch(*path), is_lost, at(now));
}

bool rcn_history_has_room(rcn_engine* engine, int64_t now) noexcept {
    return history(engine).has_room(at(now));
}

bool rcn_history_skips_selection(rcn_engine* engine, bool is_first_route, size_t backlog,
                                 int64_t now) noexcept {
    return history(engine).skips_selection(is_first_route, backlog, at(now));
}

bool rcn_history_takes_step(rcn_engine* engine, int64_t now) noexcept {
    return history(engine).takes_step(at(now));
}

void rcn_history_note(rcn_engine* engine, const rcn_step* step) noexcept {
    history(engine).add({from_c(&step->prefix),
                         static_cast<History::What>(step->kind),
                         step->watch_only,
                         at(step->time),
                         {.neighbor = NeighborId{step->root.neighbor}},
                         sketch(step->path)});
}

void rcn_for_each_event(rcn_engine* engine, size_t most, void (*visit)(const rcn_event*, void*),
                        void* arg) noexcept {
    const auto& events = history(engine).events();
    for (size_t index = events.size() - std::min(most, events.size()); index < events.size();
         ++index) {
        visit_event(events[index], visit, arg);
    }
}

void rcn_for_each_step(rcn_engine* engine, const rcn_prefix* prefix, size_t most,
                       void (*visit)(const rcn_step*, void*), void* arg) noexcept {
    for (const History::Step& step : engine->engine.explain(from_c(prefix), most)) {
        const rcn_step copy{*prefix,
                            static_cast<rcn_step_kind>(step.what),
                            step.watch_only,
                            step.time.time_since_epoch().count(),
                            c_root(step.root),
                            {static_cast<std::uint64_t>(step.path.neighbor), step.path.hops.data(),
                             step.path.length, step.path.shortened}};
        visit(&copy, arg);
    }
}

void rcn_take_news(rcn_engine* engine, void (*visit)(const rcn_event*, void*), void* arg) noexcept {
    for (const History::Event& event : history(engine).take_news()) {
        visit_event(event, visit, arg);
    }
}

uint64_t rcn_history_take_missed(rcn_engine* engine) noexcept {
    return history(engine).take_missed();
}

bool rcn_history_forgotten_until(rcn_engine* engine, int64_t* when) noexcept {
    return c_time(history(engine).forgotten_until(), when);
}

rcn_history_state rcn_history_state_of(rcn_engine* engine) noexcept {
    const History::Counts& counts = history(engine).counts();
    return {counts.events, counts.events_missed, counts.steps_dropped, 0};
}

const char* rcn_plain_text(char* text, const char* bytes) noexcept {
    const std::string plain = plain_text(bytes == nullptr ? "" : bytes, RCN_PLAIN_TEXT_SIZE - 1);
    std::memcpy(text, plain.c_str(), plain.size() + 1);
    return text;
}
