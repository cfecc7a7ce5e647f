// SPDX-License-Identifier: GPL-2.0-or-later
/* The unicast tables' prefixes, and what was sent of them. */
#include "frr/base/instance.h"
#include "frr/base/paths.h"
#include "frr/base/prefixes.h"

struct bgp_dest *rcn_table_find(struct rcn_instance *instance, const struct rcn_prefix *prefix)
{
	struct prefix p = rcn_frr_prefix(prefix);
	struct bgp_dest *dest =
		bgp_node_lookup(instance->bgp->rib[family2afi(p.family)][SAFI_UNICAST], &p);

	/* Whatever holds it does so until the core returns, which frees no path. */
	return dest ? bgp_dest_unlock_node(dest) : NULL;
}

bool rcn_table_walk(struct rcn_instance *instance, bool ipv6, const struct rcn_prefix *after,
		    bool (*visit)(struct bgp_dest *dest, const void *arg), const void *arg)
{
	struct bgp_table *table = instance->bgp->rib[ipv6 ? AFI_IP6 : AFI_IP][SAFI_UNICAST];
	struct prefix last = after ? rcn_frr_prefix(after) : (struct prefix){};
	struct bgp_dest *dest = after ? bgp_table_get_next(table, &last) : bgp_table_top(table);

	for (; dest; dest = bgp_route_next(dest))
		if (!visit(dest, arg)) {
			bgp_dest_unlock_node(dest);
			return false;
		}
	return true;
}

struct bgp_adj_out *rcn_table_next_sent(struct bgp_dest *dest, struct bgp_adj_out *after)
{
	return after ? RB_NEXT(bgp_adj_out_rb, after) : RB_MIN(bgp_adj_out_rb, &dest->adj_out);
}

struct rcn_trail *rcn_sent_trail(const struct bgp_adj_out *adj)
{
	return adj->module_data;
}

void rcn_sent_set_trail(struct bgp_adj_out *adj, struct rcn_trail *trail)
{
	rcn_trail_store(&adj->module_data, trail);
}

bool rcn_sent_is_queued(const struct bgp_adj_out *adj)
{
	return adj->adv;
}
