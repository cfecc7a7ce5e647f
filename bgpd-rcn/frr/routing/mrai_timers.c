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

void rcn_table_end_fixed_waits(struct update_subgroup *subgroup, struct rcn_mrai_judge judge)
{
	uint32_t mrai = SUBGRP_PEER(subgroup)->v_routeadv;
	struct peer_af *paf;

	if (!mrai)
		return;

	SUBGRP_FOREACH_PEER (subgroup, paf) {
		if (!judge.may_end(rcn_neighbor_id(paf->peer), mrai * INT64_C(1000000), judge.arg))
			continue;
		/* Backdated, so that the next route queued does not arm the timer again. */
		atomic_store(&paf->peer->last_update, monotime(NULL) - mrai - 1);
		bgp_adjust_routeadv(paf->peer);
	}
}

void rcn_table_end_adaptive_wait(const struct rcn_instance *instance,
				 struct update_subgroup *subgroup, struct rcn_mrai_judge judge)
{
	/* The members share the timer, so one pays for all. */
	if (!subgroup->t_pause ||
	    !judge.may_end(rcn_neighbor_id(SUBGRP_PFIRST(subgroup)->peer),
			   (int64_t)rcn_mrai_get_state(instance->mrai).interval * 1000, judge.arg))
		return;
	event_cancel(&subgroup->t_pause);
	subgroup_trigger_write(subgroup);
}
