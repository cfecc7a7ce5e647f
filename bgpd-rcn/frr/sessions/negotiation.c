// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/sessions/negotiation.h"

#include "frr/base/peers.h"
#include "frr/base/settings.h"
#include "frr/sessions/lifecycle.h"

#include "capi/capability.h"

static struct rcn_instance *instance_if_wanted(struct peer *peer)
{
	if (peer == peer->bgp->peer_self || !rcn_config_enables(rcn_configured(peer)))
		return NULL;
	return rcn_instance_get(peer->bgp);
}

static void note_capability(struct peer *peer, uint64_t flag)
{
	SET_FLAG(peer->cap, flag);
	if (rcn_negotiated(peer))
		SET_FLAG(peer->cap, RCN_CAP_ON);
}

static bool allows_own_as(const struct peer *peer)
{
	return CHECK_FLAG(peer->af_flags[AFI_IP][SAFI_UNICAST] |
				  peer->af_flags[AFI_IP6][SAFI_UNICAST],
			  PEER_FLAG_ALLOWAS_IN | PEER_FLAG_ALLOWAS_IN_ORIGIN);
}

static uint64_t flags_of(struct rcn_features theirs)
{
	return RCN_CAP_RECEIVED | (theirs.notices ? RCN_CAP_NOTICES_RECEIVED : 0) |
	       (theirs.cuts ? RCN_CAP_CUTS : 0) |
	       (theirs.discards_loops ? RCN_CAP_DISCARDS_LOOPS : 0);
}

int rcn_capability_make(struct peer *peer, struct stream *caps)
{
	struct rcn_instance *instance = instance_if_wanted(peer);
	uint8_t value[RCN_CAPABILITY_MAX_SIZE];
	size_t length;
	struct rcn_features ours = { .cuts = true };

	if (!instance)
		return 0;

	ours.notices = rcn_config_wants_notices(rcn_configured(peer));
	ours.discards_loops = !allows_own_as(rcn_configured(peer));
	length = rcn_capability_write(instance->core, ours, value);
	stream_putc(caps, instance->config.capability_code);
	stream_putc(caps, length);
	stream_put(caps, value, length);
	/* BMP has OPENs made again for established sessions, which negotiates nothing. */
	if (!peer_established(peer->connection))
		note_capability(peer, RCN_CAP_SENT | (ours.notices ? RCN_CAP_NOTICES_SENT : 0));
	return 0;
}

int rcn_capability_unknown(struct peer *peer, uint8_t code, const uint8_t *value, size_t length)
{
	struct rcn_instance *instance = instance_if_wanted(peer);
	struct rcn_bytes bytes = { value, length };
	const char *objection;

	if (!instance || code != instance->config.capability_code)
		return 0;

	objection = rcn_capability_read(instance->core, rcn_neighbor_id(rcn_configured(peer)),
					bytes, CHECK_FLAG(peer->cap, RCN_CAP_RECEIVED));
	if (objection)
		rcn_complain(instance, rcn_configured(peer), "capability", objection);
	note_capability(peer,
			objection ? RCN_CAP_REFUSED : flags_of(rcn_capability_features(bytes)));
	return 1;
}
