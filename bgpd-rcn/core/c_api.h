/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The core, for C. Times are microseconds on any monotonic clock. No exception leaves these
 * functions: running out of memory ends the process, as it does everywhere in FRR.
 */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/counters.h"

#ifdef __cplusplus
#define RCN_NOEXCEPT noexcept
extern "C" {
#else
#define RCN_NOEXCEPT
#endif

struct rcn_speaker {
    uint32_t asn;
    uint32_t router_id; /* host byte order */
};

struct rcn_stamp {
    struct rcn_speaker speaker;
    uint64_t tick;
    bool unclocked; /* made for a neighbour that gave none */
};

struct rcn_prefix {
    bool ipv6;
    uint8_t length;
    uint8_t address[16];
};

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

struct rcn_heard {
    bool new_cause;
    bool about_us;
};

/* Trails: immutable and reference-counted. NULL is the empty one. */
struct rcn_trail;

void rcn_trail_ref(struct rcn_trail* trail) RCN_NOEXCEPT;
void rcn_trail_unref(struct rcn_trail* trail) RCN_NOEXCEPT;
bool rcn_trail_stamp(const struct rcn_trail* trail, size_t index,
                     struct rcn_stamp* stamp) RCN_NOEXCEPT;

/* The engine of one speaker. */
struct rcn_engine;

struct rcn_settings {
    struct rcn_speaker self;
    uint32_t hold_seconds;
    uint32_t cause_limit;
    bool watch_only;
    bool ghost_flushing;
};

struct rcn_engine* rcn_engine_new(uint64_t wall_clock, uint64_t random_seed,
                                  int64_t now) RCN_NOEXCEPT;
void rcn_engine_free(struct rcn_engine* engine) RCN_NOEXCEPT;
void rcn_engine_configure(struct rcn_engine* engine,
                          const struct rcn_settings* settings) RCN_NOEXCEPT;
/* Stands in for the trail of a sent route once we have named ourselves. Not a new reference. */
struct rcn_trail* rcn_overtaken(struct rcn_engine* engine) RCN_NOEXCEPT;

/* Selecting. */
bool rcn_is_obsolete(const struct rcn_engine* engine, const struct rcn_prefix* prefix,
                     const struct rcn_trail* trail, struct rcn_cause* why) RCN_NOEXCEPT;
void rcn_marked(struct rcn_engine* engine, const struct rcn_prefix* prefix,
                int64_t now) RCN_NOEXCEPT;
bool rcn_setback(struct rcn_engine* engine, const struct rcn_prefix* prefix, bool explained,
                 bool equal_replacement, int64_t now) RCN_NOEXCEPT;
enum rcn_news { RCN_LOCAL_LOSS, RCN_NEW_CAUSE, RCN_OTHER_NEWS };
/* The wait to use instead of `remaining`, or -1. */
int64_t rcn_hurry(struct rcn_engine* engine, const struct rcn_prefix* prefix,
                  const struct rcn_trail* best, enum rcn_news news, int64_t remaining,
                  size_t backlog, int64_t now) RCN_NOEXCEPT;
/* False if bgpd's waits stay as they are for a backlog of so many prefixes. */
bool rcn_may_hurry(const struct rcn_engine* engine, size_t backlog) RCN_NOEXCEPT;

/* Queries. Each is a framed attribute, empty for none, that lasts until the next is made. */
struct rcn_bytes {
    const uint8_t* data;
    size_t size;
};

bool rcn_next_doubt(struct rcn_engine* engine, int64_t* when) RCN_NOEXCEPT;
bool rcn_pop_doubt(struct rcn_engine* engine, int64_t now, struct rcn_prefix* prefix) RCN_NOEXCEPT;
size_t rcn_census_begin_round(struct rcn_engine* engine, uint64_t cleared,
                              int64_t now) RCN_NOEXCEPT;
void rcn_census_end(struct rcn_engine* engine) RCN_NOEXCEPT;
struct rcn_bytes rcn_query(struct rcn_engine* engine, const struct rcn_prefix* prefix,
                           const struct rcn_trail* trail, uint8_t type, int64_t now) RCN_NOEXCEPT;
/* If the attribute just read was a query: pass it on, or else hear it. */
bool rcn_update_take_query(struct rcn_engine* engine, struct rcn_prefix* prefix) RCN_NOEXCEPT;
struct rcn_bytes rcn_query_pass_on(struct rcn_engine* engine, const struct rcn_trail* best,
                                   uint64_t asker, uint8_t type, int64_t now) RCN_NOEXCEPT;
struct rcn_heard rcn_query_hear(struct rcn_engine* engine, uint64_t asker, bool has_marks,
                                int64_t now) RCN_NOEXCEPT;

/* Expiry. */
bool rcn_next_expiry(const struct rcn_engine* engine, int64_t* when) RCN_NOEXCEPT;
bool rcn_pop_expired(struct rcn_engine* engine, int64_t now, struct rcn_cause* cause) RCN_NOEXCEPT;
bool rcn_unconfirmed(struct rcn_engine* engine, uint64_t teller, size_t marks,
                     int64_t expired) RCN_NOEXCEPT;
/* Every cause and notice; then check all paths again. */
void rcn_forget(struct rcn_engine* engine) RCN_NOEXCEPT;

/* State, for display. */
struct rcn_neighbor_state {
    struct rcn_neighbor_counters counters;
    int64_t distrusted_for;
};

struct rcn_speaker rcn_self(const struct rcn_engine* engine) RCN_NOEXCEPT;
uint64_t rcn_clock(const struct rcn_engine* engine) RCN_NOEXCEPT;
size_t rcn_live_causes(const struct rcn_engine* engine) RCN_NOEXCEPT;
void rcn_for_each_cause(const struct rcn_engine* engine, size_t most_prefixes,
                        void (*visit)(const struct rcn_cause* cause, void* arg),
                        void* arg) RCN_NOEXCEPT;
struct rcn_counters rcn_get_counters(struct rcn_engine* engine) RCN_NOEXCEPT;
void rcn_clear_counters(struct rcn_engine* engine) RCN_NOEXCEPT;
struct rcn_neighbor_state rcn_get_neighbor(struct rcn_engine* engine, uint64_t neighbor,
                                           int64_t now) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
