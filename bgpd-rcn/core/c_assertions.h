/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Consistency assertions, for C, on the terms of c_api.h. See assertions.h. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "core/c_api.h"

#ifdef __cplusplus
extern "C" {
#endif

struct rcn_assertions;

struct rcn_assertion_settings {
    bool enabled;
    bool watch_only;
    uint32_t hold_seconds;
    uint32_t limit;
};

struct rcn_session {
    uint64_t id;
    uint32_t external_as;
    uint32_t epoch;
    bool established;
    bool failure_withdrawals;
    bool has_rcn;
    bool sends_add_path;
    bool ipv6;
};

struct rcn_route {
    uint64_t neighbor;
    const uint32_t* as_path;
    size_t as_path_length;
    const struct rcn_trail* trail;
    bool stale;
};

struct rcn_conflict {
    size_t route;
    uint64_t neighbor;
};

/* Ordered by route. Lasts until the next is made. */
struct rcn_conflicts {
    const struct rcn_conflict* each;
    size_t count;
};

struct rcn_assertions* rcn_assertions_new(void) RCN_NOEXCEPT;
void rcn_assertions_free(struct rcn_assertions* assertions) RCN_NOEXCEPT;
void rcn_assertions_configure(struct rcn_assertions* assertions,
                              const struct rcn_assertion_settings* settings) RCN_NOEXCEPT;
void rcn_assertions_set_sessions(struct rcn_assertions* assertions,
                                 const struct rcn_session* sessions, size_t count) RCN_NOEXCEPT;

bool rcn_same_route(const struct rcn_route* a, const struct rcn_route* b) RCN_NOEXCEPT;
bool rcn_assertions_hear(struct rcn_assertions* assertions, const struct rcn_prefix* prefix,
                         uint64_t neighbor, const struct rcn_route* held,
                         const struct rcn_route* after, int64_t now) RCN_NOEXCEPT;
/* False if the prefix is not in flux, and so has no conflicts. */
bool rcn_assertions_expiry_of(const struct rcn_assertions* assertions,
                              const struct rcn_prefix* prefix, int64_t* when) RCN_NOEXCEPT;
struct rcn_conflicts rcn_assertions_conflicts(struct rcn_assertions* assertions,
                                              const struct rcn_prefix* prefix,
                                              const struct rcn_route* routes, size_t count,
                                              bool for_marking) RCN_NOEXCEPT;
void rcn_assertions_for_each_disputed(const struct rcn_assertions* assertions,
                                      void (*visit)(const struct rcn_prefix* prefix, void* arg),
                                      void* arg) RCN_NOEXCEPT;

bool rcn_assertions_next_expiry(const struct rcn_assertions* assertions,
                                int64_t* when) RCN_NOEXCEPT;
bool rcn_assertions_pop_expired(struct rcn_assertions* assertions, int64_t now,
                                struct rcn_prefix* prefix) RCN_NOEXCEPT;
/* All but the marks, which the caller makes. */
struct rcn_assertion_state rcn_assertions_state(const struct rcn_assertions* assertions)
    RCN_NOEXCEPT;
void rcn_assertions_clear_counters(struct rcn_assertions* assertions) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
