// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/sessions/switching.h"

#include "frr/base/peers.h"
#include "frr/base/releases.h"
#include "frr/routing/fast_path.h"
#include "frr/routing/messages.h"

#include "capi/capability.h"

#define SAID_HERE (RCN_CAP_OFF_HERE | RCN_CAP_NOTICES_OFF_HERE | RCN_CAP_NOTICES_SENT)

bool rcn_can_switch(const struct peer *peer)
{
	return peer_established(peer->connection) && rcn_negotiated(peer) &&
	       CHECK_FLAG(peer->cap, RCN_CAP_SWITCHES);
}

static void tell(struct peer *peer)
{
	struct rcn_switches ours = {
		.rcn = !CHECK_FLAG(peer->cap, RCN_CAP_OFF_HERE),
		.notices = CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_SENT) &&
			   !CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_OFF_HERE),
	};
	uint8_t body[RCN_CAPABILITY_MAX_SIZE];

	if (rcn_can_switch(peer))
		rcn_send_packet(peer, RCN_NOTICE_MESSAGE_TYPE,
				(struct rcn_bytes){ body, rcn_switches_write(ours, body) });
}

/* A neighbour that is told of a switch sends its own routes again unasked. */
static void exchange_routes(struct peer *peer)
{
	bool must_ask = !rcn_can_switch(peer) && CHECK_FLAG(peer->cap, PEER_CAP_REFRESH_RCV);

	update_group_adjust_peer_afs(peer);
	for (afi_t afi = AFI_IP; afi <= AFI_IP6; afi++) {
		if (!peer->afc_nego[afi][SAFI_UNICAST])
			continue;
		bgp_announce_route(peer, afi, SAFI_UNICAST, true);
		if (must_ask)
			bgp_route_refresh_send(rcn_refresh_target(peer), afi, SAFI_UNICAST, 0, 0,
					       0, BGP_ROUTE_REFRESH_NORMAL);
	}
}

static void take_effect(struct peer *peer, bool had_notices)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);
	bool was_on = rcn_is_on(peer);

	COND_FLAG(peer->cap, RCN_CAP_ON,
		  !CHECK_FLAG(peer->cap, RCN_CAP_OFF_HERE | RCN_CAP_OFF_THERE));
	if (!instance || !peer_established(peer->connection) ||
	    (was_on == rcn_is_on(peer) && had_notices == rcn_notices_negotiated(peer)))
		return;
	rcn_set_send_delay(peer, rcn_allows_fast_path(instance->core, 0));
	exchange_routes(peer);
}

static void follow(struct peer *peer, bool must_tell)
{
	bool wants_notices = rcn_config_wants_notices(rcn_configured(peer));
	bool had_notices = rcn_notices_negotiated(peer);
	uint64_t said = peer->cap & SAID_HERE;

	if (wants_notices && rcn_can_switch(peer))
		SET_FLAG(peer->cap, RCN_CAP_NOTICES_SENT);
	COND_FLAG(peer->cap, RCN_CAP_OFF_HERE, !rcn_config_enables(rcn_configured(peer)));
	COND_FLAG(peer->cap, RCN_CAP_NOTICES_OFF_HERE,
		  !wants_notices && CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_SENT));
	if (must_tell || said != (peer->cap & SAID_HERE))
		tell(peer);
	take_effect(peer, had_notices);
}

void rcn_follow_switches(struct peer *peer)
{
	if (rcn_negotiated(peer))
		follow(peer, false);
}

void rcn_begin_switching(struct peer *peer)
{
	follow(peer, true);
}

/* The configuration may have changed since the OPEN. */
int rcn_switches_status_changed(struct peer *peer)
{
	if (rcn_can_switch(peer))
		follow(peer, CHECK_FLAG(peer->cap, RCN_CAP_OFF_HERE | RCN_CAP_NOTICES_OFF_HERE));
	return 0;
}

int rcn_switches_received(struct peer *peer, uint8_t type, const uint8_t *body, size_t size)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);
	bool had_notices = rcn_notices_negotiated(peer);
	struct rcn_bytes bytes = { body, size };
	struct rcn_switches theirs;
	const char *fault;

	if (!instance || type != RCN_NOTICE_MESSAGE_TYPE || !rcn_is_switches_of(peer, bytes))
		return 0;
	if (!rcn_can_switch(peer))
		return 1;

	fault = rcn_switches_read(instance->core, bytes, &theirs);
	if (fault) {
		rcn_complain(instance, peer, "message of switches", fault);
		return 1;
	}
	if (theirs.notices)
		SET_FLAG(peer->cap, RCN_CAP_NOTICES_RECEIVED);
	COND_FLAG(peer->cap, RCN_CAP_OFF_THERE, !theirs.rcn);
	COND_FLAG(peer->cap, RCN_CAP_NOTICES_OFF_THERE, !theirs.notices);
	take_effect(peer, had_notices);
	rcn_on_neighbors_changed(instance->core, true);
	return 1;
}
