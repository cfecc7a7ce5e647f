// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/notices.h"

#include "frr/obsolete.h"
#include "frr/receive.h"
#include "frr/reporting.h"
#include "frr/session.h"
#include "frr/sweep.h"

static void send_notice(uint64_t neighbor, struct rcn_bytes body)
{
	struct peer *peer = QOBJ_GET_TYPESAFE(neighbor, peer);
	struct stream *s;

	/* Twice the limit, since routes alone may have filled the queue. */
	if (!peer || !peer_established(peer->connection) || !rcn_notices_negotiated(peer) ||
	    stream_fifo_count_safe(peer->connection->obuf) / 2 >= bm->outq_limit)
		return;

	s = stream_new(BGP_HEADER_SIZE + body.size);
	bgp_packet_set_marker(s, RCN_NOTICE_MESSAGE_TYPE);
	stream_put(s, body.data, body.size);
	bgp_packet_set_size(s);
	rcn_send_message(peer, s);
}

static void run(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	int64_t due;

	rcn_sweep(instance, rcn_notices_run(instance->engine, rcn_now(), send_notice));
	if (instance->config.notices.enabled)
		rcn_report_soon(instance);
	if (rcn_notices_next_due(instance->engine, &due))
		rcn_alarm_set(&instance->notices_due, run, instance, due);
}

static void run_soon(struct rcn_instance *instance)
{
	event_add_event(bm->master, run, instance, 0, &instance->t_notices);
}

static bool is_held(const struct peer *peer)
{
	return !peer_established(peer->connection) &&
	       CHECK_FLAG(peer->sflags, PEER_STATUS_NSF_WAIT) &&
	       (peer->nsf[AFI_IP][SAFI_UNICAST] || peer->nsf[AFI_IP6][SAFI_UNICAST]);
}

void rcn_notices_follow_sessions(struct rcn_instance *instance)
{
	struct rcn_notice_session *sessions = NULL;
	struct listnode *node;
	struct peer *peer;

	if (bm->terminating || CHECK_FLAG(instance->bgp->flags, BGP_FLAG_DELETE_IN_PROGRESS))
		return;

	for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer))
		if (peer_established(peer->connection) || is_held(peer))
			*darr_append(sessions) = (struct rcn_notice_session){
				.id = rcn_neighbor_id(peer),
				.speaker = { peer->as, ntohl(peer->remote_id.s_addr) },
				.held = is_held(peer),
				.negotiated = rcn_notices_negotiated(peer),
				.wanted = rcn_notices_negotiated(peer) &&
					  rcn_config_wants_notices(peer),
				.graceful = CHECK_FLAG(peer->flags, PEER_FLAG_GRACEFUL_RESTART) &&
					    CHECK_FLAG(peer->cap, PEER_CAP_RESTART_RCV),
			};
	rcn_notices_set_sessions(instance->engine, sessions, darr_len(sessions), rcn_now());
	darr_free(sessions);
	run_soon(instance);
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
		return false; /* the last NOTIFICATION is not ours, or is from an earlier session
			       */
	default:
		return peer->notify.code == BGP_NOTIFY_CEASE &&
		       peer->notify.subcode != BGP_NOTIFY_CEASE_BFD_DOWN;
	}
}

int rcn_notices_session_ending(struct peer *peer)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);

	if (instance && is_closed_by_us(peer))
		rcn_notices_session_closing(instance->engine, rcn_neighbor_id(peer));
	return 0;
}

void rcn_notices_hear_stamps(struct rcn_instance *instance)
{
	if (rcn_update_revokes_notice(instance->engine))
		run_soon(instance);
}

void rcn_notify_network_lost(struct rcn_instance *instance, const struct rcn_prefix *prefix)
{
	rcn_network_lost(instance->engine, prefix);
	run_soon(instance);
}

static void hear_network_lost(const struct rcn_prefix *prefix, void *teller)
{
	struct rcn_instance *instance = rcn_instance_find(((struct peer *)teller)->bgp);
	struct bgp_dest *dest = rcn_dest_lookup(instance, prefix);

	if (!dest)
		return;
	rcn_act_on_causes(instance, dest, teller,
			  rcn_notice_hear(instance->engine, prefix, rcn_neighbor_id(teller),
					  rcn_has_obsolete_paths(dest), rcn_now()));
	bgp_dest_unlock_node(dest);
}

int rcn_notice_received(struct peer *peer, uint8_t type, const uint8_t *body, size_t size)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);
	const char *fault;

	if (!instance || type != RCN_NOTICE_MESSAGE_TYPE || !CHECK_FLAG(peer->cap, RCN_CAP_SENT))
		return 0;

	fault = rcn_notice_receive(
		instance->engine, rcn_neighbor_id(peer), (struct rcn_bytes){ body, size },
		instance->marks[RCN_OBSOLETE].standing, rcn_now(), hear_network_lost, peer);
	if (fault)
		rcn_complain(instance, peer, "notice", fault);
	run_soon(instance);
	return 1;
}

struct rcn_notice_state rcn_notice_state_of(const struct rcn_instance *instance)
{
	struct rcn_notice_state state = rcn_notices_state(instance->engine);

	state.walks_running = instance->sweep.walk.afi != 0;
	state.walks = instance->sweep.finished;
	return state;
}
