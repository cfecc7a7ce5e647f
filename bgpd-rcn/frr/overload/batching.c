// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/overload/batching.h"

#include "frr/base/peers.h"
#include "frr/base/prefixes.h"
#include "frr/base/releases.h"
#include "frr/overload/backpressure.h"
#include "frr/routing/fast_path.h"

/* Its macro of this name clashes with that of lib/debug.h. */
#undef DEBUG_ON
#include "bgpd/bgp_debug.h"

/* From a copy, since interning takes some members over from its argument. */
static void *keep_attr(void *attr)
{
	struct attr copy = *(struct attr *)attr;

	return bgp_attr_intern(&copy);
}

static void release_attr(void *kept)
{
	struct attr *attr = kept;

	bgp_attr_unintern(&attr);
}

const struct rcn_route_keeper rcn_attr_keeper = { keep_attr, release_attr };

/* bgpd logs each route with the attributes of the peer's last UPDATE. */
static void prepare_debug_output(struct peer *peer, struct attr *attr)
{
	peer->rcvd_attr_printed =
		!BGP_DEBUG(update, UPDATE_IN) && !BGP_DEBUG(update, UPDATE_PREFIX);
	if (!peer->rcvd_attr_printed)
		bgp_dump_attr(attr, peer->rcvd_attr_str, sizeof(peer->rcvd_attr_str));
}

/* What bgpd would have done when it parsed the route. */
static void apply(const struct rcn_update *update)
{
	struct peer *peer = QOBJ_GET_TYPESAFE(update->neighbor, peer);
	struct prefix p = rcn_frr_prefix(&update->prefix);
	afi_t afi = family2afi(p.family);

	if (!peer || !peer->afc[afi][SAFI_UNICAST] ||
	    CHECK_FLAG(peer->sflags, PEER_STATUS_PREFIX_OVERFLOW))
		return;

	peer->advmap_table_change = true;
	if (!update->route) {
		bgp_withdraw(peer, &p, update->path_id, afi, SAFI_UNICAST, ZEBRA_ROUTE_BGP,
			     BGP_ROUTE_NORMAL, NULL, NULL, 0);
		return;
	}
	prepare_debug_output(peer, update->route);
	bgp_update(peer, &p, update->path_id, update->route, afi, SAFI_UNICAST, ZEBRA_ROUTE_BGP,
		   BGP_ROUTE_NORMAL, NULL, NULL, 0, 0, NULL);
}

static void take_turn(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	bool selection_was_pending = instance->bgp->mq->size;

	rcn_batch_begin_turn(instance->batch, rcn_now());
	instance->draining = true;
	while (rcn_batch_apply_next(instance->batch, apply, rcn_now()))
		if (event_should_yield(event))
			break;
	instance->draining = false;

	rcn_put_off_selection(
		instance->bgp,
		rcn_batch_selection_delay(instance->batch, selection_was_pending, rcn_now()));
	rcn_wake_paused_peers(instance);
	if (rcn_batch_state(instance->batch).depth || !list_isempty(instance->paused_peers))
		event_add_event(bm->master, take_turn, instance, 0, &instance->t_drain);
}

static void flush(struct rcn_instance *instance, struct peer *peer)
{
	instance->draining = true;
	rcn_batch_flush(instance->batch, rcn_neighbor_id(peer), apply, rcn_now());
	instance->draining = false;
}

static bool is_dampened(struct peer *peer, afi_t afi)
{
	struct bgp_path_info any_path = { .peer = peer };

	return peer->sort == BGP_PEER_EBGP && get_active_bdc_from_pi(&any_path, afi, SAFI_UNICAST);
}

static struct rcn_sender describe(struct peer *peer)
{
	struct rcn_sender sender = {
		.id = rcn_neighbor_id(peer),
		.keepalive_ends_table =
			bgp_update_delay_active(peer->bgp) && !peer->update_delay_over,
	};

	for (afi_t afi = AFI_IP; afi <= AFI_IP6; afi++) {
		uint64_t flags = peer->af_flags[afi][SAFI_UNICAST];
		uint32_t most = peer->pmax[afi][SAFI_UNICAST];

		if (!peer->afc[afi][SAFI_UNICAST])
			continue;
		/* "force" counts filtered routes too, which bgpd learns only by a table walk. */
		if (is_dampened(peer, afi) || CHECK_FLAG(flags, PEER_FLAG_MAX_PREFIX_FORCE))
			sender.every_update_counts = true;
		sender.limits[afi - AFI_IP] = (struct rcn_prefix_limit){
			.applies = CHECK_FLAG(flags, PEER_FLAG_MAX_PREFIX),
			.held = peer->pcount[afi][SAFI_UNICAST],
			.warn_above = most * peer->pmax_threshold[afi][SAFI_UNICAST] / 100,
			.most = most,
		};
	}
	return sender;
}

int rcn_batching_packet_next(struct peer *peer, const struct stream *packet)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);
	struct rcn_sender sender;
	bool admitted;

	if (!instance || !(instance->config.batching.enabled || instance->t_drain) ||
	    !peer_established(peer->connection))
		return 0;

	sender = describe(peer);
	admitted = rcn_batch_admit(instance->batch, STREAM_DATA(packet), stream_get_endp(packet),
				   &sender, rcn_now());
	rcn_push_back(instance, peer, admitted);
	event_add_event(bm->master, take_turn, instance, 0, &instance->t_drain);
	if (admitted || !rcn_read_has_failed(peer))
		return !admitted;

	/* bgpd is about to discard the packets that wait, where stock would have parsed them. */
	flush(instance, peer);
	return 0;
}

int rcn_batching_route_parsed(struct peer *peer, const struct prefix *p, safi_t safi,
			      uint32_t addpath_id, struct attr *attr)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);
	struct rcn_update update;
	struct prefix masked;

	if (!instance || !instance->t_drain || safi != SAFI_UNICAST)
		return 0;

	/* On the wire, the bits past the length may be anything. */
	masked = *p;
	apply_mask(&masked);
	update = (struct rcn_update){ rcn_core_prefix(&masked), rcn_neighbor_id(peer), addpath_id,
				      attr };
	return rcn_batch_offer(instance->batch, &update);
}

int rcn_batching_session_ending(struct peer *peer)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);

	if (instance && instance->t_drain && CHECK_FLAG(peer->sflags, PEER_STATUS_NSF_WAIT))
		flush(instance, peer);
	return 0;
}

int rcn_batching_peer_status_changed(struct peer *peer)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);

	if (instance && !peer_established(peer->connection)) {
		rcn_batch_drop(instance->batch, rcn_neighbor_id(peer));
		listnode_delete(instance->paused_peers, peer);
	}
	return 0;
}
