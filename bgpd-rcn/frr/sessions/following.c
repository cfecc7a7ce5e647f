// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/sessions/following.h"

#include "frr/base/peers.h"
#include "frr/base/settings.h"
#include "frr/sessions/lifecycle.h"
#include "frr/sessions/negotiation.h"
#include "frr/sessions/switching.h"

static bool would_offer_capabilities(const struct peer *peer)
{
	return CHECK_FLAG(peer->sflags, PEER_STATUS_CAPABILITY_OPEN) &&
	       !CHECK_FLAG(peer->flags, PEER_FLAG_DONT_CAPABILITY);
}

static void follow_config(struct peer *peer, bool codes_changed)
{
	bool wanted = rcn_config_enables(rcn_configured(peer));
	bool offered = CHECK_FLAG(peer->cap, RCN_CAP_SENT);
	bool offers_more =
		(wanted && !offered) || (rcn_config_wants_notices(rcn_configured(peer)) &&
					 !CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_SENT));

	if ((offered && codes_changed) ||
	    (offers_more && would_offer_capabilities(peer) && !rcn_can_switch(peer) &&
	     !rcn_offer_without_reset(peer))) {
		if (peer_notify_config_change(peer->connection))
			peer->last_reset = PEER_DOWN_CAPABILITY_CHANGE;
	} else {
		rcn_follow_switches(peer);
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
	rcn_on_neighbors_changed(instance->core, true);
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
	    rcn_config_has_notices(bgp) != (instance && instance->config.has_notices)) {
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
	rcn_on_neighbors_changed(instance->core, has_notices);
}
