// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/receive.h"

#include "frr/assertions.h"
#include "frr/hurry.h"
#include "frr/notices.h"
#include "frr/obsolete.h"
#include "frr/queries.h"
#include "frr/ranking.h"
#include "frr/reporting.h"
#include "frr/select.h"
#include "frr/session.h"

int rcn_packet_received(struct peer *peer, uint8_t type, bgp_size_t size, struct stream *packet)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);

	if (instance)
		rcn_update_reset(instance->engine);
	return 0;
}

int rcn_attr_received(struct peer *peer, uint8_t flags, uint8_t type, const uint8_t *value,
		      size_t length)
{
	struct rcn_instance *instance = rcn_negotiated(peer) ? rcn_instance_find(peer->bgp) : NULL;
	const char *fault;

	if (!instance || type != instance->config.attribute_type ||
	    !rcn_attribute_may_be_ours(flags))
		return 0;
	if (!rcn_is_on(peer))
		return 1;

	fault = rcn_update_read(instance->engine, rcn_neighbor_id(peer), flags, value, length);
	if (fault)
		rcn_complain(instance, peer, "attribute", fault);
	rcn_notices_hear_stamps(instance);
	rcn_query_received(instance, peer);
	return 1;
}

static struct bgp_adj_in *adj_in_of(struct bgp_dest *dest, struct peer *peer, uint32_t addpath_id)
{
	struct bgp_adj_in *adj = dest->adj_in;

	while (adj && (adj->peer != peer || adj->addpath_rx_id != addpath_id))
		adj = adj->next;
	return adj;
}

static void store_received_trail(struct rcn_instance *instance, struct bgp_dest *dest,
				 struct peer *peer, void **module_data)
{
	struct rcn_prefix prefix = rcn_prefix_of(dest);
	struct rcn_trail *trail =
		rcn_update_trail(instance->engine, &prefix, rcn_neighbor_id(peer));

	rcn_trail_unref(*module_data);
	*module_data = trail;
}

void rcn_act_on_causes(struct rcn_instance *instance, struct bgp_dest *dest, struct peer *peer,
		       struct rcn_heard heard)
{
	if (heard.about_us && rcn_may_complain(instance->engine, rcn_neighbor_id(peer), rcn_now()))
		zlog_warn(
			"RCN: %pBP named us as a root cause for %pBD, which we are not. Unless bgpd has just restarted, look for another router with our AS number and router id",
			peer, dest);
	if (heard.about_us)
		rcn_overtake_sent(instance, dest);
	if (!heard.new_cause && !heard.about_us)
		return;

	DEBUGD(&rcn_debug, "RCN: %pBD: new cause from %pBP", dest, peer);
	rcn_check_paths(instance, dest);
	rcn_revisit_if_sent_is_obsolete(instance, dest);
	rcn_expiry_schedule(instance);
	rcn_report_soon(instance);
	rcn_hurry_selection(instance, dest, RCN_NEW_CAUSE);
}

int rcn_route_received(struct peer *peer, struct bgp_dest *dest, safi_t safi, uint32_t addpath_id,
		       const struct attr *attr)
{
	struct rcn_instance *instance = rcn_instance_of(dest);
	struct bgp_adj_in *adj;

	if (!instance)
		return 0;
	/* Labelled routes share the unicast table, and their withdrawals pass for unicast. */
	if (safi != SAFI_UNICAST || !peer->afc_nego[bgp_dest_table(dest)->afi][SAFI_UNICAST])
		rcn_update_reset(instance->engine);
	else if (instance->config.assertions.enabled)
		rcn_assertions_route_received(instance, peer, dest, addpath_id, attr);

	if (rcn_update_has_causes(instance->engine)) {
		struct rcn_prefix prefix = rcn_prefix_of(dest);

		rcn_act_on_causes(instance, dest, peer,
				  rcn_update_hear(instance->engine, &prefix, rcn_neighbor_id(peer),
						  rcn_has_obsolete_paths(dest), rcn_lately()));
	}
	/* A route that policy denies now may be let in by a soft reconfiguration. */
	adj = adj_in_of(dest, peer, addpath_id);
	if (adj)
		store_received_trail(instance, dest, peer, &adj->module_data);
	return 0;
}

int rcn_path_accepted(struct bgp_path_info *path, struct attr *attr, bool soft_reconfig)
{
	struct rcn_instance *instance = rcn_instance_of(path->net);
	bool selected = CHECK_FLAG(path->flags, BGP_PATH_SELECTED);
	bool duplicate = path->attr == attr;
	void *trail = NULL;
	bool refresh;

	if (!instance)
		return 0;
	if (selected && !duplicate)
		rcn_best_path_changing(instance, path, attr);
	if (!duplicate && !soft_reconfig)
		rcn_lift_mark(instance, path, RCN_OBSOLETE, RCN_CONFIRMED);

	if (soft_reconfig) {
		struct bgp_adj_in *adj = adj_in_of(path->net, path->peer, path->addpath_rx_id);

		rcn_trail_store(&trail, adj ? adj->module_data : path->module_data);
	} else {
		store_received_trail(instance, path->net, path->peer, &trail);
	}
	refresh = selected &&
		  rcn_update_calls_for_refresh(instance->engine, path->module_data, trail);
	rcn_trail_unref(path->module_data);
	path->module_data = trail;

	/* bgpd itself goes on to selection, except for a duplicate. */
	if ((rcn_check_path(instance, path) || refresh) && duplicate) {
		rcn_reselect(instance, path);
		rcn_hurry_selection(instance, path->net, RCN_OTHER_NEWS);
	}
	return 0;
}
