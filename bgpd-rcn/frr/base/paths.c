// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/base/paths.h"

#include "frr/base/instance.h"
#include "frr/base/peers.h"

static const uint32_t masks[] = {
	[RCN_OBSOLETE] = BGP_PATH_MODULE(0),	  [RCN_INFEASIBLE] = BGP_PATH_MODULE(1),
	[RCN_REVISIT] = BGP_PATH_MODULE(2),	  [RCN_SETBACK] = BGP_PATH_MODULE(3),
	[RCN_WORSE] = BGP_PATH_MODULE(4),	  [RCN_UNTOLD] = BGP_PATH_MODULE(5),
	[RCN_LAST_RESORT] = BGP_PATH_LAST_RESORT, [RCN_BEST] = BGP_PATH_SELECTED,
	[RCN_CHANGED] = BGP_PATH_ATTR_CHANGED,	  [RCN_GONE] = BGP_PATH_REMOVED | BGP_PATH_HISTORY,
	[RCN_DAMPENED] = BGP_PATH_HISTORY,	  [RCN_STALE] = BGP_PATH_STALE,
};

bool rcn_path_has(const struct bgp_path_info *path, enum rcn_flag flag)
{
	return CHECK_FLAG(path->flags, masks[flag]);
}

static __attribute__((cold, noinline)) void log_mark(struct bgp_path_info *path,
						     enum rcn_flag mark)
{
	bool stands = rcn_path_has(path, mark);

	if (stands || !rcn_path_has(path, RCN_GONE))
		zlog_debug("RCN: %pBD: the path from %s is %s%s", path->net, path->peer->host,
			   stands ? "" : "no longer ",
			   mark == RCN_OBSOLETE ? "obsolete" : "infeasible");
}

void rcn_path_set(struct bgp_path_info *path, enum rcn_flag flag, bool value)
{
	COND_FLAG(path->flags, masks[flag], value);
	if (flag <= RCN_INFEASIBLE && DEBUG_MODE_CHECK(&rcn_debug, DEBUG_MODE_ALL))
		log_mark(path, flag);
}

struct bgp_path_info *rcn_table_next_path(struct bgp_dest *dest, struct bgp_path_info *after)
{
	return after ? after->next : bgp_dest_get_bgp_path_info(dest);
}

struct bgp_path_info *rcn_table_first_with(struct bgp_dest *dest, enum rcn_flag flag)
{
	rcn_each_path (path, dest)
		if (rcn_path_has(path, flag))
			return path;
	return NULL;
}

struct rcn_source rcn_path_source(const struct bgp_path_info *path)
{
	const struct peer *peer = path->peer;

	return (struct rcn_source){
		.neighbor = rcn_is_local(path) ? 0 : rcn_neighbor_id(peer),
		.is_lost = rcn_is_lost(path),
		.is_up = peer_established(peer->connection),
		.has_rcn = rcn_is_on(peer),
		.has_cuts = rcn_has_cuts(peer),
	};
}

bool rcn_path_ties_with(const struct bgp_path_info *path, const struct bgp_path_info *best)
{
	return CHECK_FLAG(path->flags, BGP_PATH_MULTIPATH) ||
	       path->attr->aspath == best->attr->aspath;
}

size_t rcn_path_internal_hops(const struct bgp_path_info *path)
{
	const struct cluster_list *clusters = bgp_attr_get_cluster(path->attr);

	if (rcn_is_local(path) || path->peer->sort == BGP_PEER_EBGP)
		return 0;
	return 1 + (clusters ? clusters->length / sizeof(struct in_addr) : 0) +
	       aspath_count_confeds(path->attr->aspath);
}

struct rcn_as_path rcn_as_path_of(const struct attr *attr)
{
	const struct assegment *segment = attr->aspath ? attr->aspath->segments : NULL;

	while (segment && segment->type == AS_CONFED_SEQUENCE)
		segment = segment->next;
	if (!segment || segment->type != AS_SEQUENCE || segment->next)
		return (struct rcn_as_path){};
	return (struct rcn_as_path){ segment->as, segment->length };
}

/* Not our own, leaked or labelled routes, which share the table. */
bool rcn_path_received_route(const struct bgp_path_info *path, struct rcn_route *route)
{
	*route = (struct rcn_route){ rcn_neighbor_id(path->peer), rcn_as_path_of(path->attr),
				     path->module_data, rcn_path_has(path, RCN_STALE) };
	return path->sub_type == BGP_ROUTE_NORMAL && !rcn_is_local(path) &&
	       path->peer->afc[rcn_afi_of(path->net)][SAFI_UNICAST] &&
	       !rcn_path_has(path, RCN_GONE);
}

struct rcn_path_sketch rcn_path_sketch_of(const struct bgp_path_info *path)
{
	const struct assegment *first = path->attr->aspath ? path->attr->aspath->segments : NULL;
	struct rcn_path_sketch sketch = { .neighbor = rcn_path_source(path).neighbor };

	if (first && (first->type == AS_SEQUENCE || first->type == AS_CONFED_SEQUENCE))
		sketch.as_path = (struct rcn_as_path){ first->as, first->length };
	sketch.shortened = first && (first->next || !sketch.as_path.length);
	return sketch;
}

struct rcn_trail *rcn_path_trail(const struct bgp_path_info *path)
{
	return path->module_data;
}

void rcn_path_set_trail(struct bgp_path_info *path, struct rcn_trail *trail)
{
	rcn_trail_store(&path->module_data, trail);
}

void rcn_trail_store(void **module_data, struct rcn_trail *trail)
{
	rcn_trail_ref(trail);
	rcn_trail_unref(*module_data);
	*module_data = trail;
}

int rcn_module_data_ref(void *data)
{
	rcn_trail_ref(data);
	return 0;
}

int rcn_module_data_unref(void *data)
{
	rcn_trail_unref(data);
	return 0;
}
