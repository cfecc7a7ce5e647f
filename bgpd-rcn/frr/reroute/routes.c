// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/reroute/routes.h"

#include "frr/base/paths.h"
#include "frr/reroute/next_hops.h"

static enum rcn_obstacle read_next_hops(struct bgp_dest *dest, const struct bgp_path_info *best,
					const struct zapi_route *route, struct rcn_weighted *hops)
{
	if (rcn_is_encapsulated(best) || CHECK_FLAG(route->message, ZAPI_MESSAGE_NHG))
		return RCN_OBSTACLE_encapsulated;
	if (rcn_bgp_of(dest)->table_map[rcn_afi_of(dest)][SAFI_UNICAST].name)
		return RCN_OBSTACLE_route_map;
	for (size_t i = 0; i < route->nexthop_num; i++) {
		hops[i].weight = route->nexthops[i].weight;
		if (!rcn_next_hop_from_zapi(&route->nexthops[i], &hops[i].hop) ||
		    rcn_may_resolve_through(rcn_bgp_of(dest), &hops[i].hop, &route->prefix))
			return RCN_OBSTACLE_next_hop;
	}
	return RCN_NO_OBSTACLE;
}

int rcn_route_adding(struct bgp_dest *dest, struct bgp_path_info *best, struct zapi_route *route)
{
	struct rcn_instance *instance = rcn_instance_of(dest);
	struct rcn_weighted hops[MULTIPATH_NUM];
	enum rcn_obstacle obstacle;
	struct rcn_placement placement;

	if (!instance || !instance->config.fast_reroute.enabled ||
	    best->sub_type == BGP_ROUTE_AGGREGATE)
		return rcn_route_deleting(dest);

	obstacle = read_next_hops(dest, best, route, hops);
	placement = rcn_on_route_installing(instance->core, dest, hops,
					    obstacle == RCN_NO_OBSTACLE ? route->nexthop_num : 0,
					    obstacle);
	if (placement.group)
		zapi_route_set_nhg_id(route, &placement.group);
	if (placement.is_bare)
		SET_FLAG(route->flags, ZEBRA_FLAG_NO_NEXTHOP_OBJECT);
	/* With suppress-fib-pending, neighbours wait for zebra's answer. */
	return placement.can_wait && !CHECK_FLAG(dest->flags, BGP_NODE_FIB_INSTALL_PENDING);
}

int rcn_route_deleting(struct bgp_dest *dest)
{
	struct rcn_instance *instance = rcn_instance_of(dest);

	if (instance)
		rcn_on_route_removing(instance->core, dest);
	return 0;
}

bool rcn_table_install_again(struct bgp_dest *dest)
{
	struct bgp_path_info *best = rcn_table_first_with(dest, RCN_BEST);
	bool was_pending = CHECK_FLAG(dest->flags, BGP_NODE_FIB_INSTALL_PENDING);

	if (!best || best->type != ZEBRA_ROUTE_BGP || bgp_option_check(BGP_OPT_NO_FIB) ||
	    (best->sub_type != BGP_ROUTE_NORMAL && best->sub_type != BGP_ROUTE_IMPORTED))
		return false;
	/* The selection that is due will do it. */
	if (rcn_is_lost(best))
		return true;
	bgp_zebra_route_install(dest, best, rcn_bgp_of(dest), true, NULL, false);
	/* With suppress-fib-pending, neighbours have no need to wait for this. */
	COND_FLAG(dest->flags, BGP_NODE_FIB_INSTALL_PENDING, was_pending);
	return true;
}

size_t rcn_fib_routes_waiting(void)
{
	return zebra_announce_count(&bm->zebra_announce_head);
}

void rcn_fib_batch_routes(void)
{
	bm->zebra_announce_batched = true;
}
