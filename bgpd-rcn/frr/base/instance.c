// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/base/instance.h"

#include "lib/jhash.h"

DEFINE_MTYPE_STATIC(BGPD, RCN_INSTANCE, "BGP RCN instance");

struct debug rcn_debug = { .conf = "debug bgp rcn", .desc = "BGP RCN" };

static int instance_cmp(const struct rcn_instance *a, const struct rcn_instance *b)
{
	return numcmp((uintptr_t)a->bgp, (uintptr_t)b->bgp);
}

static uint32_t instance_hash(const struct rcn_instance *instance)
{
	return jhash_1word((uintptr_t)instance->bgp, 0);
}

DECLARE_HASH(rcn_instances, struct rcn_instance, item, instance_cmp, instance_hash);

static struct rcn_instances_head instances = INIT_HASH(instances);
struct rcn_instance *rcn_instance_last_found;

struct rcn_instance *rcn_instance_search(const struct bgp *bgp)
{
	struct rcn_instance key;

	key.bgp = (struct bgp *)bgp;
	rcn_instance_last_found = rcn_instances_find(&instances, &key);
	return rcn_instance_last_found;
}

struct rcn_instance *rcn_instance_new(struct bgp *bgp)
{
	struct rcn_instance *instance = XCALLOC(MTYPE_RCN_INSTANCE, sizeof(*instance));

	instance->bgp = bgp;
	for (enum rcn_timer timer = 0; timer < RCN_TIMERS; timer++)
		instance->timers[timer].instance = instance;
	rcn_instances_add(&instances, instance);
	return instance;
}

void rcn_instance_free(struct rcn_instance *instance)
{
	rcn_instances_del(&instances, instance);
	rcn_instance_last_found = NULL;
	XFREE(MTYPE_RCN_INSTANCE, instance);
}
