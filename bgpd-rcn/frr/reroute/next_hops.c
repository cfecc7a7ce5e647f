// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/reroute/next_hops.h"

#include "frr/base/paths.h"
#include "frr/base/prefixes.h"
#include "frr/base/releases.h"

static struct rcn_next_hop ipv4_hop(struct in_addr address, ifindex_t interface)
{
	struct rcn_next_hop hop = { .interface = interface };

	memcpy(hop.address, &address, sizeof(address));
	return hop;
}

static struct rcn_next_hop ipv6_hop(const struct in6_addr *address, ifindex_t interface)
{
	struct rcn_next_hop hop = { .interface = interface, .ipv6 = true };

	memcpy(hop.address, address, sizeof(*address));
	return hop;
}

bool rcn_next_hop_from_zapi(const struct zapi_nexthop *given, struct rcn_next_hop *hop)
{
	if (given->type == NEXTHOP_TYPE_IPV4)
		*hop = ipv4_hop(given->gate.ipv4, 0);
	else if (given->type == NEXTHOP_TYPE_IPV6 || given->type == NEXTHOP_TYPE_IPV6_IFINDEX)
		*hop = ipv6_hop(&given->gate.ipv6, given->ifindex);
	else
		return false;
	return !given->flags && !given->srte_color;
}

void rcn_gateway_to_zapi(const struct rcn_next_hop *gateway, vrf_id_t vrf,
			 struct zapi_nexthop *made)
{
	*made = (struct zapi_nexthop){
		.type = gateway->ipv6 ? NEXTHOP_TYPE_IPV6_IFINDEX : NEXTHOP_TYPE_IPV4_IFINDEX,
		.vrf_id = vrf,
		.ifindex = (ifindex_t)gateway->interface,
		.flags = gateway->is_onlink ? ZAPI_NEXTHOP_FLAG_ONLINK : 0,
	};
	memcpy(&made->gate, gateway->address, sizeof(gateway->address));
}

bool rcn_is_encapsulated(const struct bgp_path_info *path)
{
	return path->sub_type == BGP_ROUTE_IMPORTED || BGP_PATH_INFO_NUM_LABELS(path) ||
	       rcn_color_of(path);
}

bool rcn_path_next_hop(struct bgp_path_info *path, struct rcn_next_hop *hop)
{
	const struct interface *of_session = path->peer->nexthop.ifp;
	const struct in6_addr *address = NULL;
	ifindex_t interface = 0;

	if (rcn_is_local(path) || rcn_is_encapsulated(path))
		return false;
	if (rcn_afi_of(path->net) == AFI_IP6 || BGP_ATTR_MP_NEXTHOP_LEN_IP6(path->attr))
		address = bgp_path_info_to_ipv6_nexthop(path, &interface);
	if (address && IN6_IS_ADDR_LINKLOCAL(address) && !interface && of_session)
		interface = of_session->ifindex;
	*hop = address ? ipv6_hop(address, interface) : ipv4_hop(path->attr->nexthop, 0);
	return true;
}

static bool is_up(const struct bgp *bgp, uint32_t interface)
{
	const struct interface *found = if_lookup_by_index((ifindex_t)interface, bgp->vrf_id);

	return found && if_is_operative(found);
}

static struct prefix host_of(const struct rcn_next_hop *hop)
{
	struct rcn_prefix host = { .ipv6 = hop->ipv6,
				   .length = hop->ipv6 ? IPV6_MAX_BITLEN : IPV4_MAX_BITLEN };

	memcpy(host.address, hop->address, sizeof(host.address));
	return rcn_frr_prefix(&host);
}

static struct bgp_nexthop_cache *tracking(struct bgp *bgp, struct prefix host)
{
	return bnc_find(&bgp->nexthop_cache_table[family2afi(host.family)], &host, 0, 0);
}

bool rcn_may_resolve_through(struct bgp *bgp, const struct rcn_next_hop *hop,
			     const struct prefix *p)
{
	struct prefix host = host_of(hop);
	const struct bgp_nexthop_cache *tracked;

	if (hop->interface || host.family != p->family || !prefix_match(p, &host))
		return false;
	tracked = tracking(bgp, host);
	return !tracked || tracked->resolved_prefix.prefixlen <= p->prefixlen;
}

/* As zebra would resolve the hop, from one of the next hops of the route to it. */
static bool gateway_of(const struct rcn_next_hop *hop, const struct bgp_nexthop_cache *tracked,
		       const struct nexthop *toward, struct rcn_next_hop *gateway)
{
	if (toward->type == NEXTHOP_TYPE_BLACKHOLE || !toward->ifindex || toward->nh_label ||
	    toward->nh_srv6 || CHECK_FLAG(toward->flags, NEXTHOP_FLAG_EVPN) ||
	    toward->vrf_id != tracked->bgp->vrf_id)
		return false;

	if (toward->type == NEXTHOP_TYPE_IFINDEX) {
		struct interface *link = if_lookup_by_index(toward->ifindex, toward->vrf_id);

		*gateway = *hop;
		gateway->interface = toward->ifindex;
		gateway->is_onlink = link && !connected_lookup_prefix(link, &tracked->prefix);
		return true;
	}
	if (toward->type == NEXTHOP_TYPE_IPV4 || toward->type == NEXTHOP_TYPE_IPV4_IFINDEX)
		*gateway = ipv4_hop(toward->gate.ipv4, toward->ifindex);
	else
		*gateway = ipv6_hop(&toward->gate.ipv6, toward->ifindex);
	gateway->is_onlink = CHECK_FLAG(toward->flags, NEXTHOP_FLAG_ONLINK);
	return true;
}

bool rcn_fib_gateways(struct rcn_instance *instance, const struct rcn_next_hop *hop,
		      void (*add)(const struct rcn_next_hop *gateway, void *list), void *list)
{
	const struct bgp_nexthop_cache *tracked;
	struct rcn_next_hop gateway;

	if (hop->interface) {
		if (is_up(instance->bgp, hop->interface))
			add(hop, list);
		return true;
	}
	tracked = tracking(instance->bgp, host_of(hop));
	if (!tracked || !CHECK_FLAG(tracked->flags, BGP_NEXTHOP_VALID))
		return tracked;
	for (const struct nexthop *toward = tracked->nexthop; toward; toward = toward->next) {
		if (!gateway_of(hop, tracked, toward, &gateway))
			return false;
		if (is_up(instance->bgp, gateway.interface))
			add(&gateway, list);
	}
	return tracked->nexthop;
}

/* The kernel allows no blackhole in a group, and on the loopback a packet would circle. */
bool rcn_fib_sink(struct rcn_instance *instance, struct rcn_next_hop *hop)
{
	/* No host may take the first (RFC 3927, section 2.1); the second is reserved (RFC 5453).
	 */
	static const struct rcn_next_hop nobody[] = {
		{ .address = { 169, 254, 255, 254 }, .is_onlink = true },
		{ .address = { 0xfe, 0x80, [8] = 0x02, 0x00, 0x5e, 0xff, 0xfe }, .ipv6 = true },
	};
	struct listnode *node;
	struct peer *peer;

	for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer)) {
		const struct interface *link = peer->nexthop.ifp;

		if (peer_established(peer->connection) && link && if_is_operative(link) &&
		    !if_is_loopback(link) && (uint32_t)link->ifindex != hop->interface) {
			*hop = nobody[hop->ipv6];
			hop->interface = link->ifindex;
			return true;
		}
	}
	return false;
}

bool rcn_fib_has_ipv4_address(struct rcn_instance *instance, uint32_t interface)
{
	struct interface *link = if_lookup_by_index((ifindex_t)interface, instance->bgp->vrf_id);

	return link && connected_count_by_family(link, AF_INET) > 0;
}

int rcn_nexthop_resolved(struct bgp_nexthop_cache *tracked)
{
	struct rcn_instance *instance = rcn_instance_find(tracked->bgp);
	const struct prefix *p = &tracked->prefix;

	if (instance)
		rcn_on_next_hop_changed(instance->core, p->family == AF_INET
								? ipv4_hop(p->u.prefix4, 0)
								: ipv6_hop(&p->u.prefix6, 0));
	return 0;
}
