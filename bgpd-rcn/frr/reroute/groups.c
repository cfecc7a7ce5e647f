// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/reroute/groups.h"

#include "frr/base/releases.h"
#include "frr/base/sysctl.h"
#include "frr/reroute/next_hops.h"

/*
 * Beside members of a weight over twice the number of buckets, the standby's 1 rounds to none.
 * zebra scales any equal weights above 1 to its greatest, which is 254 or more.
 */
#define BUCKETS	     64
#define EQUAL_WEIGHT 2

/* Of the whole process. */
static uint32_t last_id;

static bool is_connected(void)
{
	return rcn_zclient && rcn_zclient->sock >= 0;
}

void rcn_ask_for_terms(const struct rcn_instance *instance)
{
	if (!instance->config.fast_reroute.enabled || !is_connected() ||
	    !IS_BGP_INST_KNOWN_TO_ZEBRA(instance->bgp))
		return;
	stream_reset(rcn_zclient->obuf);
	zclient_create_header(rcn_zclient->obuf, ZEBRA_NHG_TERMS, instance->bgp->vrf_id);
	stream_putw_at(rcn_zclient->obuf, 0, stream_get_endp(rcn_zclient->obuf));
	zclient_send_message(rcn_zclient);
}

int rcn_zebra_registered(struct bgp *bgp)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	if (instance) {
		rcn_on_fib_restarted(instance->core);
		rcn_ask_for_terms(instance);
	}
	return 0;
}

int rcn_terms_received(vrf_id_t vrf, const struct zapi_nhg_terms *terms)
{
	struct bgp *bgp = bgp_lookup_by_vrf_id(vrf);
	struct rcn_instance *instance = bgp ? rcn_instance_find(bgp) : NULL;
	/* Or a port's shutdown floods zebra's socket with a message for each bare route. */
	bool takes_bare_ipv6 =
		terms->skips_dead_links[AFI_IP6] &&
		rcn_sysctl_is_on("/proc/sys/net/ipv6/route/skip_notify_on_dev_down");

	/* Routes from before a graceful restart still use the lower ones. */
	if (!last_id)
		last_id = terms->highest_id;
	if (instance)
		rcn_on_terms(instance->core,
			     (struct rcn_terms){
				     terms->in_kernel,
				     { terms->filters[AFI_IP], terms->filters[AFI_IP6] },
				     MIN(terms->multipath_num, MULTIPATH_NUM),
				     { terms->skips_dead_links[AFI_IP], takes_bare_ipv6 } });
	return 0;
}

uint32_t rcn_fib_new_group(void)
{
	last_id++;
	if (!ZEBRA_NHG_IS_SWAPPABLE(last_id))
		last_id = zclient_get_nhg_start(ZEBRA_ROUTE_BGP) + ZEBRA_NHG_SWAPPABLE_OFFSET;
	return last_id;
}

void rcn_fib_set_group(struct rcn_instance *instance, const struct rcn_group *group)
{
	struct zapi_nhg message = { .id = group->id, .nexthop_num = group->count };

	for (size_t i = 0; i < group->count; i++) {
		rcn_gateway_to_zapi(&group->members[i].hop, instance->bgp->vrf_id,
				    &message.nexthops[i]);
		message.nexthops[i].weight = group->members[i].weight;
		if (group->has_standby)
			message.nexthops[i].weight = MAX(group->members[i].weight, EQUAL_WEIGHT);
	}
	message.resilience.buckets = group->has_standby ? BUCKETS : 0;
	message.backup_nexthop_num = group->standby.interface ? 1 : 0;
	rcn_gateway_to_zapi(&group->standby, instance->bgp->vrf_id, &message.backup_nexthops[0]);
	if (is_connected())
		zclient_nhg_send(rcn_zclient, ZEBRA_NHG_ADD, &message);
}

void rcn_fib_delete_group(uint32_t id)
{
	struct zapi_nhg message = { .id = id };

	if (is_connected())
		zclient_nhg_send(rcn_zclient, ZEBRA_NHG_DEL, &message);
}

int rcn_group_notified(uint32_t id, enum zapi_nhg_notify_owner note)
{
	struct listnode *node;
	struct bgp *bgp;

	if (note != ZAPI_NHG_INSTALLED && note != ZAPI_NHG_FAIL_INSTALL)
		return 0;
	for (ALL_LIST_ELEMENTS_RO(bm->bgp, node, bgp))
		if (rcn_instance_find(bgp))
			rcn_on_group_answered(rcn_instance_find(bgp)->core, id,
					      note == ZAPI_NHG_INSTALLED);
	return 0;
}

int rcn_interface_changed(struct bgp *bgp, struct interface *interface)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	if (instance)
		rcn_on_interface_changed(instance->core, interface->ifindex,
					 if_is_operative(interface));
	return 0;
}

int rcn_address_changed(struct bgp *bgp, struct connected *address)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	if (instance && address->address->family == AF_INET)
		rcn_on_ipv4_address_changed(instance->core, address->ifp->ifindex);
	return 0;
}
