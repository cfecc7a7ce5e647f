// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/c_notices.h"

#include "core/c_handles.h"

using namespace rcn;

static_assert(RCN_NOTICE_MESSAGE_TYPE == wire::notice_message_type);
static_assert(RCN_NETWORK_NOTICE == static_cast<int>(Notice::Kind::network));

void rcn_notices_configure(rcn_engine* engine, const rcn_notice_settings* settings) noexcept {
    engine->notifier.configure({settings->enabled, settings->rate, settings->limit,
                                std::chrono::milliseconds{settings->probe_timeout_msec},
                                settings->hop_limit});
}

void rcn_notices_set_sessions(rcn_engine* engine, const rcn_notice_session* sessions, size_t count,
                              int64_t now) noexcept {
    std::vector<Session> all;
    for (const auto& [id, speaker, held, negotiated, wanted, graceful] :
         std::span{sessions, count}) {
        all.push_back({NeighborId{id}, from_c(speaker), held, negotiated, wanted, graceful});
    }
    engine->drop_unused_trail();
    engine->notifier.set_sessions(all, at(now));
}

void rcn_notices_session_closing(rcn_engine* engine, uint64_t neighbor) noexcept {
    engine->notifier.session_closing(NeighborId{neighbor});
}

bool rcn_update_revokes_notice(rcn_engine* engine) noexcept {
    return engine->notifier.stamps_received(engine->reader.attribute().stamps);
}

void rcn_network_lost(rcn_engine* engine, const rcn_prefix* prefix) noexcept {
    engine->notifier.network_lost(from_c(prefix));
}

bool rcn_link_is_announced_dead(const rcn_engine* engine, const rcn_trail* trail) noexcept {
    const Engine& core = engine->engine;
    return !view(trail).empty() &&
           core.notices().link(core.settings().self, view(trail).front().speaker) != nullptr;
}

const char* rcn_notice_receive(rcn_engine* engine, uint64_t neighbor, rcn_bytes body,
                               bool has_marks, int64_t now, void (*visit)(const rcn_prefix*, void*),
                               void* arg) noexcept {
    const auto [fault, network] =
        engine->notifier.receive(NeighborId{neighbor}, {body.data, body.size}, has_marks, at(now));
    if (network) {
        engine->network_cause = {network->cause(), network->life};
        for (const Prefix& prefix : network->prefixes) {
            const rcn_prefix listed = c_prefix(prefix);
            visit(&listed, arg);
        }
    }
    return fault ? wire::describe(*fault) : nullptr;
}

rcn_heard rcn_notice_hear(rcn_engine* engine, const rcn_prefix* prefix, uint64_t neighbor,
                          bool has_marks, int64_t now) noexcept {
    return to_c(engine->engine.hear(from_c(prefix), {&engine->network_cause, 1},
                                    NeighborId{neighbor}, has_marks, at(now),
                                    Engine::Source::notice));
}

rcn_chores rcn_notices_run(rcn_engine* engine, int64_t now,
                           void (*send)(uint64_t, rcn_bytes)) noexcept {
    for (const auto& [to, body] : engine->notifier.run(at(now))) {
        send(static_cast<std::uint64_t>(to), {body.data(), body.size()});
    }
    const Notifier::Chores chores = engine->notifier.take_chores();
    return {chores.check_paths, chores.lapsed, chores.refresh};
}

bool rcn_notices_next_due(const rcn_engine* engine, int64_t* when) noexcept {
    return c_time(engine->notifier.next_due(), when);
}

bool rcn_lapsed_over(const rcn_engine* engine, const rcn_trail* trail, rcn_cause* notice) noexcept {
    const NoticeTable::Entry* entry = engine->engine.notices().lapsed_over(view(trail));
    if (entry != nullptr) {
        *notice = to_c({}, *entry);
    }
    return entry != nullptr;
}

void rcn_notices_forget_lapsed(rcn_engine* engine) noexcept {
    engine->engine.notices().forget_lapsed();
}

void rcn_for_each_notice(const rcn_engine* engine, void (*visit)(const rcn_notice*, void*),
                         void* arg) noexcept {
    engine->engine.notices().for_each_live([&](const NoticeTable::Entry& entry) {
        const rcn_notice notice{to_c({}, entry), to_c(entry.notice.originator),
                                to_c(entry.notice.subject), entry.prefixes};
        visit(&notice, arg);
    });
}

bool rcn_get_special_neighbor(rcn_engine* engine, uint64_t neighbor,
                              rcn_special_neighbor* special) noexcept {
    engine->drop_unused_trail();
    const auto found = engine->notifier.special(NeighborId{neighbor});
    if (!found) {
        return false;
    }
    engine->detours.clear();
    for (const LinkMap::Route& route : found->detours) {
        engine->detours.push_back({to_c(route.front()), route.size() > 1, to_c(route.back())});
    }
    *special = {to_c(found->speaker), found->singly_connected, engine->detours.data(),
                engine->detours.size()};
    return true;
}

rcn_notice_state rcn_notices_state(const rcn_engine* engine) noexcept {
    return engine->notifier.state();
}
