// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/routing/send.h"

#include "frr/base/paths.h"
#include "frr/base/peers.h"
#include "frr/base/releases.h"
#include "frr/routing/audience.h"
#include "frr/routing/fast_path.h"
#include "frr/routing/prefetch.h"

/* bgpd builds one UPDATE at a time, within one event. */
static struct {
	struct rcn_instance *instance;
	bool has_attribute;
} building;

static struct stream *encoded(struct bgp_advertise *adv, struct attr *attr)
{
	struct update_subgroup *subgroup = adv->adj->subgroup;
	struct stream *s = stream_new(STREAM_SIZE(subgroup->work));
	struct bpacket_attr_vec_arr unused;

	bpacket_attr_vec_arr_reset(&unused);
	bgp_packet_attribute(NULL, SUBGRP_PEER(subgroup), s, attr, &unused, NULL,
			     SUBGRP_AFI(subgroup), SAFI_UNICAST, adv->pathi->peer,
			     RCN_PLAIN_UNICAST_ARGUMENTS);
	return s;
}

/* struct attr also holds what never leaves the router, such as the weight. */
static bool same_on_the_wire(struct bgp_advertise *adv)
{
	struct attr *held = adv->adj->attr, *new = adv->baa->attr;
	struct stream *a, *b;
	bool same;

	if (held == new || held->aspath != new->aspath)
		return held == new;

	a = encoded(adv, held);
	b = encoded(adv, new);
	same = stream_get_endp(a) == stream_get_endp(b) &&
	       memcmp(STREAM_DATA(a), STREAM_DATA(b), stream_get_endp(a)) == 0;
	stream_free(a);
	stream_free(b);
	return same;
}

static struct rcn_outgoing describe(struct bgp_advertise *adv)
{
	struct rcn_outgoing route = { .prefix = rcn_prefix_of(adv->dest) };

	if (!adv->baa)
		return route; /* a withdrawal */

	route.stamping = rcn_stamping_of(adv->adj->subgroup, adv->pathi, adv->baa->attr);
	route.trail = rcn_trail_to_send(building.instance->core, adv->pathi->module_data,
					route.stamping);
	route.sent = adv->adj->module_data;
	if (building.has_attribute && adv->adj->attr)
		route.held = same_on_the_wire(adv) ? RCN_COPY_SAME : RCN_COPY_OTHER;
	return route;
}

/* Also for a neighbour without RCN: rule 6 asks whether what it holds is obsolete. */
static void record_sent(struct bgp_advertise *adv, const struct rcn_outgoing *route)
{
	if (adv->baa)
		rcn_trail_store(&adv->adj->module_data, route->trail);
}

/* No type may appear twice in an UPDATE, and somebody else's attribute must be passed on. */
static bool our_type_is_taken(const struct rcn_instance *instance, const struct bgp_advertise *adv)
{
	const struct transit *others = adv->baa ? bgp_attr_get_transit(adv->baa->attr) : NULL;

	return others && rcn_has_attribute((struct rcn_bytes){ others->val, others->length },
					   instance->config.attribute_type);
}

static void set_send_delays(struct update_subgroup *subgroup, const struct rcn_prefix *first)
{
	size_t backlog = bgp_adv_fifo_count(&subgroup->sync->update) +
			 bgp_adv_fifo_count(&subgroup->sync->withdraw);
	bool at_once = rcn_sends_at_once(building.instance->core, first, backlog);
	struct peer_af *paf;

	SUBGRP_FOREACH_PEER (subgroup, paf)
		rcn_set_send_delay(paf->peer, at_once);
}

int rcn_packet_attrs_reserve(struct bgp_advertise *first, size_t room)
{
	struct update_subgroup *subgroup = first->adj->subgroup;
	struct rcn_outgoing route;
	size_t size = 0;

	building.instance =
		SUBGRP_SAFI(subgroup) == SAFI_UNICAST ? rcn_instance_of(first->dest) : NULL;
	if (!building.instance)
		return 0;

	building.has_attribute =
		rcn_is_on(SUBGRP_PEER(subgroup)) && !our_type_is_taken(building.instance, first);
	route = describe(first);
	set_send_delays(subgroup, &route.prefix);
	if (building.has_attribute)
		size = rcn_packet_begin(building.instance->core, &route, room,
					rcn_has_cuts(SUBGRP_PEER(subgroup)));
	record_sent(first, &route);
	return (int)size;
}

int rcn_packet_attrs_refuse(struct bgp_advertise *adv)
{
	struct rcn_outgoing route;

	if (!building.instance || !(building.has_attribute || adv->baa))
		return 0;

	route = describe(adv);
	if (!adv->baa)
		rcn_prefetch_withdrawals(adv);
	if (building.has_attribute && !rcn_packet_admit(building.instance->core, &route))
		return 1;
	record_sent(adv, &route);
	return 0;
}

int rcn_packet_attrs_write(uint8_t *reserved, size_t size)
{
	rcn_packet_write(building.instance->core, reserved, size);
	return 0;
}
