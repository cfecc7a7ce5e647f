// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/routing/advertise.h"

#include "frr/base/paths.h"
#include "frr/base/peers.h"
#include "frr/base/releases.h"
#include "frr/routing/audience.h"

#define MERGE_RETRY_MSEC 200

/* While we offer a neighbour its own route again, which plain BGP would not send. */
static bool reoffering;

static struct rcn_instance *instance_of(struct update_subgroup *subgroup)
{
	return SUBGRP_SAFI(subgroup) == SAFI_UNICAST ? rcn_instance_find(SUBGRP_INST(subgroup))
						     : NULL;
}

/* What policy has just made is not interned. */
static bool same_attributes(const struct attr *interned, const struct attr *attr)
{
	return interned == attr || rcn_same_attributes(interned, attr);
}

static struct rcn_recipients describe(struct update_subgroup *subgroup, struct bgp_adj_out *adj,
				      struct bgp_path_info *path, struct attr *attr)
{
	struct rcn_recipients to = {
		.subgroup = subgroup,
		.adj = adj,
		.stamping = rcn_stamping_of(subgroup, path, attr),
		.by_walk = CHECK_FLAG(subgroup->sflags, SUBGRP_STATUS_TABLE_REPARSING),
	};

	to.replaying = to.by_walk && CHECK_FLAG(subgroup->sflags, SUBGRP_STATUS_FORCE_UPDATES);
	if (adj && adj->attr)
		to.held = same_attributes(adj->attr, attr) ? RCN_COPY_SAME : RCN_COPY_OTHER;
	if (adj && adj->adv && !adj->adv->baa)
		to.queued = RCN_QUEUED_WITHDRAWAL;
	else if (adj && adj->adv)
		to.queued = same_attributes(adj->adv->baa->attr, attr) ? RCN_QUEUED_SAME
								       : RCN_QUEUED_OTHER;
	return to;
}

int rcn_adj_out_announce(struct update_subgroup *subgroup, struct bgp_adj_out *adj,
			 struct bgp_path_info *path, struct attr *attr)
{
	struct rcn_instance *instance = instance_of(subgroup);
	struct rcn_recipients to;
	struct rcn_order order;
	int urgent;

	if (!instance)
		return 0;

	to = describe(subgroup, adj, path, attr);
	order = rcn_on_route_offered(instance->core, path->net, path, &to);
	urgent = order.passes_mrai ? BGP_ADJ_OUT_URGENT : 0;
	switch (order.action) {
	case RCN_SEND:
		return BGP_ADJ_OUT_FORCE | urgent;
	case RCN_KEEP:
		return BGP_ADJ_OUT_SKIP;
	case RCN_WITHDRAW:
		if (rcn_path_has(path, RCN_OBSOLETE) || rcn_path_has(path, RCN_INFEASIBLE))
			DEBUGD(&rcn_debug,
			       "RCN: %pBD: withholding a marked path from subgroup %" PRIu64,
			       path->net, subgroup->id);
		return BGP_ADJ_OUT_WITHDRAW;
	case RCN_AS_PLAIN_BGP:
		break;
	}
	return reoffering ? BGP_ADJ_OUT_SKIP : urgent;
}

int rcn_adj_out_withdraw(struct bgp_adj_out *adj)
{
	struct update_subgroup *subgroup = adj->subgroup;
	struct rcn_instance *instance = instance_of(subgroup);
	bool has_mrai = SUBGRP_PEER(subgroup)->v_routeadv;

	if (!instance || !adj->attr || !(has_mrai || BGP_SUPPRESS_FIB_ENABLED(instance->bgp)))
		return 0;
	/* Or bgpd may not ask before the timer ends whether withdrawals go at once. */
	if (has_mrai && !bgp_adv_fifo_count(&subgroup->sync->withdraw))
		subgroup_trigger_write(subgroup);
	return rcn_on_route_withdrawn(instance->core, adj->dest, adj, subgroup)
		       ? BGP_ADJ_OUT_URGENT
		       : 0;
}

/* Policy has not changed, and does not run again for a route that it has let through. */
static void reoffer(struct bgp_adj_out *adj, struct bgp_path_info *best)
{
	struct attr *attr = bgp_attr_intern(adj->adv ? adj->adv->baa->attr : adj->attr);

	reoffering = true;
	bgp_adj_out_set_subgroup(adj->dest, adj->subgroup, attr, best);
	reoffering = false;
	bgp_attr_unintern(&attr);
}

struct revisit {
	struct bgp_path_info *best;
	bool to_others_too;
};

static int revisit_group(struct update_group *group, void *arg)
{
	const struct revisit *revisit = arg;
	struct bgp_path_info *best = revisit->best;
	struct update_subgroup *subgroup;

	UPDGRP_FOREACH_SUBGRP (group, subgroup) {
		struct bgp_adj_out key = { .subgroup = subgroup };
		struct bgp_adj_out *adj = RB_FIND(bgp_adj_out_rb, &best->net->adj_out, &key);

		if (subgroup->t_coalesce)
			continue; /* the whole table follows */
		if (adj && (adj->adv ? adj->adv->baa != NULL : adj->attr != NULL)) {
			reoffer(adj, best);
		} else if (revisit->to_others_too) {
			subgroup_process_announce_selected(subgroup, best, best->net,
							   UPDGRP_AFI(group), SAFI_UNICAST, 0);
			bgp_notify_conditional_adv_scanner(subgroup);
		}
	}
	return UPDWALK_CONTINUE;
}

/* With add-path, each selection announces every path. */
bool rcn_table_can_announce_later(struct bgp_dest *dest)
{
	return !bgp_addpath_is_addpath_used(&rcn_bgp_of(dest)->tx_addpath, rcn_afi_of(dest),
					    SAFI_UNICAST);
}

void rcn_table_offer_again(struct bgp_path_info *best, bool to_others_too)
{
	struct revisit revisit = { best, to_others_too };
	struct bgp_dest *dest = best->net;

	/* Otherwise it is announced anyway: now, or once the prefix is in the FIB. */
	if (rcn_table_can_announce_later(dest) &&
	    bgp_check_advertise(rcn_bgp_of(dest), dest, SAFI_UNICAST))
		update_group_af_walk(rcn_bgp_of(dest), rcn_afi_of(dest), SAFI_UNICAST,
				     revisit_group, &revisit);
}

void rcn_table_announce(struct bgp_path_info *best)
{
	struct bgp_dest *dest = best->net;

	/* The path may have changed or gone since, and only a selection can tell. */
	if (CHECK_FLAG(dest->flags, BGP_NODE_PROCESS_SCHEDULED) || rcn_is_lost(best))
		SET_FLAG(best->flags, BGP_PATH_ATTR_CHANGED);
	else
		group_announce_route(rcn_bgp_of(dest), rcn_afi_of(dest), SAFI_UNICAST, dest, best);
}

static int check_merges(struct update_group *group, void *unused)
{
	struct update_subgroup *subgroup;

	UPDGRP_FOREACH_SUBGRP (group, subgroup)
		update_subgroup_trigger_merge_check(subgroup, false);
	return UPDWALK_CONTINUE;
}

static void retry_merges(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);

	for (afi_t afi = AFI_IP; afi <= AFI_IP6; afi++)
		update_group_af_walk(instance->bgp, afi, SAFI_UNICAST, check_merges, NULL);
}

int rcn_subgroup_merge_veto(struct update_subgroup *subgroup)
{
	struct rcn_instance *instance = instance_of(subgroup);

	if (!instance || !rcn_subgroups_may_differ(instance->core))
		return 0;
	/* bgpd would not ask again before the subgroup's next UPDATE. */
	event_add_timer_msec(bm->master, retry_merges, instance, MERGE_RETRY_MSEC,
			     &instance->t_merge);
	return 1;
}

int rcn_subgroup_withdraws_at_once(struct update_subgroup *subgroup)
{
	struct rcn_instance *instance = instance_of(subgroup);

	return instance && rcn_withdraws_at_once(instance->core);
}
