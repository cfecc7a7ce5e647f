// SPDX-License-Identifier: GPL-2.0-or-later
// What the C interface's opaque types hold, and its values as the core has them.
#pragma once

#include <algorithm>

#include <memory>

#include "core/c_notices.h"
#include "core/notifier.h"
#include "core/packer.h"
#include "core/reception.h"

struct rcn_trail {
    rcn::Trail stamps;
    std::size_t references = 1;
    bool overtaken = false;
    bool is_mapped = false;
    // Shared, since bgpd frees an instance's paths after its engine.
    std::shared_ptr<rcn::LinkMap> links{};
};

struct rcn_engine {
    rcn::Engine engine;
    std::shared_ptr<rcn::LinkMap> links = std::make_shared<rcn::LinkMap>();
    rcn::Notifier notifier{engine, *links};
    rcn_trail* overtaken = new rcn_trail{{}, 1, true};

    rcn::UpdateReader reader{};
    // Kept from one UPDATE to the next, since a table's routes mostly share their trails.
    rcn_trail* last_received = nullptr;

    rcn::wire::Attribute received_query{};
    rcn::Bytes framed_query{};

    rcn::Packer packer{};
    rcn::Time packet_time{};
    rcn::wire::Attribute scratch{};

    rcn::RelayedCause network_cause{};
    std::vector<rcn_detour> detours{};

    // Or its links would stay on the map.
    void drop_unused_trail() { rcn_trail_unref(std::exchange(last_received, nullptr)); }
};

namespace rcn {

inline Time at(std::int64_t microseconds) { return Time{Duration{microseconds}}; }

inline bool c_time(std::optional<Time> time, std::int64_t* when) {
    *when = time.value_or(Time{}).time_since_epoch().count();
    return time.has_value();
}

inline TrailView view(const rcn_trail* trail) {
    return trail == nullptr ? TrailView{} : trail->stamps;
}

inline Prefix from_c(const rcn_prefix* prefix) {
    return {prefix->ipv6, std::to_array(prefix->address), prefix->length};
}

inline rcn_prefix c_prefix(const Prefix& prefix) {
    rcn_prefix copy{prefix.ipv6, prefix.length, {}};
    std::ranges::copy(prefix.address, copy.address);
    return copy;
}

inline Speaker from_c(const rcn_speaker& speaker) { return {speaker.asn, speaker.router_id}; }

inline rcn_speaker to_c(const Speaker& speaker) { return {speaker.asn, speaker.router_id}; }

inline rcn_heard to_c(const Engine::Heard& heard) { return {heard.new_cause, heard.about_us}; }

inline rcn_cause to_c(const Prefix& prefix, const SequenceTable::Entry& entry) {
    return {c_prefix(prefix),
            to_c(entry.cause.speaker),
            static_cast<std::uint64_t>(entry.cause.tick),
            static_cast<std::uint64_t>(entry.teller),
            entry.expires.time_since_epoch().count(),
            entry.by_notice ? RCN_NETWORK_NOTICE : RCN_NO_NOTICE};
}

inline rcn_cause to_c(const Prefix& prefix, const NoticeTable::Entry& entry) {
    rcn_cause cause = to_c(prefix, SequenceTable::Entry{entry.notice.cause(), entry.teller,
                                                        entry.heard, entry.expires});
    cause.notice = static_cast<rcn_notice_kind>(entry.notice.kind);
    return cause;
}

}  // namespace rcn
