/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The core's values, for C. Times are microseconds on any monotonic clock. No exception leaves a
 * function of this folder: running out of memory ends the process, as it does everywhere in FRR.
 */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include <stddef.h>

#include "core/base/config.h"
#include "core/base/counters.h"

#ifdef __cplusplus
#define RCN_NOEXCEPT noexcept
extern "C" {
#else
#define RCN_NOEXCEPT
#endif

/* The core of one speaker: a Reactor. */
struct rcn_core;

/* The adapter's and bgpd's. The core only hands them back. */
struct rcn_instance;
struct bgp_dest;
struct bgp_path_info;
struct bgp_adj_out;
struct update_subgroup;

struct rcn_bytes {
    const uint8_t* data;
    size_t size;
};

struct rcn_speaker {
    uint32_t asn;
    uint32_t router_id; /* host byte order */
};

struct rcn_stamp {
    struct rcn_speaker speaker;
    uint64_t tick;
    bool unclocked; /* made for a neighbour that gave none */
    uint16_t run;
    /* See Place in core/base/types.h. */
    bool same_hop;
    bool after_gap;
    bool link_bypassed;
    bool hop_bypassed;
};

struct rcn_prefix {
    bool ipv6;
    uint8_t address[16];
    uint8_t length;
};

/* See core/reroute/fib.h. */
struct rcn_next_hop {
    uint32_t interface;
    uint8_t address[16];
    bool ipv6;
    bool is_onlink;
};

struct rcn_weighted {
    struct rcn_next_hop hop;
    uint64_t weight;
};

/* Empty for a path that is not one sequence. */
struct rcn_as_path {
    const uint32_t* hops;
    size_t length;
};

struct rcn_path_sketch {
    uint64_t neighbor; /* 0 for a route of our own */
    struct rcn_as_path as_path;
    bool shortened;
};

/* See core/base/root_cause.h. */
enum rcn_root_kind {
    RCN_ROOT_ROUTE,
    RCN_ROOT_LINK,
    RCN_ROOT_ROUTER,
    RCN_ROOT_NETWORK,
    RCN_ROOT_SESSION_DOWN,
    RCN_ROOT_LOCAL_WITHDRAWAL,
    RCN_ROOT_PLAIN_WITHDRAWAL,
    RCN_ROOT_WORSE_ROUTE
};

struct rcn_root_cause {
    enum rcn_root_kind kind;
    struct rcn_speaker speaker;
    uint64_t tick;
    struct rcn_speaker other;
    uint64_t neighbor;
};

/* See core/routing/host.h. */
enum rcn_timer {
    RCN_TIMER_CAUSES,
    RCN_TIMER_DOUBTS,
    RCN_TIMER_CENSUS,
    RCN_TIMER_NOTICES,
    RCN_TIMER_SWEEP,
    RCN_TIMER_STATEMENTS,
    RCN_TIMER_REVIEW,
    RCN_TIMER_GHOSTS,
    RCN_TIMER_REFRESHES,
    RCN_TIMER_REGROUPING,
    RCN_TIMERS
};

/* See core/rcn/cuts.h. */
enum rcn_stamping { RCN_NO_STAMPS, RCN_PLAIN_STAMPS, RCN_CUTS, RCN_PASSIVE };

/* Trails: immutable and reference-counted. NULL is the empty one. */
struct rcn_trail;

enum rcn_log { RCN_LOG_OF_ROOT_CAUSES, RCN_LOG_OF_REROUTES, RCN_LOGS };

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
