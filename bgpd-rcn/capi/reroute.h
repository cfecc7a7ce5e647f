/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Fast reroute, in both directions. See core/reroute/, and its parts in core/routing/. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "capi/history.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What bgpd tells the core. */

#define RCN_C_OBSTACLE(field, ...) RCN_OBSTACLE_##field,
enum rcn_obstacle { RCN_OBSTACLES(RCN_C_OBSTACLE) RCN_NO_OBSTACLE };

struct rcn_terms {
    bool has_groups;
    bool filters[2];
    size_t widest_group;
    bool takes_bare_routes[2];
};

struct rcn_placement {
    uint32_t group; /* or 0 */
    bool can_wait;
    bool is_bare;
};

void rcn_on_terms(struct rcn_core* core, struct rcn_terms terms) RCN_NOEXCEPT;
void rcn_on_fib_restarted(struct rcn_core* core) RCN_NOEXCEPT;
void rcn_release_groups(struct rcn_core* core) RCN_NOEXCEPT;
struct rcn_placement rcn_on_route_installing(struct rcn_core* core, struct bgp_dest* dest,
                                             const struct rcn_weighted* next_hops, size_t count,
                                             enum rcn_obstacle obstacle) RCN_NOEXCEPT;
void rcn_on_route_removing(struct rcn_core* core, struct bgp_dest* dest) RCN_NOEXCEPT;
void rcn_on_session_failed(struct rcn_core* core, uint64_t neighbor) RCN_NOEXCEPT;
/* In microseconds. */
int64_t rcn_head_start_left(const struct rcn_core* core) RCN_NOEXCEPT;
void rcn_on_interface_changed(struct rcn_core* core, uint32_t interface, bool is_up) RCN_NOEXCEPT;
void rcn_on_ipv4_address_changed(struct rcn_core* core, uint32_t interface) RCN_NOEXCEPT;
void rcn_on_next_hop_changed(struct rcn_core* core, struct rcn_next_hop hop) RCN_NOEXCEPT;
void rcn_on_group_answered(struct rcn_core* core, uint32_t group, bool is_installed) RCN_NOEXCEPT;

/* What the adapter defines, in frr/reroute/. */

struct rcn_group {
    uint32_t id;
    const struct rcn_weighted* members; /* none to flush it */
    size_t count;
    bool has_standby;
    struct rcn_next_hop standby; /* with no interface if there is none now */
};

bool rcn_fib_gateways(struct rcn_instance* instance, const struct rcn_next_hop* hop,
                      void (*add)(const struct rcn_next_hop* gateway, void* list), void* list);
/* Turns a gateway into a sink beside it. */
bool rcn_fib_sink(struct rcn_instance* instance, struct rcn_next_hop* hop);
bool rcn_fib_has_ipv4_address(struct rcn_instance* instance, uint32_t interface);
uint32_t rcn_fib_new_group(void);
void rcn_fib_set_group(struct rcn_instance* instance, const struct rcn_group* group);
void rcn_fib_delete_group(uint32_t id);
size_t rcn_fib_routes_waiting(void);
void rcn_fib_batch_routes(void);

/* For display. */

enum rcn_trigger {
    RCN_BY_SESSION,
    RCN_BY_INTERFACE,
    RCN_BY_NEXT_HOP,
    RCN_BY_NOTICE,
    RCN_BY_RECOVERY
};

struct rcn_reroute {
    uint64_t id;
    enum rcn_trigger trigger;
    struct rcn_root_cause root;
    struct rcn_next_hop hop;
    int64_t time;
    int64_t duration; /* negative if the kernel has not taken every group */
    bool watch_only;
    uint64_t groups;
    uint64_t prefixes;
    uint64_t prefixes_dropped;
};

/* Each bucket counts those that took no longer than its bound. */
struct rcn_durations {
    struct {
        int64_t bound;
        uint64_t count;
    } buckets[11];
    uint64_t count;
    int64_t total;
};

struct rcn_way {
    struct rcn_weighted next_hop;
    uint64_t neighbor;
    bool is_backup;
    bool is_hit;
};

/* Its arrays last as long as the visit. */
struct rcn_class {
    enum rcn_obstacle obstacle; /* if there is one, the rest is empty */
    uint32_t group;             /* 0 in watch-only */
    uint64_t prefixes;
    bool is_protected;
    bool is_rerouted;
    const struct rcn_way* ways;
    size_t way_count;
};

typedef void rcn_class_visitor(const struct rcn_class* each, void* arg);
typedef void rcn_reroute_visitor(const struct rcn_reroute* reroute, void* arg);

struct rcn_reroute_state rcn_reroute_state_of(const struct rcn_core* core) RCN_NOEXCEPT;
struct rcn_durations rcn_reroute_durations_of(struct rcn_core* core) RCN_NOEXCEPT;
/* The largest first. */
void rcn_for_each_class(const struct rcn_core* core, size_t most, rcn_class_visitor* visit,
                        void* arg) RCN_NOEXCEPT;
void rcn_visit_class_of(const struct rcn_core* core, const struct rcn_prefix* prefix,
                        rcn_class_visitor* visit, void* arg) RCN_NOEXCEPT;
/* The oldest first. With `only_news`, each is visited once. */
void rcn_for_each_reroute(struct rcn_core* core, bool only_news, rcn_reroute_visitor* visit,
                          void* arg) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
