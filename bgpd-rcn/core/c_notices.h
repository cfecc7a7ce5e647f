/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Failure notices, for C, on the terms of c_api.h. See notifier.h. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "core/c_api.h"

#ifdef __cplusplus
extern "C" {
#endif

#define RCN_NOTICE_MESSAGE_TYPE 239

struct rcn_notice_settings {
    bool enabled;
    uint32_t rate;
    uint32_t limit;
    uint32_t probe_timeout_msec;
    uint32_t hop_limit;
};

struct rcn_notice_session {
    uint64_t id;
    struct rcn_speaker speaker;
    bool held;
    bool negotiated;
    bool wanted;
    bool graceful;
};

void rcn_notices_configure(struct rcn_engine* engine,
                           const struct rcn_notice_settings* settings) RCN_NOEXCEPT;
void rcn_notices_set_sessions(struct rcn_engine* engine, const struct rcn_notice_session* sessions,
                              size_t count, int64_t now) RCN_NOEXCEPT;
void rcn_notices_session_closing(struct rcn_engine* engine, uint64_t neighbor) RCN_NOEXCEPT;
/* True if the attribute just read disproves a notice; then run soon. */
bool rcn_update_revokes_notice(struct rcn_engine* engine) RCN_NOEXCEPT;
void rcn_network_lost(struct rcn_engine* engine, const struct rcn_prefix* prefix) RCN_NOEXCEPT;
/* Whether we have announced that the link which this trail came over is dead. */
bool rcn_link_is_announced_dead(const struct rcn_engine* engine,
                                const struct rcn_trail* trail) RCN_NOEXCEPT;

/* Returns an objection or NULL. Of a network notice, hear each prefix that is visited. */
const char* rcn_notice_receive(struct rcn_engine* engine, uint64_t neighbor, struct rcn_bytes body,
                               bool has_marks, int64_t now,
                               void (*visit)(const struct rcn_prefix* prefix, void* arg),
                               void* arg) RCN_NOEXCEPT;
struct rcn_heard rcn_notice_hear(struct rcn_engine* engine, const struct rcn_prefix* prefix,
                                 uint64_t neighbor, bool has_marks, int64_t now) RCN_NOEXCEPT;

struct rcn_chores {
    bool check_paths;
    bool lapsed;
    bool refresh;
};

struct rcn_chores rcn_notices_run(struct rcn_engine* engine, int64_t now,
                                  void (*send)(uint64_t neighbor,
                                               struct rcn_bytes body)) RCN_NOEXCEPT;
bool rcn_notices_next_due(const struct rcn_engine* engine, int64_t* when) RCN_NOEXCEPT;
/* True, with the notice, if one that has expired had condemned the trail. */
bool rcn_lapsed_over(const struct rcn_engine* engine, const struct rcn_trail* trail,
                     struct rcn_cause* notice) RCN_NOEXCEPT;
void rcn_notices_forget_lapsed(struct rcn_engine* engine) RCN_NOEXCEPT;

/* State, for display. */
struct rcn_notice {
    struct rcn_cause cause; /* with no prefix */
    struct rcn_speaker originator;
    struct rcn_speaker subject;
    size_t prefixes;
};

struct rcn_detour {
    struct rcn_speaker via;
    bool is_quadrilateral;
    struct rcn_speaker opposite;
};

/* The detours last until the next call. */
struct rcn_special_neighbor {
    struct rcn_speaker speaker;
    bool singly_connected;
    const struct rcn_detour* detours;
    size_t detour_count;
};

void rcn_for_each_notice(const struct rcn_engine* engine,
                         void (*visit)(const struct rcn_notice* notice, void* arg),
                         void* arg) RCN_NOEXCEPT;
bool rcn_get_special_neighbor(struct rcn_engine* engine, uint64_t neighbor,
                              struct rcn_special_neighbor* special) RCN_NOEXCEPT;
struct rcn_notice_state rcn_notices_state(const struct rcn_engine* engine) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
