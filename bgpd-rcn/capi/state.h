/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The core's state, for display. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "capi/values.h"

#ifdef __cplusplus
extern "C" {
#endif

enum rcn_notice_kind {
    RCN_NO_NOTICE,
    RCN_SINGLY_CONNECTED_NOTICE,
    RCN_MULTIPLY_CONNECTED_NOTICE,
    RCN_LINK_NOTICE,
    RCN_NETWORK_NOTICE
};

struct rcn_cause {
    struct rcn_prefix prefix;
    struct rcn_speaker speaker;
    uint64_t tick;
    uint64_t teller; /* a neighbour's id, or 0 for our own cause */
    int64_t expires;
    enum rcn_notice_kind notice; /* that brought it, if no UPDATE has */
};

struct rcn_notice {
    struct rcn_cause cause; /* with no prefix */
    struct rcn_speaker originator;
    struct rcn_speaker subject;
    size_t prefixes;
};

struct rcn_neighbor_state {
    struct rcn_neighbor_counters counters;
    int64_t distrusted_for;
};

struct rcn_detour {
    struct rcn_speaker via;
    bool is_quadrilateral;
    struct rcn_speaker opposite;
};

struct rcn_special_neighbor {
    struct rcn_speaker speaker;
    bool singly_connected;
    const struct rcn_detour* detours;
    size_t detour_count;
};

struct rcn_infeasibility {
    int64_t expires;
    const uint64_t* conflicts_with;
    size_t conflict_count;
};

struct rcn_speaker rcn_self(struct rcn_core* core) RCN_NOEXCEPT;
uint64_t rcn_clock(struct rcn_core* core) RCN_NOEXCEPT;

struct rcn_counters rcn_counters_of(struct rcn_core* core) RCN_NOEXCEPT;
struct rcn_mark_state rcn_mark_state_of(const struct rcn_core* core) RCN_NOEXCEPT;
struct rcn_notice_state rcn_notice_state_of(const struct rcn_core* core) RCN_NOEXCEPT;
struct rcn_assertion_state rcn_assertion_state_of(const struct rcn_core* core) RCN_NOEXCEPT;
uint64_t rcn_ghosts_flushed(const struct rcn_core* core) RCN_NOEXCEPT;
struct rcn_neighbor_state rcn_neighbor_state_of(struct rcn_core* core,
                                                uint64_t neighbor) RCN_NOEXCEPT;

void rcn_for_each_cause(struct rcn_core* core, size_t most_prefixes,
                        void (*visit)(const struct rcn_cause* cause, void* arg),
                        void* arg) RCN_NOEXCEPT;
void rcn_for_each_cause_of(struct rcn_core* core, const struct rcn_prefix* prefix,
                           void (*visit)(const struct rcn_cause* cause, void* arg),
                           void* arg) RCN_NOEXCEPT;
void rcn_for_each_notice(struct rcn_core* core,
                         void (*visit)(const struct rcn_notice* notice, void* arg),
                         void* arg) RCN_NOEXCEPT;
bool rcn_why_obsolete(struct rcn_core* core, struct bgp_dest* dest, struct bgp_path_info* path,
                      struct rcn_cause* why) RCN_NOEXCEPT;

/* The arrays of these two last until the next call. */
struct rcn_infeasibility rcn_why_infeasible(struct rcn_core* core, struct bgp_dest* dest,
                                            struct bgp_path_info* path) RCN_NOEXCEPT;
bool rcn_special_neighbor_of(struct rcn_core* core, uint64_t neighbor,
                             struct rcn_special_neighbor* special) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
