// SPDX-License-Identifier: GPL-2.0-or-later
/* Negotiates RCN, and keeps live sessions in step with the configuration. */
#pragma once

#include "frr/instance.h"

#define RCN_CAP_SENT		 PEER_CAP_MODULE(0)
#define RCN_CAP_RECEIVED	 PEER_CAP_MODULE(1)
#define RCN_CAP_REFUSED		 PEER_CAP_MODULE(2)
#define RCN_CAP_NOTICES_SENT	 PEER_CAP_MODULE(3)
#define RCN_CAP_NOTICES_RECEIVED PEER_CAP_MODULE(4)
#define RCN_CAP_NO_DELAY	 PEER_CAP_MODULE(5) /* the socket has TCP_NODELAY */
/* Negotiated, and not switched off since. */
#define RCN_CAP_ON PEER_CAP_MODULE_UPDGRP(0)

static inline bool rcn_negotiated(const struct peer *peer)
{
	return CHECK_FLAG(peer->cap, RCN_CAP_SENT) && CHECK_FLAG(peer->cap, RCN_CAP_RECEIVED);
}

static inline bool rcn_notices_negotiated(const struct peer *peer)
{
	return CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_SENT) &&
	       CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_RECEIVED);
}

static inline bool rcn_is_on(const struct peer *peer)
{
	return CHECK_FLAG(peer->cap, RCN_CAP_ON);
}

static inline uint64_t rcn_neighbor_id(const struct peer *peer)
{
	return peer->qobj_node.nid;
}

static inline size_t rcn_packets_waiting(const struct peer *peer)
{
	return atomic_load_explicit(&peer->connection->ibuf->count, memory_order_relaxed);
}

/* Logs a fault of the neighbour's at a limited rate. "fault" completes "its <what> ...". */
void rcn_complain(struct rcn_instance *instance, struct peer *peer, const char *what,
		  const char *fault);

/* Takes over the whole message, and sends it ahead of any routes still to be packed. */
void rcn_send_message(struct peer *peer, struct stream *message);

/*
 * With Nagle's algorithm, the second of two UPDATEs waits 40 ms for a delayed ACK. It is back on
 * while many prefixes wait to be sent, since it saves a table's load 5 percent.
 */
void rcn_set_send_delay(const struct rcn_instance *instance, struct peer *peer, size_t backlog);

void rcn_follow_config_soon(void);
/* Cheaper, when only this neighbour's or peer group's lines have changed. NULL if it has gone. */
void rcn_sessions_follow_neighbor(struct bgp *bgp, struct peer *peer);

int rcn_capability_make(struct peer *peer, struct stream *caps);
int rcn_capability_unknown(struct peer *peer, uint8_t code, const uint8_t *value, size_t length);
int rcn_peer_status_changed(struct peer *peer);
