// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/ghosts.h"

#include "frr/ranking.h"

/* As bgp_adjust_routeadv() would find. */
static bool must_wait(struct peer *peer)
{
	struct event *timer = peer->connection->t_routeadv;

	if (timer)
		return peer->v_routeadv && event_timer_remain_msec(timer);
	return monotime(NULL) - atomic_load(&peer->last_update) < (time_t)peer->v_routeadv;
}

/* For all members, since a withdrawal would start the wait for any other. */
bool rcn_mrai_holds(struct update_subgroup *subgroup)
{
	struct peer_af *paf;

	if (subgroup->t_pause)
		return true;
	SUBGRP_FOREACH_PEER (subgroup, paf)
		if (!must_wait(paf->peer))
			return false;
	return true;
}

/* bgpd's wait before selection lets the withdrawal out. If not, the route replaces it. */
static void offer_again(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	struct rcn_prefix *prefix;

	darr_foreach_p (instance->flushed, prefix) {
		struct bgp_dest *dest = rcn_dest_lookup(instance, prefix);
		struct bgp_path_info *best = dest ? rcn_selected_path(dest) : NULL;

		if (best)
			rcn_reselect(instance, best);
		if (dest)
			bgp_dest_unlock_node(dest);
	}
	darr_free(instance->flushed);
}

void rcn_ghost_flushed(struct rcn_instance *instance, const struct rcn_prefix *prefix)
{
	const struct rcn_prefix *last = darr_last(instance->flushed);

	instance->ghosts_flushed++;
	/* The subgroups come one after another. */
	if (!last || memcmp(last, prefix, sizeof(*prefix)) != 0)
		*darr_append(instance->flushed) = *prefix;
	event_add_timer_msec(bm->master, offer_again, instance, 1, &instance->t_offer_again);
}

int rcn_subgroup_withdraws_at_once(struct update_subgroup *subgroup)
{
	struct rcn_instance *instance = rcn_instance_find(SUBGRP_INST(subgroup));

	return instance && instance->config.ghost_flushing &&
	       SUBGRP_SAFI(subgroup) == SAFI_UNICAST;
}
