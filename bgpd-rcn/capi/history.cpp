// SPDX-License-Identifier: GPL-2.0-or-later
#include "capi/history.h"

#include <cstring>

#include "capi/handles.h"
#include "core/base/plain_text.h"

using namespace rcn;

namespace {

static_assert(RCN_ROOT_WORSE_ROUTE == static_cast<int>(RootCause::Kind::worse_route));
static_assert(RCN_STEP_KEPT == static_cast<int>(History::What::kept));

History& history(rcn_core* core) { return core->reactor.engine().history(); }

void visit_event(const History::Event& event, void (*visit)(const rcn_event*, void*), void* arg) {
    const rcn_event copy{
        event.id,       c_root(event.root),  to_c(event.first_seen), to_c(event.last_seen),
        event.prefixes, event.paths_skipped, event.paths_avoidable,  to_c(event.first_prefix),
        event.reported};
    visit(&copy, arg);
}

}  // namespace

void rcn_history_clear(rcn_core* core) noexcept {
    history(core).clear(core->bgpd.now());
    core->reactor.rerouting.reroutes().latest().clear();
}

void rcn_for_each_event(rcn_core* core, size_t most, void (*visit)(const rcn_event*, void*),
                        void* arg) noexcept {
    const auto& events = history(core).events();
    for (size_t index = events.size() - std::min(most, events.size()); index < events.size();
         ++index) {
        visit_event(events[index], visit, arg);
    }
}

void rcn_for_each_step(rcn_core* core, const rcn_prefix* prefix, size_t most,
                       void (*visit)(const rcn_step*, void*), void* arg) noexcept {
    for (const History::Step& step : core->reactor.engine().explain(from_c(*prefix), most)) {
        const rcn_step copy{*prefix,
                            static_cast<rcn_step_kind>(step.what),
                            step.watch_only,
                            to_c(step.time),
                            c_root(step.root),
                            {to_c(step.path.neighbor),
                             {step.path.hops.data(), step.path.length},
                             step.path.shortened}};
        visit(&copy, arg);
    }
}

int rcn_longest_explained(rcn_core* core, const rcn_prefix* address) noexcept {
    return core->reactor.engine().longest_explained(from_c(*address));
}

void rcn_take_news(rcn_core* core, void (*visit)(const rcn_event*, void*), void* arg) noexcept {
    for (const History::Event& event : history(core).take_news()) {
        visit_event(event, visit, arg);
    }
}

uint64_t rcn_history_take_missed(rcn_core* core) noexcept { return history(core).take_missed(); }

bool rcn_history_forgotten_until(rcn_core* core, int64_t* when) noexcept {
    return c_time(history(core).forgotten_until(), when);
}

rcn_history_state rcn_history_state_of(rcn_core* core) noexcept {
    const History::Counts& counts = history(core).counts();
    return {counts.events, counts.events_missed, counts.steps_dropped, 0};
}

bool rcn_log_admits(rcn_core* core, rcn_log log, uint64_t id) noexcept {
    return core->logs.at(log).admits(id, core->bgpd.now());
}

uint64_t rcn_log_take_left_out(rcn_core* core, rcn_log log) noexcept {
    return core->logs.at(log).take_left_out();
}

const char* rcn_plain_text(char* text, const char* bytes) noexcept {
    const std::string plain = plain_text(bytes == nullptr ? "" : bytes, RCN_PLAIN_TEXT_SIZE - 1);
    std::memcpy(text, plain.c_str(), plain.size() + 1);
    return text;
}
