// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/instance.h"

#include "lib/jhash.h"
#include "lib/network.h"

#include "frr/config_edit.h"
#include "frr/reporting.h"

DEFINE_MTYPE_STATIC(BGPD, RCN_INSTANCE, "BGP RCN instance");
DEFINE_HOOK(rcn_instance_created, (), ());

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
/* A dozen hooks ask for each prefix. */
static struct rcn_instance *last_found;

struct rcn_instance *rcn_instance_find(const struct bgp *bgp)
{
	struct rcn_instance key;

	if (!last_found || last_found->bgp != bgp) {
		key.bgp = (struct bgp *)bgp;
		last_found = rcn_instances_find(&instances, &key);
	}
	return last_found;
}

struct rcn_instance *rcn_instance_of(struct bgp_dest *dest)
{
	const struct bgp_table *table = bgp_dest_table(dest);

	if (table->safi != SAFI_UNICAST || (table->afi != AFI_IP && table->afi != AFI_IP6))
		return NULL;
	return rcn_instance_find(table->bgp);
}

/* From a copy, since interning takes some members over from its argument. */
static void *keep_attr(void *attr)
{
	struct attr copy = *(struct attr *)attr;

	return bgp_attr_intern(&copy);
}

static void release_attr(void *kept)
{
	struct attr *attr = kept;

	bgp_attr_unintern(&attr);
}

static uint64_t random_seed(void)
{
	uint64_t seed;

	return getentropy(&seed, sizeof(seed)) == 0 ? seed : (uint64_t)frr_weak_random();
}

static bool is_wanted(const struct bgp *bgp)
{
	struct rcn_config config = rcn_config_read(bgp);

	return config.has_neighbors || config.assertions.enabled || config.ghost_flushing ||
	       config.batching.enabled || rcn_mrai_is_adaptive(&config) ||
	       config.stream.destination != RCN_TO_NOWHERE;
}

struct rcn_instance *rcn_instance_get(struct bgp *bgp)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	if (instance || CHECK_FLAG(bgp->flags, BGP_FLAG_DELETE_IN_PROGRESS) || !is_wanted(bgp))
		return instance;

	instance = XCALLOC(MTYPE_RCN_INSTANCE, sizeof(*instance));
	instance->bgp = bgp;
	instance->engine = rcn_engine_new(rcn_wall_time(rcn_now()), random_seed(), rcn_now());
	instance->batch =
		rcn_batch_new(instance->engine,
			      (struct rcn_route_keeper){ keep_attr, release_attr }, random_seed());
	instance->assertions = rcn_assertions_new();
	instance->paused_peers = list_new();
	instance->mrai = rcn_mrai_new(random_seed());
	instance->counting_since = rcn_now();
	rcn_instances_add(&instances, instance);
	rcn_instance_reconfigure(instance);
	hook_call(rcn_instance_created);
	return instance;
}

void rcn_instance_reconfigure(struct rcn_instance *instance)
{
	struct rcn_config config = rcn_config_read(instance->bgp);
	struct rcn_settings settings = {
		.self = { instance->bgp->as, ntohl(instance->bgp->router_id.s_addr) },
		.hold_seconds = config.hold_time,
		.cause_limit = config.cause_limit,
		.watch_only = config.watch_only,
		.ghost_flushing = config.ghost_flushing,
	};

	instance->config = config;
	rcn_engine_configure(instance->engine, &settings);
	rcn_notices_configure(instance->engine, &config.notices);
	rcn_assertions_configure(instance->assertions, &config.assertions);
	rcn_batch_configure(instance->batch, &config.batching);
	rcn_mrai_configure(instance->mrai, &config.mrai);
	rcn_history_configure(instance->engine, config.event_limit, config.history_limit);
	rcn_reports_follow_config(instance);
	rcn_instance_count_sessions(instance);
}

void rcn_instance_count_sessions(struct rcn_instance *instance)
{
	struct listnode *node;
	struct peer *peer;
	size_t degree = 0;

	for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer))
		degree += peer->sort == BGP_PEER_EBGP && peer_established(peer->connection);
	rcn_mrai_set_degree(instance->mrai, degree);
	rcn_report_mrai(instance);
}

int rcn_instance_deleted(struct bgp *bgp)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	rcn_config_remove(bgp, NULL);
	if (!instance)
		return 0;

	rcn_reports_end(instance);
	rcn_instances_del(&instances, instance);
	last_found = NULL;
	event_cancel(&instance->cause_expiry.timer);
	event_cancel(&instance->statement_expiry.timer);
	event_cancel(&instance->notices_due.timer);
	event_cancel(&instance->t_notices);
	event_cancel(&instance->sweep.t_next);
	event_cancel(&instance->t_review);
	event_cancel(&instance->t_offer_again);
	event_cancel(&instance->doubts_due.timer);
	event_cancel(&instance->census.t_next);
	event_cancel(&instance->t_drain);
	event_cancel(&instance->t_observe);
	darr_free(instance->flushed);
	rcn_assertions_free(instance->assertions);
	rcn_mrai_free(instance->mrai);
	list_delete(&instance->paused_peers);
	rcn_batch_free(instance->batch);
	rcn_engine_free(instance->engine);
	XFREE(MTYPE_RCN_INSTANCE, instance);
	return 0;
}

int rcn_router_id_changed(struct bgp *bgp, bool withdraw)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	if (instance && !withdraw)
		rcn_instance_reconfigure(instance);
	return 0;
}

struct bgp_dest *rcn_dest_lookup(const struct rcn_instance *instance,
				 const struct rcn_prefix *prefix)
{
	struct prefix p = rcn_frr_prefix(prefix);

	return bgp_node_lookup(instance->bgp->rib[family2afi(p.family)][SAFI_UNICAST], &p);
}
