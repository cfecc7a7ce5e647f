// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/assertions.h"

#include "frr/ranking.h"
#include "frr/recording.h"
#include "frr/session.h"

static struct rcn_session describe_session(struct peer *peer, afi_t afi)
{
	return (struct rcn_session){
		.id = rcn_neighbor_id(peer),
		.external_as = peer->sort == BGP_PEER_EBGP ? peer->as : 0,
		.epoch = peer->established,
		.established = peer_established(peer->connection),
		.failure_withdrawals = rcn_config_has(peer, RCN_LEAF_FAILURE_WITHDRAWALS),
		.has_rcn = rcn_is_on(peer),
		.sends_add_path = bgp_addpath_encode_rx(peer, afi, SAFI_UNICAST),
		.ipv6 = afi == AFI_IP6,
	};
}

static bool counts_as_session(const struct peer *peer, afi_t afi)
{
	if (peer_established(peer->connection))
		return peer->afc_nego[afi][SAFI_UNICAST];
	return peer->afc[afi][SAFI_UNICAST] && CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE) &&
	       !CHECK_FLAG(peer->flags, PEER_FLAG_SHUTDOWN);
}

static struct rcn_assertions *with_sessions_current(struct rcn_instance *instance)
{
	struct rcn_session *sessions = NULL;
	struct listnode *node;
	struct peer *peer;

	if (instance->sessions_known)
		return instance->assertions;

	for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer))
		for (afi_t afi = AFI_IP; afi <= AFI_IP6; afi++)
			if (counts_as_session(peer, afi))
				*darr_append(sessions) = describe_session(peer, afi);
	rcn_assertions_set_sessions(instance->assertions, sessions, darr_len(sessions));
	darr_free(sessions);
	instance->sessions_known = true;
	return instance->assertions;
}

static struct rcn_route describe_route(const struct peer *peer, const struct attr *attr,
				       const struct rcn_trail *trail)
{
	const struct assegment *segment = attr->aspath ? attr->aspath->segments : NULL;
	struct rcn_route route = { .neighbor = rcn_neighbor_id(peer), .trail = trail };

	while (segment && segment->type == AS_CONFED_SEQUENCE)
		segment = segment->next;
	if (segment && segment->type == AS_SEQUENCE && !segment->next) {
		route.as_path = segment->as;
		route.as_path_length = segment->length;
	}
	return route;
}

static struct rcn_route describe_path(const struct bgp_path_info *path)
{
	struct rcn_route route = describe_route(path->peer, path->attr, path->module_data);

	route.stale = CHECK_FLAG(path->flags, BGP_PATH_STALE);
	return route;
}

/* Not our own, leaked or labelled routes, which share the table. */
static bool is_received(const struct bgp_path_info *path)
{
	const struct peer *peer = path->peer;

	return path->sub_type == BGP_ROUTE_NORMAL && peer != peer->bgp->peer_self &&
	       peer->afc[bgp_dest_table(path->net)->afi][SAFI_UNICAST] && !rcn_is_gone(path);
}

static void select_again(struct rcn_instance *instance, struct bgp_dest *dest)
{
	if (bgp_dest_has_bgp_path_info_data(dest))
		bgp_process(instance->bgp, dest, NULL, bgp_dest_table(dest)->afi, SAFI_UNICAST);
}

static void schedule_expiry(struct rcn_instance *instance);

void rcn_assertions_route_received(struct rcn_instance *instance, struct peer *peer,
				   struct bgp_dest *dest, uint32_t addpath_id,
				   const struct attr *attr)
{
	struct bgp_path_info *path = bgp_dest_get_bgp_path_info(dest);
	struct rcn_prefix prefix = rcn_prefix_of(dest);
	struct rcn_trail *trail =
		rcn_update_trail(instance->engine, &prefix, rcn_neighbor_id(peer));
	struct rcn_route held = {}, after = {};

	while (path &&
	       (path->peer != peer || path->addpath_rx_id != addpath_id || !is_received(path)))
		path = path->next;
	if (path)
		held = describe_path(path);
	if (attr)
		after = describe_route(peer, attr, trail);

	if (path && rcn_has_mark(path, RCN_INFEASIBLE) && !rcn_same_route(&held, &after) &&
	    rcn_lift_mark(instance, path, RCN_INFEASIBLE, RCN_CONFIRMED))
		rcn_reselect(instance, path);
	if (rcn_assertions_hear(with_sessions_current(instance), &prefix, rcn_neighbor_id(peer),
				path ? &held : NULL, attr ? &after : NULL, rcn_now())) {
		select_again(instance, dest);
		schedule_expiry(instance);
	}
	rcn_trail_unref(trail);
}

/* A conflict's route is an index into "paths", which the caller frees. */
static struct rcn_conflicts find_conflicts(struct rcn_instance *instance, struct bgp_dest *dest,
					   struct bgp_path_info ***paths, bool for_marking)
{
	struct rcn_prefix prefix = rcn_prefix_of(dest);
	struct rcn_route *routes = NULL;
	struct rcn_conflicts conflicts;

	rcn_each_path (path, dest)
		if (is_received(path)) {
			rcn_append_path(paths, path);
			*darr_append(routes) = describe_path(path);
		}
	conflicts = rcn_assertions_conflicts(with_sessions_current(instance), &prefix, routes,
					     darr_len(routes), for_marking);
	darr_free(routes);
	return conflicts;
}

void rcn_mark_infeasible_paths(struct rcn_instance *instance, struct bgp_dest *dest)
{
	struct rcn_prefix prefix = rcn_prefix_of(dest);
	struct bgp_path_info **paths = NULL, **moved = NULL;
	struct rcn_conflicts conflicts;
	size_t next = 0;
	int64_t expiry;

	if (!rcn_assertions_expiry_of(instance->assertions, &prefix, &expiry))
		return;

	conflicts = find_conflicts(instance, dest, &paths, true);
	for (size_t index = 0; index < darr_len(paths); index++) {
		size_t first = next;

		while (next < conflicts.count && conflicts.each[next].route == index)
			next++;
		if (next > first && !rcn_has_mark(paths[index], RCN_INFEASIBLE))
			rcn_record_infeasible(instance, paths[index],
					      conflicts.each[first].neighbor);
		if (next > first
			    ? rcn_put_mark(instance, paths[index], RCN_INFEASIBLE)
			    : rcn_lift_mark(instance, paths[index], RCN_INFEASIBLE, RCN_CLEARED))
			rcn_append_path(&moved, paths[index]);
	}
	rcn_reselect_all(instance, moved);
	darr_free(paths);
}

struct rcn_conflicts rcn_conflicts_of(struct rcn_instance *instance, struct bgp_path_info *path)
{
	struct bgp_path_info **paths = NULL;
	struct rcn_conflicts all = find_conflicts(instance, path->net, &paths, false), own = {};

	for (size_t index = 0; paths && index < all.count; index++)
		if (paths[all.each[index].route] == path && !own.count++)
			own.each = &all.each[index];
	darr_free(paths);
	return own;
}

static bool is_forgetting(const struct rcn_instance *instance)
{
	return instance->forgetting_statements || !instance->config.assertions.enabled;
}

static void free_paths(struct rcn_instance *instance, const struct rcn_prefix *prefix)
{
	struct bgp_dest *dest = rcn_dest_lookup(instance, prefix);
	enum rcn_outcome outcome = is_forgetting(instance) ? RCN_CLEARED : RCN_EXPIRED;
	struct bgp_path_info **moved = NULL;

	if (!dest)
		return;
	rcn_each_path (path, dest)
		if (rcn_lift_mark(instance, path, RCN_INFEASIBLE, outcome))
			rcn_append_path(&moved, path);
	rcn_reselect_all(instance, moved);
	bgp_dest_unlock_node(dest);
}

static void expire(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	int64_t horizon = is_forgetting(instance) ? INT64_MAX : rcn_now();
	struct rcn_prefix prefix;

	for (size_t count = 1; rcn_assertions_pop_expired(instance->assertions, horizon, &prefix);
	     count++) {
		if (instance->marks[RCN_INFEASIBLE].standing)
			free_paths(instance, &prefix);
		if (count % 256 == 0 && event_should_yield(event))
			break;
	}
	schedule_expiry(instance);
}

static void schedule_expiry(struct rcn_instance *instance)
{
	int64_t due;

	if (rcn_assertions_next_expiry(instance->assertions, &due))
		rcn_alarm_set(&instance->statement_expiry, expire, instance,
			      is_forgetting(instance) ? 0 : due);
	else
		instance->forgetting_statements = false;
}

void rcn_assertions_forget(struct rcn_instance *instance)
{
	instance->forgetting_statements = true;
	schedule_expiry(instance);
}

static void judge_again(const struct rcn_prefix *prefix, void *instance)
{
	struct bgp_dest *dest = rcn_dest_lookup(instance, prefix);

	if (!dest)
		return;
	select_again(instance, dest);
	bgp_dest_unlock_node(dest);
}

static void review(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);

	instance->sessions_known = false;
	if (instance->marks[RCN_INFEASIBLE].standing)
		rcn_assertions_for_each_disputed(instance->assertions, judge_again, instance);
	schedule_expiry(instance);
}

/* Deferred, so that many sessions lost together cost one walk. */
void rcn_assertions_review(struct rcn_instance *instance)
{
	instance->sessions_known = false;
	event_add_event(bm->master, review, instance, 0, &instance->t_review);
}

struct rcn_assertion_state rcn_assertion_state_of(const struct rcn_instance *instance)
{
	struct rcn_assertion_state state = rcn_assertions_state(instance->assertions);
	const struct rcn_mark_counts *marks = &instance->marks[RCN_INFEASIBLE];

	state.infeasible_paths = marks->standing;
	state.marks_made = marks->made;
	state.marks_confirmed = marks->lifted[RCN_CONFIRMED];
	state.marks_cleared = marks->lifted[RCN_CLEARED];
	state.marks_expired = marks->lifted[RCN_EXPIRED];
	return state;
}
