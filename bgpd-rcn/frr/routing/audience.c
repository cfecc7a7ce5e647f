// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/routing/audience.h"

#include "frr/base/peers.h"

static bool same_next_hop(const struct attr *a, const struct attr *b, bool ipv6)
{
	if (ipv6)
		return !IN6_IS_ADDR_UNSPECIFIED(&a->mp_nexthop_global) &&
		       IPV6_ADDR_SAME(&a->mp_nexthop_global, &b->mp_nexthop_global);
	return a->nexthop.s_addr && IPV4_ADDR_SAME(&a->nexthop, &b->nexthop);
}

/* A reflector or route server. A border router is on the way to its next hop even so. */
static bool is_passive(struct peer *to, afi_t afi, const struct bgp_path_info *path,
		       const struct attr *attr)
{
	const struct peer *from = path->peer;
	uint64_t flags = to->af_flags[afi][SAFI_UNICAST];
	bool is_told_to =
		CHECK_FLAG(flags, PEER_FLAG_NEXTHOP_UNCHANGED) ||
		CHECK_FLAG(flags & from->af_flags[afi][SAFI_UNICAST], PEER_FLAG_RSERVER_CLIENT) ||
		CHECK_FLAG(attr->rmap_change_flags, BATTR_RMAP_NEXTHOP_UNCHANGED);

	if (to->sort == BGP_PEER_EBGP ? !is_told_to : from->sort == BGP_PEER_EBGP)
		return false;
	return !rcn_is_local(path) &&
	       !CHECK_FLAG(attr->rmap_change_flags, BATTR_RMAP_NEXTHOP_PEER_ADDRESS) &&
	       same_next_hop(attr, path->attr,
			     afi == AFI_IP6 || peer_cap_enhe(to, afi, SAFI_UNICAST));
}

enum rcn_stamping rcn_stamping_of(const struct update_subgroup *subgroup,
				  const struct bgp_path_info *path, const struct attr *attr)
{
	struct peer *peer = SUBGRP_PEER(subgroup);
	afi_t afi = SUBGRP_AFI(subgroup);

	if (!rcn_is_on(peer) || bgp_addpath_encode_tx(peer, afi, SAFI_UNICAST))
		return RCN_NO_STAMPS;
	if (!rcn_has_cuts(peer))
		return RCN_PLAIN_STAMPS;
	return is_passive(peer, afi, path, attr) ? RCN_PASSIVE : RCN_CUTS;
}

enum rcn_stamping rcn_sent_stamping(const struct bgp_adj_out *adj,
				    const struct bgp_path_info *best)
{
	return adj->attr ? rcn_stamping_of(adj->subgroup, best, adj->attr) : RCN_NO_STAMPS;
}

void rcn_sent_recipients(const struct bgp_adj_out *adj,
			 void (*add)(const struct rcn_recipient *recipient, void *list),
			 void *list)
{
	struct peer_af *paf;

	SUBGRP_FOREACH_PEER (adj->subgroup, paf) {
		const struct peer *peer = paf->peer;
		const struct bpacket *next = paf->next_pkt_to_send;
		struct rcn_recipient recipient = {
			.neighbor = rcn_neighbor_id(peer),
			.discards = CHECK_FLAG(peer->cap, RCN_CAP_DISCARDS_LOOPS) && adj->attr &&
				    aspath_loop_check(adj->attr->aspath, peer->as),
			.is_caught_up = !(next && next->buffer) &&
					rcn_packets_unsent(peer) < bm->outq_limit,
			.room = peer->max_packet_size - BGP_HEADER_SIZE,
		};

		add(&recipient, list);
	}
}
