// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/sessions/status.h"

#include "frr/base/peers.h"
#include "frr/base/settings.h"
#include "frr/overload/mrai.h"
#include "frr/routing/fast_path.h"

#include "capi/reroute.h"

#include "capi/router.h"

static bool is_up(const struct peer *peer)
{
	return peer_established(peer->connection) && !CHECK_FLAG(peer->cap, RCN_CAP_ENDING);
}

static bool is_held(const struct peer *peer)
{
	return !is_up(peer) && CHECK_FLAG(peer->sflags, PEER_STATUS_NSF_WAIT) &&
	       (peer->nsf[AFI_IP][SAFI_UNICAST] || peer->nsf[AFI_IP6][SAFI_UNICAST]);
}

static struct rcn_notice_session for_notices(const struct peer *peer)
{
	return (struct rcn_notice_session){
		.id = rcn_neighbor_id(peer),
		.speaker = { peer->as, ntohl(peer->remote_id.s_addr) },
		.held = is_held(peer),
		.negotiated = rcn_notices_negotiated(peer),
		.wanted = rcn_notices_are_on(peer),
		.graceful = CHECK_FLAG(peer->flags, PEER_FLAG_GRACEFUL_RESTART) &&
			    CHECK_FLAG(peer->cap, PEER_CAP_RESTART_RCV),
		.has_cuts = rcn_has_cuts(peer),
	};
}

bool rcn_host_notice_sessions(struct rcn_instance *instance,
			      void (*add)(const struct rcn_notice_session *session, void *list),
			      void *list)
{
	struct rcn_notice_session session;
	struct listnode *node;
	struct peer *peer;

	if (bm->terminating || CHECK_FLAG(instance->bgp->flags, BGP_FLAG_DELETE_IN_PROGRESS))
		return false;

	for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer))
		if (is_up(peer) || is_held(peer)) {
			session = for_notices(peer);
			add(&session, list);
		}
	return true;
}

static struct rcn_assertion_session for_assertions(struct peer *peer, afi_t afi)
{
	return (struct rcn_assertion_session){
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

void rcn_host_assertion_sessions(struct rcn_instance *instance,
				 void (*add)(const struct rcn_assertion_session *session,
					     void *list),
				 void *list)
{
	struct rcn_assertion_session session;
	struct listnode *node;
	struct peer *peer;

	for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer))
		for (afi_t afi = AFI_IP; afi <= AFI_IP6; afi++)
			if (counts_as_session(peer, afi)) {
				session = for_assertions(peer, afi);
				add(&session, list);
			}
}

static bool is_closed_by_us(const struct peer *peer)
{
	if (BGP_PEER_START_SUPPRESSED(peer))
		return true;

	switch (peer->last_reset) {
	case PEER_DOWN_NOTIFY_RECEIVED:
	case PEER_DOWN_CLOSE_SESSION:
	case PEER_DOWN_NSF_CLOSE_SESSION:
	case PEER_DOWN_BFD_DOWN:
	case PEER_DOWN_IF_DOWN:
	case PEER_DOWN_NBR_ADDR_DEL:
	case PEER_DOWN_WAITING_NHT:
		/* The last NOTIFICATION is not ours, or is from an earlier session. */
		return false;
	default:
		return peer->notify.code == BGP_NOTIFY_CEASE &&
		       peer->notify.subcode != BGP_NOTIFY_CEASE_BFD_DOWN;
	}
}

/* Ahead of the walks that end a session, each of which takes as long as the table is large. */
static void reroute(struct rcn_instance *instance, struct peer *peer)
{
	if (!instance || !instance->config.fast_reroute.enabled ||
	    !peer_established(peer->connection) || bm->terminating)
		return;
	SET_FLAG(peer->cap, RCN_CAP_ENDING);
	if (!is_held(peer))
		rcn_on_session_failed(instance->core, rcn_neighbor_id(peer));
}

static void give_head_start(const struct peer *peer)
{
	const struct rcn_instance *instance = rcn_instance_find(peer->bgp);
	bool is_ending =
		peer_established(peer->connection) && CHECK_FLAG(peer->cap, RCN_CAP_ENDING);
	int64_t pause = instance && is_ending ? rcn_head_start_left(instance->core) : 0;

	if (pause)
		usleep(pause);
}

/* If it is down, bgpd has cut its sessions and is about to walk the paths that used it. */
int rcn_interface_handled(struct bgp *bgp, struct interface *interface)
{
	struct listnode *node;
	struct peer *peer;

	for (ALL_LIST_ELEMENTS_RO(bgp->peer, node, peer))
		if (peer->nexthop.ifp == interface)
			give_head_start(peer);
	return 0;
}

int rcn_session_cut(struct peer *peer)
{
	reroute(rcn_instance_find(peer->bgp), peer);
	return 0;
}

int rcn_session_ending(struct peer *peer)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);

	if (instance)
		rcn_on_session_ending(instance->core, rcn_neighbor_id(peer), is_closed_by_us(peer),
				      rcn_routes_from(peer));
	reroute(instance, peer);
	give_head_start(peer);
	return 0;
}

int rcn_peer_status_changed(struct peer *peer)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);
	struct peer_connection *connection = peer->connection;

	if (!instance)
		return 0;

	if (peer_established(connection)) {
		rcn_mrai_count_sessions(instance);
		rcn_on_session_up(instance->core, rcn_neighbor_id(peer));
		rcn_set_send_delay(peer, rcn_allows_fast_path(instance->core, 0));
	} else if (connection->ostatus == Established) {
		rcn_mrai_count_sessions(instance);
		rcn_on_session_down(instance->core);
	} else {
		rcn_on_neighbors_changed(instance->core, false);
	}
	if (connection->status == Clearing)
		rcn_clear_paths_soon(instance, peer);
	if (connection->status == Deleted)
		rcn_on_neighbor_deleted(instance->core, rcn_neighbor_id(peer));
	return 0;
}
