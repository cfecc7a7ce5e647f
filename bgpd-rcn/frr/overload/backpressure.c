// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/overload/backpressure.h"

#include "frr/base/peers.h"
#include "frr/base/releases.h"

void rcn_push_back(struct rcn_instance *instance, struct peer *peer, bool admitted)
{
	struct peer_connection *connection = peer->connection;
	struct list *paused = instance->paused_peers;

	if (CHECK_FLAG(connection->thread_flags, PEER_THREAD_READS_PAUSED)) {
		/* Or the first in the list would always get the room that a turn has made. */
		if (admitted)
			listnode_move_to_tail(paused, listnode_lookup(paused, peer));
	} else if (!admitted) {
		bgp_reads_pause(connection);
		listnode_add(paused, peer);
	}
	/* Restarts the hold timer: the peer has spoken, and it is we who are late. */
	if (!admitted)
		bgp_timer_set(connection);
}

void rcn_wake_paused_peers(struct rcn_instance *instance)
{
	struct listnode *node, *next;
	struct peer *peer;

	for (ALL_LIST_ELEMENTS(instance->paused_peers, node, next, peer)) {
		struct peer_connection *connection = peer->connection;

		if (rcn_packets_waiting(peer)) {
			rcn_parse_input_soon(connection);
		} else {
			bgp_reads_resume(connection);
			list_delete_node(instance->paused_peers, node);
		}
	}
}
