// SPDX-License-Identifier: GPL-2.0-or-later
/* One engine for each BGP instance that has had any of our features on. */
#pragma once

#include "frr/settings.h"

PREDECL_HASH(rcn_instances);

struct rcn_instance {
	struct rcn_instances_item item;
	struct bgp *bgp;
	struct rcn_engine *engine;
	struct rcn_config config;

	size_t obsolete_paths;
	struct event *t_expiry;
	int64_t expiry_due;
	struct event *t_doubts;

	struct rcn_batch *batch;
	struct event *t_drain;
	bool draining;
	struct list *paused_peers;

	struct rcn_mrai *mrai;
	struct event *t_observe;
};

extern struct debug rcn_debug;

/* NULL means that bgpd is to behave as stock. */
struct rcn_instance *rcn_instance_find(const struct bgp *bgp);
/* The same, and NULL for any table but IPv4 and IPv6 unicast. */
struct rcn_instance *rcn_instance_of(struct bgp_dest *dest);
/* Creates it, if the configuration calls for one. */
struct rcn_instance *rcn_instance_get(struct bgp *bgp);
void rcn_instance_reconfigure(struct rcn_instance *instance);
void rcn_instance_count_sessions(struct rcn_instance *instance);

int rcn_instance_deleted(struct bgp *bgp);
int rcn_router_id_changed(struct bgp *bgp, bool withdraw);

/* bgpd's values, as the core takes them. */
int64_t rcn_now(void);
long rcn_msec_until(int64_t due);
struct rcn_prefix rcn_core_prefix(const struct prefix *p);
struct rcn_prefix rcn_prefix_of(const struct bgp_dest *dest);
struct prefix rcn_frr_prefix(const struct rcn_prefix *prefix);
/* Locked, or NULL. */
struct bgp_dest *rcn_dest_lookup(const struct rcn_instance *instance,
				 const struct rcn_prefix *prefix);
