// SPDX-License-Identifier: GPL-2.0-or-later
/* All that differs between the FRR releases in patches/. No other file asks which it is. */
#pragma once

#include "frr/base/bgpd_headers.h"

#include "lib/mgmt_be_client.h"

#include "frr/base/settings.h"

#if RCN_FRR_RELEASE == 1003

extern struct zclient *zclient;

#define rcn_queue_event(queue)		   ((queue)->thread)
#define rcn_packet_being_parsed(peer)	   ((peer)->curr)
#define rcn_last_sendq_ok(peer)		   ((peer)->last_sendq_ok)
#define rcn_refresh_target(peer)	   (peer)
#define rcn_clearing_batch_timer(instance) ((struct event **)NULL)
#define rcn_zclient			   zclient
#define rcn_color_of(path)		   bgp_attr_get_color((path)->attr)
/* bgp_packet_attribute()'s arguments after the sender, for a route without labels. */
#define RCN_PLAIN_UNICAST_ARGUMENTS NULL, NULL, 0, 0, 0

/* By hash alone, like bgpd's duplicate suppression. */
static inline bool rcn_same_attributes(const struct attr *interned, const struct attr *attr)
{
	return attrhash_key_make(interned) == attrhash_key_make(attr);
}

static inline void rcn_parse_input_soon(struct peer_connection *connection)
{
	event_add_event(bm->master, bgp_process_packet, connection, 0,
			&connection->t_process_packet);
}

/* The session ends as soon as bgpd gets round to the error. */
static inline bool rcn_read_has_failed(struct peer *peer)
{
	return peer->connection->t_process_packet_error;
}

static inline void rcn_subscribe(struct mgmt_be_client *client, uintptr_t unused, bool connected)
{
	static char state[] = RCN_XPATH;

	if (connected)
		mgmt_be_send_subscr_req(client, 0, NULL, 1, (char *[]){ state });
}

static inline void rcn_offer_state(struct mgmt_be_client_cbs *callbacks)
{
	callbacks->client_connect_notify = rcn_subscribe;
}

#elif RCN_FRR_RELEASE == 1007

#define rcn_queue_event(queue)		   ((queue)->event)
#define rcn_packet_being_parsed(peer)	   ((peer)->connection->curr)
#define rcn_last_sendq_ok(peer)		   ((peer)->connection->last_sendq_ok)
#define rcn_refresh_target(peer)	   ((peer)->connection)
#define rcn_clearing_batch_timer(instance) (&(instance)->bgp->clearing_end)
#define rcn_zclient			   bgp_zclient
#define rcn_color_of(path)		   bgp_path_info_get_srte_color((struct bgp_path_info *)(path))
#define RCN_PLAIN_UNICAST_ARGUMENTS	   NULL, NULL, 0, NULL, false, 0, NULL, NULL, false

/* bgpd compares in full, and of what goes on the wire the hash lacks only the flags. */
static inline bool rcn_same_attributes(const struct attr *interned, const struct attr *attr)
{
	return interned->flag == attr->flag &&
	       attrhash_key_make(interned) == attrhash_key_make(attr);
}

static inline void rcn_parse_input_soon(struct peer_connection *connection)
{
	frr_with_mutex (&bm->peer_connection_mtx)
		if (!peer_connection_fifo_member(&bm->connection_fifo, connection))
			peer_connection_fifo_add_tail(&bm->connection_fifo, connection);
	event_add_event(bm->master, bgp_process_packet, NULL, 0, &bm->e_process_packet);
}

static inline bool rcn_read_has_failed(struct peer *peer)
{
	frr_mutex_lock_autounlock(&peer->bgp->peer_errs_mtx);

	return peer->connection->conn_err_link.di.next;
}

static inline void rcn_offer_state(struct mgmt_be_client_cbs *callbacks)
{
	static const char *state[] = { RCN_XPATH };

	callbacks->oper_xpaths = state;
	callbacks->noper_xpaths = array_size(state);
}

#else
#error "patches/ has no series for this FRR; docs/architecture.md tells how to add one"
#endif
