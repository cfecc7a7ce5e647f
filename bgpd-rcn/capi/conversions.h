// SPDX-License-Identifier: GPL-2.0-or-later
// Between the values of C and those of the core.
#pragma once

#include <bit>

#include "capi/values.h"
#include "core/routing/table.h"

namespace rcn {

static_assert(offsetof(rcn_prefix, length) == offsetof(Prefix, length));
static_assert(offsetof(rcn_next_hop, is_onlink) == offsetof(NextHop, is_onlink));

inline Time at(std::int64_t microseconds) { return Time{Duration{microseconds}}; }
inline std::int64_t to_c(Time time) { return time.time_since_epoch().count(); }

inline bool c_time(std::optional<Time> time, std::int64_t* when) {
    *when = to_c(time.value_or(Time{}));
    return time.has_value();
}

inline Prefix from_c(const rcn_prefix& prefix) { return std::bit_cast<Prefix>(prefix); }
inline rcn_prefix to_c(const Prefix& prefix) { return std::bit_cast<rcn_prefix>(prefix); }
inline NextHop from_c(const rcn_next_hop& hop) { return std::bit_cast<NextHop>(hop); }
inline rcn_next_hop to_c(const NextHop& hop) { return std::bit_cast<rcn_next_hop>(hop); }
inline Speaker from_c(const rcn_speaker& speaker) { return {speaker.asn, speaker.router_id}; }
inline rcn_speaker to_c(const Speaker& speaker) { return {speaker.asn, speaker.router_id}; }
inline std::uint64_t to_c(NeighborId neighbor) { return static_cast<std::uint64_t>(neighbor); }
inline AsPathView from_c(const rcn_as_path& path) { return {path.hops, path.length}; }

inline rcn_root_cause c_root(const RootCause& root) {
    return {static_cast<rcn_root_kind>(root.kind), to_c(root.cause.speaker),
            static_cast<std::uint64_t>(root.cause.tick), to_c(root.other), to_c(root.neighbor)};
}

inline KeptTrail* from_c(rcn_trail* trail) { return reinterpret_cast<KeptTrail*>(trail); }
inline const KeptTrail* from_c(const rcn_trail* trail) {
    return reinterpret_cast<const KeptTrail*>(trail);
}
inline rcn_trail* to_c(KeptTrail* trail) { return reinterpret_cast<rcn_trail*>(trail); }

inline DestId from_c(bgp_dest* dest) { return std::bit_cast<DestId>(dest); }
inline bgp_dest* to_c(DestId dest) { return std::bit_cast<bgp_dest*>(dest); }
inline PathId from_c(bgp_path_info* path) { return std::bit_cast<PathId>(path); }
inline bgp_path_info* to_c(PathId path) { return std::bit_cast<bgp_path_info*>(path); }
inline SentId from_c(bgp_adj_out* sent) { return std::bit_cast<SentId>(sent); }
inline bgp_adj_out* to_c(SentId sent) { return std::bit_cast<bgp_adj_out*>(sent); }
inline AudienceId from_c(update_subgroup* group) { return std::bit_cast<AudienceId>(group); }
inline update_subgroup* to_c(AudienceId group) { return std::bit_cast<update_subgroup*>(group); }

}  // namespace rcn
