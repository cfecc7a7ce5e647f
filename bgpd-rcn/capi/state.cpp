// SPDX-License-Identifier: GPL-2.0-or-later
#include "capi/state.h"

#include <algorithm>

#include "capi/handles.h"

using namespace rcn;

namespace {

static_assert(RCN_NETWORK_NOTICE == static_cast<int>(Notice::Kind::network));

rcn_cause cause_of(const Prefix& prefix, const SequenceTable::Entry& entry) {
    return {to_c(prefix),
            to_c(entry.cause.speaker),
            static_cast<std::uint64_t>(entry.cause.tick),
            to_c(entry.teller),
            to_c(entry.expires),
            entry.by_notice ? RCN_NETWORK_NOTICE : RCN_NO_NOTICE};
}

rcn_cause cause_of(const Prefix& prefix, const NoticeTable::Entry& entry) {
    rcn_cause cause = cause_of(prefix, SequenceTable::Entry{entry.notice.cause(), entry.teller,
                                                            entry.heard, entry.expires});
    cause.notice = static_cast<rcn_notice_kind>(entry.notice.kind);
    return cause;
}

}  // namespace

rcn_speaker rcn_self(rcn_core* core) noexcept {
    return to_c(core->reactor.engine().settings().self);
}

uint64_t rcn_clock(rcn_core* core) noexcept {
    return static_cast<std::uint64_t>(core->reactor.engine().clock());
}

rcn_counters rcn_counters_of(rcn_core* core) noexcept { return core->reactor.engine().counters(); }

rcn_mark_state rcn_mark_state_of(const rcn_core* core) noexcept {
    return core->reactor.mark_state();
}

rcn_notice_state rcn_notice_state_of(const rcn_core* core) noexcept {
    return core->reactor.notices.state();
}

rcn_assertion_state rcn_assertion_state_of(const rcn_core* core) noexcept {
    return core->reactor.feasibility.state();
}

uint64_t rcn_ghosts_flushed(const rcn_core* core) noexcept {
    return core->reactor.offering.ghosts_flushed();
}

rcn_neighbor_state rcn_neighbor_state_of(rcn_core* core, uint64_t neighbor) noexcept {
    const Neighbor& known = core->reactor.engine().neighbors()[NeighborId{neighbor}];
    const Time now = core->bgpd.now();
    return {known.counters, (std::max(known.trust.distrusted_until(), now) - now).count()};
}

void rcn_for_each_cause(rcn_core* core, size_t most_prefixes,
                        void (*visit)(const rcn_cause*, void*), void* arg) noexcept {
    core->reactor.engine().table().for_each(
        most_prefixes, [&](const Prefix& prefix, const SequenceTable::Entry& entry) {
            const rcn_cause cause = cause_of(prefix, entry);
            visit(&cause, arg);
        });
}

void rcn_for_each_cause_of(rcn_core* core, const rcn_prefix* prefix,
                           void (*visit)(const rcn_cause*, void*), void* arg) noexcept {
    const Prefix sought = from_c(*prefix);
    for (const SequenceTable::Entry& entry : core->reactor.engine().table().entries(sought)) {
        const rcn_cause cause = cause_of(sought, entry);
        visit(&cause, arg);
    }
}

void rcn_for_each_notice(rcn_core* core, void (*visit)(const rcn_notice*, void*),
                         void* arg) noexcept {
    core->reactor.engine().notices().for_each_live([&](const NoticeTable::Entry& entry) {
        const rcn_notice notice{cause_of({}, entry), to_c(entry.notice.originator),
                                to_c(entry.notice.subject), entry.prefixes};
        visit(&notice, arg);
    });
}

bool rcn_why_obsolete(rcn_core* core, bgp_dest* dest, bgp_path_info* path,
                      rcn_cause* why) noexcept {
    const Prefix prefix = core->bgpd.prefix(from_c(dest));
    const TrailView trail = view(core->bgpd.trail(from_c(path)));
    const auto found = [&](const auto* entry) {
        if (entry != nullptr) {
            *why = cause_of(prefix, *entry);
        }
        return entry != nullptr;
    };
    const Engine& engine = core->reactor.engine();
    return found(engine.cause_against(prefix, trail)) || found(engine.notices().condemning(trail));
}

rcn_infeasibility rcn_why_infeasible(rcn_core* core, bgp_dest* dest, bgp_path_info* path) noexcept {
    static std::vector<std::uint64_t> neighbors;
    Feasibility& feasibility = core->reactor.feasibility;
    neighbors.clear();
    for (const NeighborId neighbor : feasibility.conflicts_of(from_c(dest), from_c(path))) {
        neighbors.push_back(to_c(neighbor));
    }
    const auto expiry = feasibility.assertions().expiry_of(core->bgpd.prefix(from_c(dest)));
    return {to_c(expiry.value_or(Time{})), neighbors.data(), neighbors.size()};
}

bool rcn_special_neighbor_of(rcn_core* core, uint64_t neighbor,
                             rcn_special_neighbor* special) noexcept {
    static std::vector<rcn_detour> detours;
    const auto found = core->reactor.notices.special(NeighborId{neighbor});
    if (!found) {
        return false;
    }
    detours.clear();
    for (const LinkMap::Route& route : found->detours) {
        detours.push_back({to_c(route.front()), route.size() > 1, to_c(route.back())});
    }
    *special = {to_c(found->speaker), found->singly_connected, detours.data(), detours.size()};
    return true;
}
