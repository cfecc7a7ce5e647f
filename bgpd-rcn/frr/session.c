// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/session.h"

#include "frr/assertions.h"
#include "frr/config_edit.h"
#include "frr/hurry.h"
#include "frr/notices.h"
#include "frr/obsolete.h"
#include "frr/releases.h"

/* An incoming connection is a peer of its own until it replaces the configured one. */
static struct peer *configured(struct peer *peer)
{
	return !CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE) && peer->doppelganger
		       ? peer->doppelganger
		       : peer;
}

static struct rcn_instance *instance_if_wanted(struct peer *peer)
{
	if (peer == peer->bgp->peer_self || !rcn_config_enables(configured(peer)))
		return NULL;
	return rcn_instance_get(peer->bgp);
}

static void note_capability(struct peer *peer, uint64_t flag)
{
	SET_FLAG(peer->cap, flag);
	if (rcn_negotiated(peer))
		SET_FLAG(peer->cap, RCN_CAP_ON);
}

void rcn_complain(struct rcn_instance *instance, struct peer *peer, const char *what,
		  const char *fault)
{
	if (rcn_may_complain(instance->engine, rcn_neighbor_id(peer), rcn_now()))
		zlog_warn(
			"RCN: %pBP: discarded its %s, which %s. Routes and session are unaffected; compare the RCN settings of both ends",
			peer, what, fault);
}

void rcn_send_message(struct peer *peer, struct stream *message)
{
	struct peer_connection *connection = peer->connection;

	frr_with_mutex (&connection->io_mtx) {
		/* Or bgpd would take the time that the queue stood empty for a stall. */
		if (!stream_fifo_count_safe(connection->obuf))
			rcn_last_sendq_ok(peer) = monotime(NULL);
		stream_fifo_push(connection->obuf, message);
	}
	bgp_writes_on(connection);
}

int rcn_capability_make(struct peer *peer, struct stream *caps)
{
	struct rcn_instance *instance = instance_if_wanted(peer);
	uint8_t value[RCN_CAPABILITY_MAX_SIZE];
	size_t length;
	bool notices;

	if (!instance)
		return 0;

	notices = rcn_config_wants_notices(configured(peer));
	length = rcn_capability_write(instance->config.attribute_type, notices, value);
	stream_putc(caps, instance->config.capability_code);
	stream_putc(caps, length);
	stream_put(caps, value, length);
	/* BMP has OPENs made again for established sessions, which negotiates nothing. */
	if (!peer_established(peer->connection))
		note_capability(peer, RCN_CAP_SENT | (notices ? RCN_CAP_NOTICES_SENT : 0));
	return 0;
}

int rcn_capability_unknown(struct peer *peer, uint8_t code, const uint8_t *value, size_t length)
{
	struct rcn_instance *instance = instance_if_wanted(peer);
	const char *objection;

	if (!instance || code != instance->config.capability_code)
		return 0;

	objection = rcn_capability_read(instance->engine, rcn_neighbor_id(configured(peer)), value,
					length, instance->config.attribute_type,
					CHECK_FLAG(peer->cap, RCN_CAP_RECEIVED));
	if (objection)
		rcn_complain(instance, configured(peer), "capability", objection);
	else if (rcn_capability_offers_notices(value, length))
		note_capability(peer, RCN_CAP_NOTICES_RECEIVED);
	note_capability(peer, objection ? RCN_CAP_REFUSED : RCN_CAP_RECEIVED);
	return 1;
}

void rcn_set_send_delay(const struct rcn_instance *instance, struct peer *peer, size_t backlog)
{
	int at_once = rcn_is_on(peer) && rcn_may_hurry(instance->engine, backlog);

	if (at_once == !!CHECK_FLAG(peer->cap, RCN_CAP_NO_DELAY))
		return;
	COND_FLAG(peer->cap, RCN_CAP_NO_DELAY, at_once);
	(void)setsockopt(peer->connection->fd, IPPROTO_TCP, TCP_NODELAY, &at_once,
			 sizeof(at_once));
}

int rcn_peer_status_changed(struct peer *peer)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);
	bool has_own_lines =
		CHECK_FLAG(peer->sflags, PEER_STATUS_GROUP) ||
		(CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE) && !peer_dynamic_neighbor(peer));

	if (instance &&
	    (peer_established(peer->connection) || peer->connection->ostatus == Established)) {
		rcn_instance_count_sessions(instance);
		rcn_notices_follow_sessions(instance);
	}
	if (instance && instance->config.assertions.enabled)
		rcn_assertions_review(instance);
	if (instance && peer_established(peer->connection)) {
		rcn_session_started(instance->engine, rcn_neighbor_id(peer), rcn_now());
		rcn_set_send_delay(instance, peer, 0);
	}
	if (instance && peer->connection->status == Clearing)
		rcn_hurry_clearing(instance, peer);
	if (peer->connection->status != Deleted)
		return 0;

	if (instance)
		rcn_neighbor_forget(instance->engine, rcn_neighbor_id(peer));
	if (has_own_lines)
		rcn_config_remove(peer->bgp, peer);
	return 0;
}

/* Once negotiated, RCN goes off and on without a reset: the routes are sent again. */
static void switch_session(struct peer *peer, bool on)
{
	COND_FLAG(peer->cap, RCN_CAP_ON, on);
	if (!peer_established(peer->connection))
		return;

	update_group_adjust_peer_afs(peer);
	for (afi_t afi = AFI_IP; afi <= AFI_IP6; afi++) {
		if (!peer->afc_nego[afi][SAFI_UNICAST])
			continue;
		bgp_announce_route(peer, afi, SAFI_UNICAST, true);
		if (CHECK_FLAG(peer->cap, PEER_CAP_REFRESH_RCV))
			bgp_route_refresh_send(rcn_refresh_target(peer), afi, SAFI_UNICAST, 0, 0,
					       0, BGP_ROUTE_REFRESH_NORMAL);
	}
}

static bool would_offer_capabilities(const struct peer *peer)
{
	return CHECK_FLAG(peer->sflags, PEER_STATUS_CAPABILITY_OPEN) &&
	       !CHECK_FLAG(peer->flags, PEER_FLAG_DONT_CAPABILITY);
}

static void follow_config(struct peer *peer, bool codes_changed)
{
	bool wanted = rcn_config_enables(configured(peer));
	bool offered = CHECK_FLAG(peer->cap, RCN_CAP_SENT);
	bool offers_more = (wanted && !offered) || (rcn_config_wants_notices(configured(peer)) &&
						    !CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_SENT));

	if ((offered && codes_changed) || (offers_more && would_offer_capabilities(peer))) {
		if (peer_notify_config_change(peer->connection))
			peer->last_reset = PEER_DOWN_CAPABILITY_CHANGE;
	} else if (rcn_negotiated(peer) && wanted != rcn_is_on(peer)) {
		switch_session(peer, wanted);
	}
}

static void follow_instance(struct bgp *bgp)
{
	struct rcn_instance *instance = rcn_instance_get(bgp);
	struct listnode *node, *next;
	struct rcn_config before;
	struct peer *peer;

	if (!instance)
		return;

	before = instance->config;
	rcn_instance_reconfigure(instance);
	for (ALL_LIST_ELEMENTS(bgp->peer, node, next, peer))
		follow_config(peer,
			      before.capability_code != instance->config.capability_code ||
				      before.attribute_type != instance->config.attribute_type);
	if (before.watch_only != instance->config.watch_only)
		rcn_check_all_paths(instance);
	rcn_expiry_schedule(instance);
	rcn_notices_follow_sessions(instance);
	rcn_assertions_review(instance);
}

static void follow_instances(struct event *event)
{
	struct listnode *node;
	struct bgp *bgp;

	for (ALL_LIST_ELEMENTS_RO(bm->bgp, node, bgp))
		follow_instance(bgp);
}

void rcn_follow_config_soon(void)
{
	static struct event *t_follow;

	event_add_event(bm->master, follow_instances, NULL, 0, &t_follow);
}

/* True if notices must hear of it. */
static bool follow_neighbor(struct peer *peer)
{
	if (peer->doppelganger)
		follow_config(peer->doppelganger, false);
	follow_config(peer, false);
	return rcn_notices_negotiated(peer);
}

void rcn_sessions_follow_neighbor(struct bgp *bgp, struct peer *peer)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);
	struct listnode *node, *next;
	bool has_notices = false;
	struct peer *member;

	if (rcn_config_has_neighbors(bgp) != (instance && instance->config.has_neighbors) ||
	    rcn_config_has_notices(bgp) != (instance && instance->config.notices.enabled)) {
		rcn_follow_config_soon();
		return;
	}
	if (!instance || !peer)
		return;

	if (CHECK_FLAG(peer->sflags, PEER_STATUS_GROUP)) {
		for (ALL_LIST_ELEMENTS(peer->group->peer, node, next, member))
			has_notices |= follow_neighbor(member);
	} else {
		has_notices = follow_neighbor(peer);
	}
	if (has_notices)
		rcn_notices_follow_sessions(instance);
	rcn_assertions_review(instance);
}
