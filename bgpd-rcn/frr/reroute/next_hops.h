// SPDX-License-Identifier: GPL-2.0-or-later
/* Between the core's next hops and those of bgpd and zebra. */
#pragma once

#include "frr/base/instance.h"

#include "capi/reroute.h"

/* False if it is more than an address, on an interface or not. */
bool rcn_next_hop_from_zapi(const struct zapi_nexthop *given, struct rcn_next_hop *hop);
void rcn_gateway_to_zapi(const struct rcn_next_hop *gateway, vrf_id_t vrf,
			 struct zapi_nexthop *made);
/* Labels, EVPN, segment routing, or a leak from another VRF. */
bool rcn_is_encapsulated(const struct bgp_path_info *path);
/* zebra refuses that for a route's own next hop, but would not see it in a group. */
bool rcn_may_resolve_through(struct bgp *bgp, const struct rcn_next_hop *hop,
			     const struct prefix *p);

int rcn_nexthop_resolved(struct bgp_nexthop_cache *tracked);
