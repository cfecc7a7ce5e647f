// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/advertise.h"

#include "frr/ghosts.h"
#include "frr/ranking.h"
#include "frr/releases.h"
#include "frr/session.h"

/* While we offer a neighbour its own route again, which plain BGP would not send. */
static bool reoffering;

static struct rcn_instance *instance_of(struct update_subgroup *subgroup)
{
	return SUBGRP_SAFI(subgroup) == SAFI_UNICAST ? rcn_instance_find(SUBGRP_INST(subgroup))
						     : NULL;
}

bool rcn_takes_stamps(struct update_subgroup *subgroup)
{
	struct peer *peer = SUBGRP_PEER(subgroup);

	return rcn_is_on(peer) && !bgp_addpath_encode_tx(peer, SUBGRP_AFI(subgroup), SAFI_UNICAST);
}

static void skip_mrai(struct rcn_instance *instance, struct update_subgroup *subgroup,
		      const struct rcn_prefix *prefix, const struct rcn_trail *sent)
{
	uint32_t mrai = SUBGRP_PEER(subgroup)->v_routeadv;
	struct peer_af *paf;

	if (!mrai)
		return;

	SUBGRP_FOREACH_PEER (subgroup, paf) {
		if (!rcn_may_skip_mrai(instance->engine, prefix, sent, rcn_neighbor_id(paf->peer),
				       mrai * INT64_C(1000000), rcn_now()))
			continue;
		/* Backdated, so that the next route queued does not arm the timer again. */
		atomic_store(&paf->peer->last_update, monotime(NULL) - mrai - 1);
		bgp_adjust_routeadv(paf->peer);
	}
}

static void skip_adaptive_mrai(struct rcn_instance *instance, struct update_subgroup *subgroup,
			       const struct rcn_prefix *prefix, const struct rcn_trail *sent)
{
	int64_t mrai;

	if (!subgroup->t_pause)
		return;

	/* The members share the timer, so one pays for all. */
	mrai = (int64_t)rcn_mrai_get_state(instance->mrai).interval * 1000;
	if (!rcn_may_skip_mrai(instance->engine, prefix, sent,
			       rcn_neighbor_id(SUBGRP_PFIRST(subgroup)->peer), mrai, rcn_now()))
		return;
	event_cancel(&subgroup->t_pause);
	subgroup_trigger_write(subgroup);
}

static bool withdrawal_is_queued(const struct bgp_adj_out *adj)
{
	return adj && adj->adv && !adj->adv->baa;
}

/* What policy has just made is not interned. */
static bool same_attributes(const struct attr *interned, const struct attr *attr)
{
	return interned == attr || rcn_same_attributes(interned, attr);
}

static bool still_stands(struct bgp_dest *dest, const struct rcn_trail *sent)
{
	rcn_each_path (path, dest)
		if (sent && path->module_data == sent && !rcn_is_lost(path))
			return true;
	return false;
}

static struct rcn_offer describe_offer(struct update_subgroup *subgroup, struct bgp_adj_out *adj,
				       struct bgp_path_info *path, struct attr *attr)
{
	struct rcn_offer offer = {
		.trail = path->module_data,
		.takes_stamps = rcn_takes_stamps(subgroup),
		.replaying = CHECK_FLAG(subgroup->sflags, SUBGRP_STATUS_FORCE_UPDATES) &&
			     CHECK_FLAG(subgroup->sflags, SUBGRP_STATUS_TABLE_REPARSING),
		/* A walk of the table is for policy's sake, long after the selection. */
		.worse = CHECK_FLAG(path->flags, RCN_PATH_WORSE) &&
			 !CHECK_FLAG(subgroup->sflags, SUBGRP_STATUS_TABLE_REPARSING),
	};

	if (rcn_has_any_mark(path))
		offer.mark = rcn_is_last_resort(path) ? RCN_MARK_ACTED_ON : RCN_MARK_WATCHED;
	if (adj && adj->attr) {
		offer.held = same_attributes(adj->attr, attr) ? RCN_COPY_SAME : RCN_COPY_OTHER;
		offer.sent = adj->module_data;
	}
	if (rcn_has_mark(path, RCN_OBSOLETE) && !rcn_has_mark(path, RCN_INFEASIBLE)) {
		offer.only_obsolete = true;
		offer.sent_stands = still_stands(path->net, offer.sent);
	}
	if (withdrawal_is_queued(adj))
		offer.queued = RCN_QUEUED_WITHDRAWAL;
	else if (adj && adj->adv)
		offer.queued = same_attributes(adj->adv->baa->attr, attr) ? RCN_QUEUED_SAME
									  : RCN_QUEUED_OTHER;
	return offer;
}

int rcn_adj_out_announce(struct update_subgroup *subgroup, struct bgp_adj_out *adj,
			 struct bgp_path_info *path, struct attr *attr)
{
	struct rcn_instance *instance = instance_of(subgroup);
	struct rcn_prefix prefix;
	struct rcn_advice advice;
	struct rcn_offer offer;

	if (!instance)
		return 0;

	prefix = rcn_prefix_of(path->net);
	offer = describe_offer(subgroup, adj, path, attr);
	advice = rcn_advise(instance->engine, &prefix, &offer, rcn_lately());
	if (advice.urgent) {
		skip_mrai(instance, subgroup, &prefix, offer.sent);
		skip_adaptive_mrai(instance, subgroup, &prefix, offer.sent);
	}
	if (advice.flush_if_held && rcn_mrai_holds(subgroup)) {
		rcn_ghost_flushed(instance, &prefix);
		return BGP_ADJ_OUT_WITHDRAW;
	}

	switch (advice.action) {
	case RCN_SEND:
		return BGP_ADJ_OUT_FORCE;
	case RCN_KEEP:
		return BGP_ADJ_OUT_SKIP;
	case RCN_WITHDRAW:
		DEBUGD(&rcn_debug, "RCN: %pBD: withholding a marked path from subgroup %" PRIu64,
		       path->net, subgroup->id);
		return BGP_ADJ_OUT_WITHDRAW;
	case RCN_AS_PLAIN_BGP:
		break;
	}
	/* A neighbour without stamps needs no UPDATE to be up to date with the trail. */
	if (offer.held == RCN_COPY_SAME && !offer.takes_stamps)
		rcn_trail_store(&adj->module_data, path->module_data);
	return reoffering ? BGP_ADJ_OUT_SKIP : 0;
}

int rcn_adj_out_withdraw(struct bgp_adj_out *adj)
{
	struct rcn_instance *instance = instance_of(adj->subgroup);
	struct rcn_prefix prefix;

	if (!instance || !adj->attr || !SUBGRP_PEER(adj->subgroup)->v_routeadv)
		return 0;
	/* Or bgpd may not ask before the timer ends whether withdrawals go at once. */
	if (!bgp_adv_fifo_count(&adj->subgroup->sync->withdraw))
		subgroup_trigger_write(adj->subgroup);
	prefix = rcn_prefix_of(adj->dest);
	if (rcn_withdrawal_is_urgent(instance->engine, &prefix, adj->module_data, rcn_lately()))
		skip_mrai(instance, adj->subgroup, &prefix, adj->module_data);
	return 0;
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

static int revisit_group(struct update_group *group, void *arg)
{
	struct bgp_path_info *best = arg;
	struct update_subgroup *subgroup;

	UPDGRP_FOREACH_SUBGRP (group, subgroup) {
		struct bgp_adj_out key = { .subgroup = subgroup };
		struct bgp_adj_out *adj = RB_FIND(bgp_adj_out_rb, &best->net->adj_out, &key);

		if (subgroup->t_coalesce)
			continue; /* the whole table follows */
		if (adj && (adj->adv ? adj->adv->baa != NULL : adj->attr != NULL)) {
			reoffer(adj, best);
		} else if (!rcn_is_last_resort(best)) {
			subgroup_process_announce_selected(subgroup, best, best->net,
							   UPDGRP_AFI(group), SAFI_UNICAST, 0);
			bgp_notify_conditional_adv_scanner(subgroup);
		}
	}
	return UPDWALK_CONTINUE;
}

void rcn_revisit_neighbors(struct bgp *bgp, struct bgp_path_info *best)
{
	afi_t afi = bgp_dest_table(best->net)->afi;

	/* These are announced anyway: now, by a walk, or once the prefix is in the FIB. */
	if (CHECK_FLAG(best->flags, BGP_PATH_ATTR_CHANGED | RCN_PATH_UNTOLD) ||
	    bgp_addpath_is_addpath_used(&bgp->tx_addpath, afi, SAFI_UNICAST) ||
	    !bgp_check_advertise(bgp, best->net, SAFI_UNICAST))
		return;
	update_group_af_walk(bgp, afi, SAFI_UNICAST, revisit_group, best);
}

/* One subgroup may keep a route that the other was never sent, or had flushed. */
int rcn_subgroup_merge_veto(struct update_subgroup *subgroup)
{
	struct rcn_instance *instance = instance_of(subgroup);

	return instance && (rcn_marks_stand(instance) || instance->flushed ||
			    instance->sweep.walk.afi || instance->bgp->mq->size);
}
