// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/routing/receive.h"

#include "frr/base/paths.h"
#include "frr/base/peers.h"

int rcn_packet_received(struct peer *peer, uint8_t type, bgp_size_t size, struct stream *packet)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);

	if (instance)
		rcn_on_update_begins(instance->core);
	return 0;
}

int rcn_notice_received(struct peer *peer, uint8_t type, const uint8_t *body, size_t size)
{
	struct rcn_instance *instance = rcn_instance_find(peer->bgp);
	struct rcn_bytes bytes = { body, size };
	const char *fault = NULL;
	bool is_list = rcn_has_cuts(peer) && rcn_is_trail_list(bytes);

	if (!instance || type != RCN_NOTICE_MESSAGE_TYPE || !CHECK_FLAG(peer->cap, RCN_CAP_SENT) ||
	    rcn_is_switches_of(peer, bytes))
		return 0;

	if (!is_list)
		fault = rcn_on_notice(instance->core, rcn_neighbor_id(peer), bytes);
	else if (rcn_is_on(peer) && peer_established(peer->connection))
		fault = rcn_on_trail_list(instance->core, rcn_neighbor_id(peer), bytes);
	if (fault)
		rcn_complain(instance, peer, is_list ? "trail list" : "notice", fault);
	return 1;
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

	fault = rcn_on_attribute(instance->core, rcn_neighbor_id(peer), flags,
				 (struct rcn_bytes){ value, length }, rcn_has_cuts(peer));
	if (fault)
		rcn_complain(instance, peer, "attribute", fault);
	return 1;
}

static struct bgp_adj_in *adj_in_of(struct bgp_dest *dest, struct peer *peer, uint32_t addpath_id)
{
	struct bgp_adj_in *adj = dest->adj_in;

	while (adj && (adj->peer != peer || adj->addpath_rx_id != addpath_id))
		adj = adj->next;
	return adj;
}

void rcn_table_set_unfiltered_trail(struct bgp_dest *dest, uint64_t neighbor,
				    struct rcn_trail *trail)
{
	for (struct bgp_adj_in *adj = dest->adj_in; adj; adj = adj->next)
		if (rcn_neighbor_id(adj->peer) == neighbor)
			rcn_trail_store(&adj->module_data, trail);
}

static struct rcn_claim claim_of(struct peer *peer, struct bgp_dest *dest, uint32_t addpath_id,
				 const struct attr *attr)
{
	struct rcn_claim claim = { .announces = attr };
	struct rcn_route unused;

	if (attr)
		claim.as_path = rcn_as_path_of(attr);
	rcn_each_path (path, dest)
		if (path->peer == peer && path->addpath_rx_id == addpath_id &&
		    rcn_path_received_route(path, &unused)) {
			claim.replaced = path;
			break;
		}
	return claim;
}

int rcn_route_received(struct peer *peer, struct bgp_dest *dest, safi_t safi, uint32_t addpath_id,
		       const struct attr *attr)
{
	struct rcn_instance *instance = rcn_instance_of(dest);
	struct rcn_claim claim, *claimed = NULL;
	struct bgp_adj_in *adj;

	if (!instance)
		return 0;
	/* Labelled routes share the unicast table, and their withdrawals pass for unicast. */
	if (safi != SAFI_UNICAST || !peer->afc_nego[rcn_afi_of(dest)][SAFI_UNICAST]) {
		rcn_on_update_begins(instance->core);
	} else if (rcn_uses_assertions(&instance->config)) {
		claim = claim_of(peer, dest, addpath_id, attr);
		claimed = &claim;
	}
	rcn_on_route_received(instance->core, dest, rcn_neighbor_id(peer), claimed);

	/* A route that policy denies now may be let in by a soft reconfiguration. */
	adj = adj_in_of(dest, peer, addpath_id);
	if (adj)
		rcn_trail_store(&adj->module_data,
				rcn_trail_received(instance->core, dest, rcn_neighbor_id(peer)));
	return 0;
}

static struct rcn_change change_of(struct bgp_path_info *path, struct attr *attr)
{
	struct bgp_path_info changed;

	if (path->attr == attr)
		return (struct rcn_change){ RCN_NO_CHANGE };
	if (!rcn_path_has(path, RCN_BEST))
		return (struct rcn_change){ RCN_SOME_CHANGE };
	changed = *path;
	changed.attr = attr;
	return (struct rcn_change){ rcn_path_is_as_good(&changed, path) ? RCN_SOME_CHANGE
									: RCN_WORSE_CHANGE,
				    rcn_as_path_of(attr) };
}

int rcn_path_accepted(struct bgp_path_info *path, struct attr *attr, bool soft_reconfig)
{
	struct rcn_instance *instance = rcn_instance_of(path->net);
	struct rcn_change change;
	struct bgp_adj_in *adj;

	if (!instance)
		return 0;

	change = change_of(path, attr);
	if (soft_reconfig) {
		adj = adj_in_of(path->net, path->peer, path->addpath_rx_id);
		rcn_on_path_reconsidered(instance->core, path->net, path,
					 adj ? adj->module_data : path->module_data, &change);
	} else {
		rcn_on_path_accepted(instance->core, path->net, path, rcn_neighbor_id(path->peer),
				     &change);
	}
	return 0;
}

int rcn_path_listed(struct bgp_dest *dest, struct bgp_path_info *path, bool added)
{
	bool is_marked = rcn_path_has(path, RCN_OBSOLETE) || rcn_path_has(path, RCN_INFEASIBLE);
	struct rcn_instance *instance = !added && is_marked ? rcn_instance_of(dest) : NULL;

	if (instance)
		rcn_on_path_removed(instance->core, dest, path);
	return 0;
}
