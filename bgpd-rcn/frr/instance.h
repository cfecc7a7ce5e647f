// SPDX-License-Identifier: GPL-2.0-or-later
/* One engine for each BGP instance that has had any of our features on. */
#pragma once

#include "frr/clock.h"
#include "frr/prefixes.h"
#include "frr/settings.h"
#include "frr/walk.h"

PREDECL_HASH(rcn_instances);

/* Why a path is marked, and how that ends: the path goes, the reason goes, or time runs out. */
enum rcn_reason {
	RCN_OBSOLETE,
	RCN_INFEASIBLE,
	RCN_REASONS
};
enum rcn_outcome {
	RCN_CONFIRMED,
	RCN_CLEARED,
	RCN_EXPIRED,
	RCN_OUTCOMES
};

struct rcn_mark_counts {
	uint64_t standing;
	uint64_t made;
	uint64_t lifted[RCN_OUTCOMES];
};

struct rcn_sweep {
	struct rcn_chores doing, owed;
	bool telling, owes_telling;
	size_t told;
	size_t slice_ends; /* at this many selections queued and prefixes told */
	struct rcn_walk walk;
	struct event *t_next;
	uint64_t finished;
};

struct rcn_census {
	struct rcn_walk walk;
	size_t allowance;
	struct event *t_next;
};

struct rcn_reports {
	struct event *t_news;
	unsigned int notified; /* in this report */
	uint64_t notifications_dropped;
	struct rcn_mrai_state mrai; /* as last reported */

	struct rcn_stream *stream; /* NULL if none is configured */
	struct event *t_tend;
	unsigned int seconds_since_counters;
	bool failing;
};

struct rcn_instance {
	struct rcn_instances_item item;
	struct bgp *bgp;
	struct rcn_engine *engine;
	struct rcn_config config;

	struct rcn_mark_counts marks[RCN_REASONS];
	struct rcn_alarm cause_expiry;
	struct rcn_alarm doubts_due;
	struct rcn_census census;

	struct event *t_notices;
	struct rcn_alarm notices_due;
	struct rcn_sweep sweep;

	struct rcn_assertions *assertions;
	bool sessions_known;
	bool forgetting_statements;
	struct rcn_alarm statement_expiry;
	struct event *t_review;

	uint64_t ghosts_flushed;
	struct rcn_prefix *flushed; /* a darr */
	struct event *t_offer_again;

	struct rcn_batch *batch;
	struct event *t_drain;
	bool draining;
	struct list *paused_peers;

	struct rcn_mrai *mrai;
	struct event *t_observe;

	struct rcn_reports reports;
	int64_t counting_since;
};

extern struct debug rcn_debug;

DECLARE_HOOK(rcn_instance_created, (), ());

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

/* Locked, or NULL. */
struct bgp_dest *rcn_dest_lookup(const struct rcn_instance *instance,
				 const struct rcn_prefix *prefix);
