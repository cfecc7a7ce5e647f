// SPDX-License-Identifier: GPL-2.0-or-later
/* What a session has negotiated, and who its neighbour is. */
#pragma once

#include "frr/base/instance.h"

#include "capi/capability.h"

#define RCN_CAP_SENT		  PEER_CAP_MODULE(0)
#define RCN_CAP_RECEIVED	  PEER_CAP_MODULE(1)
#define RCN_CAP_REFUSED		  PEER_CAP_MODULE(2)
#define RCN_CAP_NOTICES_SENT	  PEER_CAP_MODULE(3)
#define RCN_CAP_NOTICES_RECEIVED  PEER_CAP_MODULE(4)
#define RCN_CAP_NO_DELAY	  PEER_CAP_MODULE(5) /* the socket has TCP_NODELAY */
#define RCN_CAP_DISCARDS_LOOPS	  PEER_CAP_MODULE(6)
#define RCN_CAP_ENDING		  PEER_CAP_MODULE(7) /* bgpd has yet to stop the session */
#define RCN_CAP_SWITCHES	  PEER_CAP_MODULE(8) /* the neighbour tells of them, and can be told */
#define RCN_CAP_NEEDS_OPEN	  PEER_CAP_MODULE(9) /* it has RCN, and ignores a later offer */
#define RCN_CAP_OFF_HERE	  PEER_CAP_MODULE(10)
#define RCN_CAP_OFF_THERE	  PEER_CAP_MODULE(11)
#define RCN_CAP_NOTICES_OFF_HERE  PEER_CAP_MODULE(12)
#define RCN_CAP_NOTICES_OFF_THERE PEER_CAP_MODULE(13)
/* Negotiated, and not switched off since at either end. */
#define RCN_CAP_ON PEER_CAP_MODULE_UPDGRP(0)
/* The neighbour has offered them, as we always do. */
#define RCN_CAP_CUTS PEER_CAP_MODULE_UPDGRP(1)

static inline bool rcn_negotiated(const struct peer *peer)
{
	return CHECK_FLAG(peer->cap, RCN_CAP_SENT) && CHECK_FLAG(peer->cap, RCN_CAP_RECEIVED);
}

static inline bool rcn_notices_negotiated(const struct peer *peer)
{
	return CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_SENT) &&
	       CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_RECEIVED);
}

static inline bool rcn_notices_are_on(const struct peer *peer)
{
	return rcn_notices_negotiated(peer) &&
	       !CHECK_FLAG(peer->cap, RCN_CAP_NOTICES_OFF_HERE | RCN_CAP_NOTICES_OFF_THERE);
}

static inline bool rcn_is_switches_of(const struct peer *peer, struct rcn_bytes body)
{
	return rcn_negotiated(peer) && CHECK_FLAG(peer->cap, RCN_CAP_SWITCHES) &&
	       rcn_is_switches(body);
}

static inline bool rcn_is_on(const struct peer *peer)
{
	return CHECK_FLAG(peer->cap, RCN_CAP_ON);
}

static inline bool rcn_has_cuts(const struct peer *peer)
{
	return CHECK_FLAG(peer->cap, RCN_CAP_CUTS);
}

static inline uint64_t rcn_neighbor_id(const struct peer *peer)
{
	return peer->qobj_node.nid;
}

/* An incoming connection is a peer of its own until it replaces the configured one. */
static inline struct peer *rcn_configured(struct peer *peer)
{
	return !CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE) && peer->doppelganger
		       ? peer->doppelganger
		       : peer;
}

static inline size_t rcn_routes_from(const struct peer *peer)
{
	return peer->pcount[AFI_IP][SAFI_UNICAST] + peer->pcount[AFI_IP6][SAFI_UNICAST];
}

static inline size_t rcn_packets_waiting(const struct peer *peer)
{
	return atomic_load_explicit(&peer->connection->ibuf->count, memory_order_relaxed);
}

static inline size_t rcn_packets_unsent(const struct peer *peer)
{
	return stream_fifo_count_safe(peer->connection->obuf);
}

/* Logs a fault of the neighbour's at a limited rate. "fault" completes "its <what> ...". */
void rcn_complain(struct rcn_instance *instance, struct peer *peer, const char *what,
		  const char *fault);
