// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/obsolete.h"

#include "frr/queries.h"
#include "frr/ranking.h"
#include "frr/recording.h"
#include "frr/session.h"
#include "frr/sweep.h"

bool rcn_has_obsolete_paths(struct bgp_dest *dest)
{
	rcn_each_path (path, dest)
		if (rcn_has_mark(path, RCN_OBSOLETE))
			return true;
	return false;
}

bool rcn_check_path(struct rcn_instance *instance, struct bgp_path_info *path)
{
	struct rcn_prefix prefix = rcn_prefix_of(path->net);

	if (!rcn_is_obsolete(instance->engine, &prefix, path->module_data, NULL))
		return rcn_lift_mark(instance, path, RCN_OBSOLETE, RCN_CLEARED);

	if (!rcn_has_mark(path, RCN_OBSOLETE)) {
		rcn_marked(instance->engine, &prefix, rcn_lately());
		rcn_queries_schedule(instance);
		rcn_record_obsolete(instance, path);
	}
	return rcn_put_mark(instance, path, RCN_OBSOLETE);
}

size_t rcn_check_paths(struct rcn_instance *instance, struct bgp_dest *dest)
{
	struct bgp_path_info **moved = NULL;
	size_t freed = 0, paths = 0;
	bool all_sank = true;

	rcn_each_path (path, dest) {
		bool was_obsolete = rcn_has_mark(path, RCN_OBSOLETE);

		if (rcn_check_path(instance, path))
			rcn_append_path(&moved, path);
		freed += was_obsolete && !rcn_has_mark(path, RCN_OBSOLETE) && rcn_lives_on(path);
		all_sank = all_sank && !was_obsolete && rcn_has_mark(path, RCN_OBSOLETE);
		paths++;
	}
	/* The order is then as it was, and neighbours keep what they have (rule 2). */
	if (all_sank && darr_len(moved) == paths && instance->sweep.walk.afi)
		darr_free(moved);
	rcn_reselect_all(instance, moved);
	return freed;
}

static size_t check_prefix(struct rcn_instance *instance, const struct rcn_prefix *prefix)
{
	struct bgp_dest *dest = rcn_dest_lookup(instance, prefix);
	size_t freed;

	if (!dest)
		return 0;
	freed = rcn_check_paths(instance, dest);
	bgp_dest_unlock_node(dest);
	return freed;
}

void rcn_check_all_paths(struct rcn_instance *instance)
{
	if (instance->marks[RCN_OBSOLETE].standing)
		rcn_sweep(instance, (struct rcn_chores){ .check_paths = true });
}

/* With no RCN neighbour left, all causes go at once. */
static int64_t expiry_horizon(const struct rcn_instance *instance)
{
	return instance->config.has_neighbors ? rcn_now() : INT64_MAX;
}

/* As of its expiry, or a long walk would make many offences of one. */
void rcn_blame(struct rcn_instance *instance, const struct rcn_cause *cause, size_t marks,
	       const struct prefix *p)
{
	if (rcn_unconfirmed(instance->engine, cause->teller, marks, cause->expires))
		zlog_warn(
			"RCN: %pBP keeps condemning routes that live on, %pFX last. Its causes and notices are ignored for now; see \"show bgp rcn neighbors\"",
			QOBJ_GET_TYPESAFE(cause->teller, peer), p);
}

static void expire_cause(struct rcn_instance *instance, const struct rcn_cause *cause)
{
	struct prefix p = rcn_frr_prefix(&cause->prefix);
	size_t freed = check_prefix(instance, &cause->prefix);

	if (freed && instance->config.has_neighbors)
		rcn_blame(instance, cause, freed, &p);
}

static void expire_causes(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	int64_t horizon = expiry_horizon(instance);
	struct rcn_cause cause;

	for (size_t count = 1; rcn_pop_expired(instance->engine, horizon, &cause); count++) {
		if (instance->marks[RCN_OBSOLETE].standing)
			expire_cause(instance, &cause);
		if (count % 256 == 0 && event_should_yield(event))
			break;
	}
	rcn_expiry_schedule(instance);
}

void rcn_expiry_schedule(struct rcn_instance *instance)
{
	int64_t due;

	if (rcn_next_expiry(instance->engine, &due))
		rcn_alarm_set(&instance->cause_expiry, expire_causes, instance,
			      instance->config.has_neighbors ? due : 0);
}
