// SPDX-License-Identifier: GPL-2.0-or-later
/* One core for each BGP instance that has had any of our features on. */
#pragma once

#include "frr/base/bgpd_headers.h"

#include "capi/events.h"
#include "capi/overload.h"
#include "stream/c_stream.h"

PREDECL_HASH(rcn_instances);

struct rcn_core_timer {
	struct rcn_instance *instance;
	struct event *t_soon;
	struct event *t_due;
	int64_t due;
};

struct rcn_reports {
	struct event *t_news;
	struct event *t_left_out; /* of the log */
	unsigned int notified;	  /* in this report */
	uint64_t notifications_dropped;
	struct rcn_mrai_state mrai; /* as last reported */

	struct rcn_stream_settings settings;
	struct rcn_stream *stream; /* NULL if none is configured */
	struct event *t_tend;
	unsigned int seconds_since_counters;
	bool failing;
};

struct rcn_tidying {
	struct bgp_dest **dests; /* a darr, with a lock on each that is not yet released */
	size_t seen, released;
	unsigned int delays;
	struct event *t_turn;
};

struct rcn_instance {
	struct rcn_instances_item item;
	struct bgp *bgp;
	struct rcn_core *core;
	struct rcn_config config;

	struct rcn_core_timer timers[RCN_TIMERS];
	struct event *running; /* the timer whose turn it is */
	struct event *t_merge;
	struct rcn_tidying tidying;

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

/* A dozen hooks ask for each prefix, so the usual case is inline. */
extern struct rcn_instance *rcn_instance_last_found;
struct rcn_instance *rcn_instance_search(const struct bgp *bgp);

/* NULL means that bgpd is to behave as stock. */
static inline struct rcn_instance *rcn_instance_find(const struct bgp *bgp)
{
	struct rcn_instance *last = rcn_instance_last_found;

	return last && last->bgp == bgp ? last : rcn_instance_search(bgp);
}

/* The same, and NULL for any table but IPv4 and IPv6 unicast. */
static inline struct rcn_instance *rcn_instance_of(struct bgp_dest *dest)
{
	const struct bgp_table *table = bgp_dest_table(dest);

	if (table->safi != SAFI_UNICAST || (table->afi != AFI_IP && table->afi != AFI_IP6))
		return NULL;
	return rcn_instance_find(table->bgp);
}

/* Empty, but for its bgp. */
struct rcn_instance *rcn_instance_new(struct bgp *bgp);
void rcn_instance_free(struct rcn_instance *instance);
