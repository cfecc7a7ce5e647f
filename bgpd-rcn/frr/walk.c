// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/walk.h"

void rcn_walk_on(struct rcn_walk *walk, struct bgp *bgp, struct event *event,
		 bool (*visit)(struct bgp_dest *dest, void *arg), void *arg)
{
	struct bgp_table *table = bgp->rib[walk->afi][SAFI_UNICAST];
	struct bgp_dest *dest =
		walk->last.family ? bgp_table_get_next(table, &walk->last) : bgp_table_top(table);

	for (size_t count = 1; dest; dest = bgp_route_next(dest), count++) {
		if (!visit(dest, arg) || (count % 256 == 0 && event_should_yield(event))) {
			prefix_copy(&walk->last, bgp_dest_get_prefix(dest));
			bgp_dest_unlock_node(dest);
			return;
		}
	}
	walk->last.family = 0;
	walk->afi = walk->afi == AFI_IP ? AFI_IP6 : 0;
}
