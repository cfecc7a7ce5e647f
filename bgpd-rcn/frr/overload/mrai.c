// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/overload/mrai.h"

#include "frr/base/clock.h"
#include "frr/base/peers.h"
#include "frr/state/reporting.h"

static void end_pause(struct update_subgroup *subgroup)
{
	if (subgroup->t_pause) {
		event_cancel(&subgroup->t_pause);
		subgroup_trigger_write(subgroup);
	}
}

static int end_pauses(struct update_group *group, void *unused)
{
	struct update_subgroup *subgroup;

	UPDGRP_FOREACH_SUBGRP (group, subgroup)
		end_pause(subgroup);
	return UPDWALK_CONTINUE;
}

static void observe(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	size_t lengths[RCN_QUEUES] = { [RCN_QUEUE_SELECTION] = instance->bgp->mq->size };
	struct listnode *node;
	struct peer *peer;

	for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer))
		lengths[RCN_QUEUE_INPUT] += rcn_packets_waiting(peer);
	if (rcn_mrai_observe(instance->mrai, lengths, instance->batch, rcn_now()))
		update_group_walk(instance->bgp, end_pauses, NULL);
	if (!rcn_mrai_is_at_rest(instance->mrai))
		event_add_timer_msec(bm->master, observe, instance, rcn_mrai_observation_msec(),
				     &instance->t_observe);
	rcn_report_mrai(instance);
}

static struct rcn_instance *instance_if_dynamic(const struct bgp *bgp)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	return instance && instance->config.mrai.dynamic.enabled ? instance : NULL;
}

static void note_service(struct rcn_instance *instance, enum rcn_queue queue, bool more_waiting)
{
	rcn_mrai_serving(instance->mrai, queue, more_waiting, rcn_now());
	if (!instance->t_observe)
		event_add_timer_msec(bm->master, observe, instance, rcn_mrai_observation_msec(),
				     &instance->t_observe);
}

int rcn_mrai_packet_received(struct peer *peer, uint8_t type, bgp_size_t size,
			     struct stream *packet)
{
	struct rcn_instance *instance = instance_if_dynamic(peer->bgp);

	if (instance)
		note_service(instance, RCN_QUEUE_INPUT, rcn_packets_waiting(peer) > 0);
	return 0;
}

int rcn_mrai_selection_starting(struct bgp *bgp, struct bgp_dest *dest)
{
	struct rcn_instance *instance = instance_if_dynamic(bgp);

	/* The queue still counts this destination. */
	if (instance)
		note_service(instance, RCN_QUEUE_SELECTION, bgp->mq->size > 1);
	return 0;
}

int rcn_mrai_adj_out_withdraw(struct bgp_adj_out *adj)
{
	struct rcn_instance *instance = rcn_instance_of(adj->dest);
	struct update_subgroup *subgroup = adj->subgroup;
	const struct peer *peer = SUBGRP_PEER(subgroup);

	if (!instance || !adj->attr || SUBGRP_SAFI(subgroup) != SAFI_UNICAST)
		return 0;
	if ((subgroup->t_pause ||
	     rcn_mrai_paces(instance->mrai, peer->sort == BGP_PEER_EBGP, peer->v_routeadv)) &&
	    rcn_on_withdrawn_past_pause(instance->core, adj->dest, adj))
		end_pause(subgroup);
	return 0;
}

int rcn_mrai_subgroup_announced(struct update_subgroup *subgroup)
{
	struct rcn_instance *instance = rcn_instance_find(SUBGRP_INST(subgroup));
	const struct peer *peer = SUBGRP_PFIRST(subgroup)->peer;

	if (!instance || SUBGRP_SAFI(subgroup) != SAFI_UNICAST)
		return 0;
	return rcn_mrai_next_pause_msec(instance->mrai, peer->sort == BGP_PEER_EBGP,
					peer->v_routeadv);
}

void rcn_mrai_count_sessions(struct rcn_instance *instance)
{
	struct listnode *node;
	struct peer *peer;
	size_t degree = 0;

	for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer))
		degree += peer->sort == BGP_PEER_EBGP && peer_established(peer->connection);
	rcn_mrai_set_degree(instance->mrai, degree);
	rcn_report_mrai(instance);
}
