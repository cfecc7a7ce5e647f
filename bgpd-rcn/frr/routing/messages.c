// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/routing/messages.h"

#include "frr/base/peers.h"
#include "frr/base/releases.h"

#include "capi/router.h"

static void send_message(struct peer *peer, struct stream *message)
{
	struct peer_connection *connection = peer->connection;

	bgp_packet_set_size(message);
	frr_with_mutex (&connection->io_mtx) {
		/* Or bgpd would take the time that the queue stood empty for a stall. */
		if (!rcn_packets_unsent(peer))
			rcn_last_sendq_ok(peer) = monotime(NULL);
		stream_fifo_push(connection->obuf, message);
	}
	bgp_writes_on(connection);
}

void rcn_send_packet(struct peer *peer, uint8_t type, struct rcn_bytes body)
{
	struct stream *s = stream_new(BGP_HEADER_SIZE + body.size);

	bgp_packet_set_marker(s, type);
	stream_put(s, body.data, body.size);
	send_message(peer, s);
}

/* An UPDATE with no prefix. */
void rcn_host_send_query(uint64_t neighbor, struct rcn_bytes attribute)
{
	struct peer *peer = QOBJ_GET_TYPESAFE(neighbor, peer);
	struct stream *s;

	/* Whoever asked first will ask again. */
	if (!peer || rcn_packets_unsent(peer) >= bm->outq_limit)
		return;

	s = stream_new(BGP_MSG_UPDATE_MIN_SIZE + attribute.size);
	bgp_packet_set_marker(s, BGP_MSG_UPDATE);
	stream_putw(s, 0);
	stream_putw(s, attribute.size);
	stream_put(s, attribute.data, attribute.size);
	send_message(peer, s);
}

void rcn_host_send_message(uint64_t neighbor, struct rcn_bytes body)
{
	struct peer *peer = QOBJ_GET_TYPESAFE(neighbor, peer);

	/* Twice the limit, since routes alone may have filled the queue. */
	if (!peer || !peer_established(peer->connection) || !rcn_negotiated(peer) ||
	    rcn_packets_unsent(peer) / 2 >= bm->outq_limit)
		return;
	rcn_send_packet(peer, RCN_NOTICE_MESSAGE_TYPE, body);
}
