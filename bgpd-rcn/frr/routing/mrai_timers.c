// SPDX-License-Identifier: GPL-2.0-or-later
/* The MRAI timers of a subgroup's members, and its own pause for adaptive MRAI. */
#include "frr/base/clock.h"
#include "frr/base/peers.h"

#include "capi/router.h"

/* As bgp_adjust_routeadv() would find. */
static bool must_wait(struct peer *peer)
{
	struct event *timer = peer->connection->t_routeadv;

	if (timer)
		return peer->v_routeadv && event_timer_remain_msec(timer);
	return monotime(NULL) - atomic_load(&peer->last_update) < (time_t)peer->v_routeadv;
}

/* For all members, since a withdrawal would start the wait for any other. */
bool rcn_table_is_held_by_mrai(struct update_subgroup *subgroup)
{
	struct peer_af *paf;

	if (subgroup->t_pause)
		return true;
	SUBGRP_FOREACH_PEER (subgroup, paf)
		if (!must_wait(paf->peer))
			return false;
	return true;
}

static bool new_route_waits(struct bgp_dest *dest, struct update_subgroup *subgroup)
{
	struct bgp_adj_out key = { .subgroup = subgroup };
	const struct bgp_adj_out *adj =
		dest ? RB_FIND(bgp_adj_out_rb, &dest->adj_out, &key) : NULL;

	return adj && adj->adv && !adj->attr && !adj->adv->urgent;
}

/* In the order of the table, but never above "top". */
static const struct route_node *next_within(const struct route_node *node,
					    const struct route_node *top)
{
	if (node->l_left || node->l_right)
		return node->l_left ?: node->l_right;
	while (node != top && (node->parent->l_right == node || !node->parent->l_right))
		node = node->parent;
	return node == top ? NULL : node->parent->l_right;
}

bool rcn_sent_has_overlap_waiting(const struct bgp_adj_out *adj)
{
	const struct route_node *top = bgp_dest_to_rnode(adj->dest), *node;
	int most_within = 4096;

	if (!bgp_adv_fifo_count(&adj->subgroup->sync->update))
		return false;
	for (node = top->parent; node; node = node->parent)
		if (new_route_waits(node->info, adj->subgroup))
			return true;
	for (node = top; node && most_within--; node = next_within(node, top))
		if (new_route_waits(node->info, adj->subgroup))
			return true;
	return false;
}

/* With suppress-fib-pending, bgpd gathers announcements for a second. */
static void gather_for(struct update_subgroup *subgroup, unsigned long msec)
{
	struct peer_af *paf;

	SUBGRP_FOREACH_PEER (subgroup, paf) {
		struct peer_connection *connection = paf->peer->connection;
		struct event **timer = &connection->t_generate_updgrp_packets;
		bool runs = *timer && (*timer)->type == EVENT_TIMER;
		unsigned long left = runs ? event_timer_remain_msec(*timer) : 0;

		/* One that is due goes on with UPDATEs that have waited long enough. */
		if (left && (left > msec || left + 1 < msec))
			event_cancel(timer);
		if (peer_established(connection))
			event_add_timer_msec(bm->master, bgp_generate_updgrp_packets, connection,
					     (long)msec, timer);
	}
}

bool rcn_table_let_pass(const struct rcn_instance *instance, struct update_subgroup *subgroup,
			struct rcn_mrai_judge judge)
{
	int64_t mrai = SUBGRP_PEER(subgroup)->v_routeadv * INT64_C(1000000);
	struct peer_af *paf;
	bool any = false;

	if (BGP_SUPPRESS_FIB_ENABLED(instance->bgp))
		gather_for(subgroup, rcn_gathering_msec(instance->core, rcn_now()));
	if (!mrai && subgroup->t_pause)
		mrai = (int64_t)rcn_mrai_get_state(instance->mrai).interval * 1000;
	if (!mrai)
		return false;

	SUBGRP_FOREACH_PEER (subgroup, paf)
		if (judge.may_pass(rcn_neighbor_id(paf->peer), mrai, judge.arg))
			any = paf->takes_urgent = true;
	if (any)
		subgroup_trigger_write(subgroup);
	return any;
}
