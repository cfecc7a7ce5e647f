// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/sessions/negotiation.h"

#include "frr/base/peers.h"
#include "frr/base/settings.h"
#include "frr/routing/messages.h"
#include "frr/sessions/lifecycle.h"
#include "frr/sessions/switching.h"

#include "capi/capability.h"

static struct rcn_instance *instance_if_wanted(struct peer *peer)
{
	if (peer == peer->bgp->peer_self || !rcn_config_enables(rcn_configured(peer)))
		return NULL;
	return rcn_instance_get(peer->bgp);
}

/* The neighbour goes by our offer, though the configuration may have changed since. */
static struct rcn_instance *instance_if_ours(struct peer *peer, uint8_t code)
{
	struct rcn_instance *instance = CHECK_FLAG(peer->cap, RCN_CAP_SENT)
						? rcn_instance_find(peer->bgp)
						: instance_if_wanted(peer);

	return instance && code == instance->config.capability_code ? instance : NULL;
}

static void note_capability(struct peer *peer, uint64_t flags)
{
	bool was_negotiated = rcn_negotiated(peer);

	SET_FLAG(peer->cap, flags);
	if (!peer_established(peer->connection)) {
		rcn_follow_switches(peer);
	} else if (!was_negotiated && rcn_negotiated(peer)) {
		rcn_begin_switching(peer);
		rcn_on_neighbors_changed(rcn_instance_find(peer->bgp)->core, true);
	}
}

static bool allows_own_as(const struct peer *peer)
{
	return CHECK_FLAG(peer->af_flags[AFI_IP][SAFI_UNICAST] |
				  peer->af_flags[AFI_IP6][SAFI_UNICAST],
			  PEER_FLAG_ALLOWAS_IN | PEER_FLAG_ALLOWAS_IN_ORIGIN);
}

/* Returns what to note once it is sent. */
static uint64_t put_capability(struct rcn_instance *instance, struct peer *peer, struct stream *s)
{
	struct rcn_features ours = {
		.notices = rcn_config_wants_notices(rcn_configured(peer)),
		.cuts = true,
		.discards_loops = !allows_own_as(rcn_configured(peer)),
		.switches = true,
	};
	uint8_t value[RCN_CAPABILITY_MAX_SIZE];
	size_t length = rcn_capability_write(instance->core, ours, value);

	stream_putc(s, instance->config.capability_code);
	stream_putc(s, length);
	stream_put(s, value, length);
	return RCN_CAP_SENT | (ours.notices ? RCN_CAP_NOTICES_SENT : 0);
}

/* Returns what to note. */
static uint64_t take_capability(struct rcn_instance *instance, struct peer *peer,
				struct rcn_bytes value)
{
	const char *objection =
		rcn_capability_read(instance->core, rcn_neighbor_id(rcn_configured(peer)), value,
				    CHECK_FLAG(peer->cap, RCN_CAP_RECEIVED));
	struct rcn_features theirs = rcn_capability_features(value);

	if (objection) {
		rcn_complain(instance, rcn_configured(peer), "capability", objection);
		return RCN_CAP_REFUSED;
	}
	return RCN_CAP_RECEIVED | (theirs.notices ? RCN_CAP_NOTICES_RECEIVED : 0) |
	       (theirs.cuts ? RCN_CAP_CUTS : 0) | (theirs.switches ? RCN_CAP_SWITCHES : 0) |
	       (theirs.discards_loops ? RCN_CAP_DISCARDS_LOOPS : 0);
}

int rcn_capability_make(struct peer *peer, struct stream *caps)
{
	struct rcn_instance *instance = instance_if_wanted(peer);
	uint64_t sent = instance ? put_capability(instance, peer, caps) : 0;

	/* BMP has OPENs made again for established sessions, which negotiates nothing. */
	if (sent && !peer_established(peer->connection))
		note_capability(peer, sent);
	return 0;
}

int rcn_capability_unknown(struct peer *peer, uint8_t code, const uint8_t *value, size_t length)
{
	struct rcn_instance *instance = instance_if_ours(peer, code);
	struct rcn_bytes bytes = { value, length };

	if (rcn_capability_needs_open(bytes))
		SET_FLAG(peer->cap, RCN_CAP_NEEDS_OPEN);
	if (instance)
		note_capability(peer, take_capability(instance, peer, bytes));
	return instance != NULL;
}

static uint64_t send_capability(struct rcn_instance *instance, struct peer *peer)
{
	struct stream *s = stream_new(UINT8_MAX);
	uint64_t sent;

	stream_putc(s, CAPABILITY_ACTION_SET);
	sent = put_capability(instance, peer, s);
	rcn_send_packet(peer, BGP_MSG_CAPABILITY,
			(struct rcn_bytes){ STREAM_DATA(s), stream_get_endp(s) });
	stream_free(s);
	return sent;
}

bool rcn_offer_without_reset(struct peer *peer)
{
	struct rcn_instance *instance = instance_if_wanted(peer);

	if (!instance || !peer_established(peer->connection) ||
	    !CHECK_FLAG(peer->cap, PEER_CAP_DYNAMIC_ADV) ||
	    !CHECK_FLAG(peer->cap, PEER_CAP_DYNAMIC_RCV) ||
	    CHECK_FLAG(peer->cap, RCN_CAP_NEEDS_OPEN))
		return false;
	note_capability(peer, send_capability(instance, peer));
	return true;
}

/* The first is answered, since the neighbour kept no offer that came before it wanted RCN. */
int rcn_capability_dynamic(struct peer *peer, uint8_t code, const uint8_t *value, size_t length)
{
	struct rcn_instance *instance = instance_if_ours(peer, code);
	struct rcn_bytes bytes = { value, length };
	uint64_t news;

	if (!instance)
		return rcn_capability_features(bytes).switches; /* spares the log a warning */
	if (CHECK_FLAG(peer->cap, RCN_CAP_RECEIVED))
		return 1;

	news = take_capability(instance, peer, bytes);
	if (news != RCN_CAP_REFUSED || !CHECK_FLAG(peer->cap, RCN_CAP_REFUSED))
		news |= send_capability(instance, peer);
	note_capability(peer, news);
	return 1;
}
