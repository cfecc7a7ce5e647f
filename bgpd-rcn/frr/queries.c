// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/queries.h"

#include "frr/obsolete.h"
#include "frr/receive.h"
#include "frr/session.h"

static bool can_ask_about(const struct bgp_path_info *path)
{
	struct peer *peer = path->peer;

	return rcn_is_on(peer) && peer_established(peer->connection) && rcn_lives_on(path);
}

/* An UPDATE with no prefix. It changes no route, so it need not keep its place in any queue. */
static void send_query(struct peer *peer, struct rcn_bytes attribute)
{
	struct stream *s;

	/* Whoever asked first will ask again. */
	if (!attribute.size || stream_fifo_count_safe(peer->connection->obuf) >= bm->outq_limit)
		return;

	s = stream_new(BGP_MSG_UPDATE_MIN_SIZE + attribute.size);
	bgp_packet_set_marker(s, BGP_MSG_UPDATE);
	stream_putw(s, 0);
	stream_putw(s, attribute.size);
	stream_put(s, attribute.data, attribute.size);
	bgp_packet_set_size(s);
	rcn_send_message(peer, s);
}

/* True if there was anything to ask. */
static bool ask_about_marks(struct rcn_instance *instance, struct bgp_dest *dest)
{
	bool asked = false;

	rcn_each_path (path, dest) {
		struct rcn_prefix prefix;
		struct rcn_bytes query;

		if (!rcn_has_mark(path, RCN_OBSOLETE) || !can_ask_about(path))
			continue;
		prefix = rcn_prefix_of(dest);
		query = rcn_query(instance->engine, &prefix, path->module_data,
				  instance->config.attribute_type, rcn_now());
		send_query(path->peer, query);
		asked |= query.size > 0;
	}
	return asked;
}

static bool visit(struct bgp_dest *dest, void *arg)
{
	struct rcn_instance *instance = arg;

	instance->census.allowance -= ask_about_marks(instance, dest);
	return instance->census.allowance;
}

static void take_census(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	struct rcn_census *census = &instance->census;

	if (instance->marks[RCN_OBSOLETE].standing)
		rcn_walk_on(&census->walk, instance->bgp, event, visit, instance);
	else
		census->walk = (struct rcn_walk){};

	if (!census->walk.afi)
		rcn_census_end(instance->engine);
	else if (census->allowance)
		event_add_event(bm->master, take_census, instance, 0, &census->t_next);
	rcn_queries_schedule(instance);
}

static void review_doubts(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	struct rcn_census *census = &instance->census;
	int64_t now = rcn_now();
	struct rcn_prefix prefix;
	size_t allowance;

	while (rcn_pop_doubt(instance->engine, now, &prefix)) {
		struct bgp_dest *dest = rcn_dest_lookup(instance, &prefix);

		if (!dest)
			continue;
		ask_about_marks(instance, dest);
		bgp_dest_unlock_node(dest);
	}
	allowance = rcn_census_begin_round(instance->engine,
					   instance->marks[RCN_OBSOLETE].lifted[RCN_CLEARED], now);
	if (allowance) {
		census->allowance = allowance;
		if (!census->walk.afi)
			census->walk.afi = AFI_IP;
		event_add_event(bm->master, take_census, instance, 0, &census->t_next);
	}
	rcn_queries_schedule(instance);
}

void rcn_queries_schedule(struct rcn_instance *instance)
{
	int64_t due;

	if (rcn_next_doubt(instance->engine, &due))
		rcn_alarm_set(&instance->doubts_due, review_doubts, instance, due);
}

void rcn_query_received(struct rcn_instance *instance, struct peer *peer)
{
	struct bgp_path_info *best;
	struct rcn_prefix prefix;
	struct rcn_bytes onward;
	struct bgp_dest *dest;

	if (!rcn_update_take_query(instance->engine, &prefix))
		return;
	dest = rcn_dest_lookup(instance, &prefix);
	if (!dest)
		return;

	best = rcn_selected_path(dest);
	onward = rcn_query_pass_on(
		instance->engine, best && can_ask_about(best) ? best->module_data : NULL,
		rcn_neighbor_id(peer), instance->config.attribute_type, rcn_now());
	if (best && onward.size)
		send_query(best->peer, onward);
	else
		rcn_act_on_causes(instance, dest, peer,
				  rcn_query_hear(instance->engine, rcn_neighbor_id(peer),
						 rcn_has_obsolete_paths(dest), rcn_now()));
	bgp_dest_unlock_node(dest);
}
