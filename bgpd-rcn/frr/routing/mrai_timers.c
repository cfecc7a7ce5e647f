// SPDX-License-Identifier: GPL-2.0-or-later
/* The MRAI timers of a subgroup's members, and its own pause for adaptive MRAI. */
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

bool rcn_table_let_pass(const struct rcn_instance *instance, struct update_subgroup *subgroup,
			struct rcn_mrai_judge judge)
{
	int64_t mrai = SUBGRP_PEER(subgroup)->v_routeadv * INT64_C(1000000);
	struct peer_af *paf;
	bool any = false;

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
