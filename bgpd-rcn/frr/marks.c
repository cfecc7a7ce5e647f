// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/marks.h"

#include "frr/queries.h"
#include "frr/session.h"

struct bgp_path_info *rcn_selected_path(struct bgp_dest *dest)
{
	rcn_each_path (path, dest)
		if (CHECK_FLAG(path->flags, BGP_PATH_SELECTED))
			return path;
	return NULL;
}

bool rcn_has_marks(struct bgp_dest *dest)
{
	rcn_each_path (path, dest)
		if (rcn_is_marked(path))
			return true;
	return false;
}

void rcn_trail_store(void **module_data, struct rcn_trail *trail)
{
	rcn_trail_ref(trail);
	rcn_trail_unref(*module_data);
	*module_data = trail;
}

int rcn_module_data_ref(void *data)
{
	rcn_trail_ref(data);
	return 0;
}

int rcn_module_data_unref(void *data)
{
	rcn_trail_unref(data);
	return 0;
}

bool rcn_mark_path(struct rcn_instance *instance, struct bgp_path_info *path)
{
	struct rcn_prefix prefix = rcn_prefix_of(path->net);
	bool obsolete = rcn_is_obsolete(instance->engine, &prefix, path->module_data, NULL);

	if (obsolete == rcn_is_marked(path))
		return false;

	COND_FLAG(path->flags, BGP_PATH_LAST_RESORT, obsolete);
	if (obsolete) {
		instance->obsolete_paths++;
		rcn_marked(instance->engine, &prefix, rcn_now());
		rcn_queries_schedule(instance);
	} else {
		instance->obsolete_paths--;
	}
	DEBUGD(&rcn_debug, "RCN: %pBD: the path from %s is %s", path->net, path->peer->host,
	       obsolete ? "obsolete" : "no longer obsolete");
	return true;
}

void rcn_reselect(struct rcn_instance *instance, struct bgp_path_info *path)
{
	if (CHECK_FLAG(path->flags, BGP_PATH_SELECTED))
		SET_FLAG(path->flags, RCN_PATH_REVISIT);
	bgp_process(instance->bgp, path->net, path, bgp_dest_table(path->net)->afi, SAFI_UNICAST);
}

size_t rcn_mark_paths(struct rcn_instance *instance, struct bgp_dest *dest)
{
	struct bgp_path_info *next;
	size_t freed = 0;

	/* bgp_process() moves a path to the front. */
	for (struct bgp_path_info *path = bgp_dest_get_bgp_path_info(dest); path; path = next) {
		next = path->next;
		if (!rcn_mark_path(instance, path))
			continue;
		if (!rcn_is_marked(path) &&
		    !CHECK_FLAG(path->flags, BGP_PATH_STALE | BGP_PATH_HISTORY | BGP_PATH_REMOVED))
			freed++;
		rcn_reselect(instance, path);
	}
	return freed;
}

int rcn_path_listed(struct bgp_dest *dest, struct bgp_path_info *path, bool added)
{
	struct rcn_instance *instance =
		!added && rcn_is_marked(path) ? rcn_instance_of(dest) : NULL;

	if (instance)
		instance->obsolete_paths--;
	return 0;
}

/* With no RCN neighbour left, all causes go at once. */
static int64_t expiry_horizon(const struct rcn_instance *instance)
{
	return instance->config.has_neighbors ? rcn_now() : INT64_MAX;
}

static void expire_cause(struct rcn_instance *instance, const struct rcn_cause *cause)
{
	struct prefix p = rcn_frr_prefix(&cause->prefix);
	struct bgp_dest *dest = rcn_dest_lookup(instance, &cause->prefix);
	size_t freed;

	if (!dest)
		return;
	freed = rcn_mark_paths(instance, dest);
	bgp_dest_unlock_node(dest);

	if (instance->config.has_neighbors &&
	    rcn_unconfirmed(instance->engine, cause->teller, freed, rcn_now()))
		zlog_warn(
			"RCN: %pBP keeps condemning routes that live on, %pFX last. Its causes are ignored for now; see \"show bgp rcn neighbors\"",
			QOBJ_GET_TYPESAFE(cause->teller, peer), &p);
}

static void expire_causes(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	int64_t horizon = expiry_horizon(instance);
	struct rcn_cause cause;

	for (size_t count = 1; rcn_pop_expired(instance->engine, horizon, &cause); count++) {
		expire_cause(instance, &cause);
		if (count % 256 == 0 && event_should_yield(event))
			break;
	}
	rcn_expiry_schedule(instance);
}

void rcn_expiry_schedule(struct rcn_instance *instance)
{
	int64_t due;

	if (!rcn_next_expiry(instance->engine, &due))
		return;
	if (!instance->config.has_neighbors)
		due = 0;
	if (instance->t_expiry && instance->expiry_due <= due)
		return;

	EVENT_OFF(instance->t_expiry);
	instance->expiry_due = due;
	event_add_timer_msec(bm->master, expire_causes, instance, rcn_msec_until(due),
			     &instance->t_expiry);
}
