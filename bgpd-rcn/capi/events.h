/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What bgpd tells the core. Each is a method in core/routing/, where it is explained. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "capi/values.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Reactor. */
struct rcn_core* rcn_core_new(struct rcn_instance* instance, uint64_t wall_clock,
                              uint64_t random_seed) RCN_NOEXCEPT;
void rcn_core_free(struct rcn_core* core) RCN_NOEXCEPT;
void rcn_on_config(struct rcn_core* core, struct rcn_speaker self,
                   const struct rcn_config* config) RCN_NOEXCEPT;
void rcn_on_timer(struct rcn_core* core, enum rcn_timer timer) RCN_NOEXCEPT;
void rcn_on_session_up(struct rcn_core* core, uint64_t neighbor) RCN_NOEXCEPT;
void rcn_on_session_ending(struct rcn_core* core, uint64_t neighbor, bool on_purpose,
                           size_t routes) RCN_NOEXCEPT;
void rcn_on_session_down(struct rcn_core* core) RCN_NOEXCEPT;
void rcn_on_neighbors_changed(struct rcn_core* core, bool concerns_notices) RCN_NOEXCEPT;
void rcn_on_neighbor_deleted(struct rcn_core* core, uint64_t neighbor) RCN_NOEXCEPT;
void rcn_on_clear_marks(struct rcn_core* core) RCN_NOEXCEPT;
void rcn_on_clear_counters(struct rcn_core* core) RCN_NOEXCEPT;

/* Receiving. A fault is a phrase that completes "the attribute ...", or NULL. */
struct rcn_claim {
    struct bgp_path_info* replaced;
    bool announces;
    struct rcn_as_path as_path;
};

struct rcn_change {
    enum { RCN_NO_CHANGE, RCN_SOME_CHANGE, RCN_WORSE_CHANGE } kind;
    struct rcn_as_path as_path;
};

bool rcn_attribute_may_be_ours(uint8_t flags) RCN_NOEXCEPT;
void rcn_on_update_begins(struct rcn_core* core) RCN_NOEXCEPT;
const char* rcn_on_attribute(struct rcn_core* core, uint64_t neighbor, uint8_t flags,
                             struct rcn_bytes value, bool has_cuts) RCN_NOEXCEPT;
/* The claim may be NULL. */
void rcn_on_route_received(struct rcn_core* core, struct bgp_dest* dest, uint64_t neighbor,
                           const struct rcn_claim* claim) RCN_NOEXCEPT;
struct rcn_trail* rcn_trail_received(struct rcn_core* core, struct bgp_dest* dest,
                                     uint64_t neighbor) RCN_NOEXCEPT;
void rcn_on_path_accepted(struct rcn_core* core, struct bgp_dest* dest, struct bgp_path_info* path,
                          uint64_t neighbor, const struct rcn_change* change) RCN_NOEXCEPT;
void rcn_on_path_reconsidered(struct rcn_core* core, struct bgp_dest* dest,
                              struct bgp_path_info* path, struct rcn_trail* trail,
                              const struct rcn_change* change) RCN_NOEXCEPT;
void rcn_on_path_removed(struct rcn_core* core, struct bgp_dest* dest,
                         struct bgp_path_info* path) RCN_NOEXCEPT;

/* Notices, and the trail lists that share their message type. */
#define RCN_NOTICE_MESSAGE_TYPE 239

bool rcn_is_trail_list(struct rcn_bytes body) RCN_NOEXCEPT;
const char* rcn_on_trail_list(struct rcn_core* core, uint64_t neighbor,
                              struct rcn_bytes body) RCN_NOEXCEPT;
const char* rcn_on_notice(struct rcn_core* core, uint64_t neighbor,
                          struct rcn_bytes body) RCN_NOEXCEPT;

/* Selecting. */
void rcn_on_selection_queued(struct rcn_core* core, struct bgp_dest* dest,
                             struct bgp_path_info* path, bool by_update) RCN_NOEXCEPT;
void rcn_on_selection_starting(struct rcn_core* core, struct bgp_dest* dest) RCN_NOEXCEPT;
bool rcn_on_selection_done(struct rcn_core* core, struct bgp_dest* dest,
                           struct bgp_path_info* old_best, struct bgp_path_info* best) RCN_NOEXCEPT;
/* False if bgpd's other waits stay as they are, for a backlog of so many prefixes. */
bool rcn_allows_fast_path(struct rcn_core* core, size_t backlog) RCN_NOEXCEPT;
bool rcn_puts_off_tidying(struct rcn_core* core, size_t backlog) RCN_NOEXCEPT;
bool rcn_sends_at_once(struct rcn_core* core, const struct rcn_prefix* prefix,
                       size_t backlog) RCN_NOEXCEPT;

/* Offering. */
enum rcn_copy { RCN_COPY_NONE, RCN_COPY_SAME, RCN_COPY_OTHER };
enum rcn_queued { RCN_QUEUED_NOTHING, RCN_QUEUED_SAME, RCN_QUEUED_OTHER, RCN_QUEUED_WITHDRAWAL };
enum rcn_action { RCN_AS_PLAIN_BGP, RCN_SEND, RCN_KEEP, RCN_WITHDRAW };

struct rcn_recipients {
    struct update_subgroup* subgroup;
    struct bgp_adj_out* adj;
    enum rcn_copy held;
    enum rcn_queued queued;
    enum rcn_stamping stamping;
    bool by_walk;
    bool replaying;
};

struct rcn_order {
    enum rcn_action action;
    bool passes_mrai;
};

struct rcn_order rcn_on_route_offered(struct rcn_core* core, struct bgp_dest* dest,
                                      struct bgp_path_info* path,
                                      const struct rcn_recipients* to) RCN_NOEXCEPT;
bool rcn_on_route_withdrawn(struct rcn_core* core, struct bgp_dest* dest, struct bgp_adj_out* adj,
                            struct update_subgroup* subgroup) RCN_NOEXCEPT;
bool rcn_on_withdrawn_past_pause(struct rcn_core* core, struct bgp_dest* dest,
                                 struct bgp_adj_out* sent) RCN_NOEXCEPT;
long rcn_gathering_msec(struct rcn_core* core, int64_t now) RCN_NOEXCEPT;
bool rcn_withdraws_at_once(const struct rcn_core* core) RCN_NOEXCEPT;
bool rcn_subgroups_may_differ(const struct rcn_core* core) RCN_NOEXCEPT;

/* Sending: begin with one prefix, admit more, then write the size that begin returned. */
struct rcn_outgoing {
    struct rcn_prefix prefix;
    enum rcn_stamping stamping;
    struct rcn_trail* trail;
    const struct rcn_trail* sent;
    enum rcn_copy held;
};

struct rcn_trail* rcn_trail_to_send(struct rcn_core* core, struct rcn_trail* trail,
                                    enum rcn_stamping stamping) RCN_NOEXCEPT;
bool rcn_has_attribute(struct rcn_bytes attributes, uint8_t type) RCN_NOEXCEPT;
size_t rcn_packet_begin(struct rcn_core* core, const struct rcn_outgoing* first, size_t room,
                        bool has_cuts) RCN_NOEXCEPT;
bool rcn_packet_admit(struct rcn_core* core, const struct rcn_outgoing* next) RCN_NOEXCEPT;
void rcn_packet_write(struct rcn_core* core, uint8_t* out, size_t size) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
