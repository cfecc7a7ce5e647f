/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the core needs of bgpd: the adapter defines these, in frr/routing/. They are the methods of
 * Table and Host in core/routing/, where each is explained.
 */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "capi/values.h"

#ifdef __cplusplus
extern "C" {
#endif

enum rcn_flag {
    RCN_OBSOLETE,
    RCN_INFEASIBLE,
    RCN_REVISIT,
    RCN_SETBACK,
    RCN_WORSE,
    RCN_UNTOLD,
    RCN_LAST_RESORT,
    RCN_BEST,
    RCN_CHANGED,
    RCN_GONE,
    RCN_DAMPENED,
    RCN_STALE
};

struct rcn_source {
    uint64_t neighbor;
    bool is_lost;
    bool is_up;
    bool has_rcn;
    bool has_cuts;
};

struct rcn_recipient {
    uint64_t neighbor;
    bool discards;
    bool is_caught_up;
    size_t room;
};

struct rcn_route {
    uint64_t neighbor;
    struct rcn_as_path as_path;
    const struct rcn_trail* trail;
    bool stale;
};

struct bgp_dest* rcn_table_find(struct rcn_instance* instance, const struct rcn_prefix* prefix);
struct rcn_prefix rcn_prefix_of(const struct bgp_dest* dest);
bool rcn_table_walk(struct rcn_instance* instance, bool ipv6, const struct rcn_prefix* after,
                    bool (*visit)(struct bgp_dest* dest, const void* arg), const void* arg);

struct bgp_path_info* rcn_table_next_path(struct bgp_dest* dest, struct bgp_path_info* after);
struct bgp_path_info* rcn_table_first_with(struct bgp_dest* dest, enum rcn_flag flag);
bool rcn_path_has(const struct bgp_path_info* path, enum rcn_flag flag);
void rcn_path_set(struct bgp_path_info* path, enum rcn_flag flag, bool value);
struct rcn_trail* rcn_path_trail(const struct bgp_path_info* path);
void rcn_path_set_trail(struct bgp_path_info* path, struct rcn_trail* trail);
struct rcn_source rcn_path_source(const struct bgp_path_info* path);
bool rcn_path_received_route(const struct bgp_path_info* path, struct rcn_route* route);
struct rcn_path_sketch rcn_path_sketch_of(const struct bgp_path_info* path);
bool rcn_path_is_as_good(struct bgp_path_info* path, struct bgp_path_info* other);
bool rcn_path_ties_with(const struct bgp_path_info* path, const struct bgp_path_info* best);
size_t rcn_path_internal_hops(const struct bgp_path_info* path);
void rcn_table_set_unfiltered_trail(struct bgp_dest* dest, uint64_t neighbor,
                                    struct rcn_trail* trail);

bool rcn_path_next_hop(struct bgp_path_info* path, struct rcn_next_hop* hop);
bool rcn_table_install_again(struct bgp_dest* dest);

struct bgp_adj_out* rcn_table_next_sent(struct bgp_dest* dest, struct bgp_adj_out* after);
struct rcn_trail* rcn_sent_trail(const struct bgp_adj_out* adj);
void rcn_sent_set_trail(struct bgp_adj_out* adj, struct rcn_trail* trail);
bool rcn_sent_is_queued(const struct bgp_adj_out* adj);
bool rcn_sent_has_overlap_waiting(const struct bgp_adj_out* adj);
enum rcn_stamping rcn_sent_stamping(const struct bgp_adj_out* adj,
                                    const struct bgp_path_info* best);
void rcn_sent_recipients(const struct bgp_adj_out* adj,
                         void (*add)(const struct rcn_recipient* recipient, void* list),
                         void* list);

void rcn_table_select(struct bgp_dest* dest, struct bgp_path_info* moved);
void rcn_table_select_all(struct bgp_dest* dest, size_t count,
                          struct bgp_path_info* (*path_at)(size_t index, const void* moved),
                          const void* moved);
size_t rcn_table_selections_waiting(const struct rcn_instance* instance);
bool rcn_table_selection_wait(const struct rcn_instance* instance, const struct bgp_dest* dest,
                              int64_t* wait);
void rcn_table_set_selection_wait(struct rcn_instance* instance, int64_t wait);

void rcn_table_offer_again(struct bgp_path_info* best, bool to_others_too);
bool rcn_table_can_announce_later(struct bgp_dest* dest);
void rcn_table_announce(struct bgp_path_info* best);
bool rcn_table_is_held_by_mrai(struct update_subgroup* subgroup);

struct rcn_mrai_judge {
    bool (*may_pass)(uint64_t neighbor, int64_t mrai, const void* arg);
    const void* arg;
};

bool rcn_table_let_pass(const struct rcn_instance* instance, struct update_subgroup* subgroup,
                        struct rcn_mrai_judge judge);

int64_t rcn_now(void);
int64_t rcn_lately(void);
void rcn_host_wake_at(struct rcn_instance* instance, enum rcn_timer which, int64_t due);
void rcn_host_wake_soon(struct rcn_instance* instance, enum rcn_timer which);
bool rcn_host_should_yield(struct rcn_instance* instance);

struct rcn_notice_session {
    uint64_t id;
    struct rcn_speaker speaker;
    bool held;
    bool negotiated;
    bool wanted;
    bool graceful;
    bool has_cuts;
};

struct rcn_assertion_session {
    uint64_t id;
    uint32_t external_as;
    uint32_t epoch;
    bool established;
    bool failure_withdrawals;
    bool has_rcn;
    bool sends_add_path;
    bool ipv6;
};

bool rcn_host_notice_sessions(struct rcn_instance* instance,
                              void (*add)(const struct rcn_notice_session* session, void* list),
                              void* list);
void rcn_host_assertion_sessions(struct rcn_instance* instance,
                                 void (*add)(const struct rcn_assertion_session* session,
                                             void* list),
                                 void* list);
/* The attribute is framed. */
void rcn_host_send_query(uint64_t neighbor, struct rcn_bytes attribute);
void rcn_host_send_message(uint64_t neighbor, struct rcn_bytes body);

enum rcn_report {
    RCN_HISTORY_CHANGED,
    RCN_NEW_CAUSE,
    RCN_NAMED_OURSELVES,
    RCN_FALSELY_NAMED,
    RCN_DISTRUSTED,
    RCN_FALSELY_ANNOUNCED_DEAD
};

void rcn_host_report(struct rcn_instance* instance, enum rcn_report report, uint64_t neighbor,
                     struct bgp_dest* dest);

/* A kind counts from 0 through RCN_MEMORY_KINDS. */
void* rcn_host_allocate(int kind, size_t size);
void rcn_host_release(int kind, void* block);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
