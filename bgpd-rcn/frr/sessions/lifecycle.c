// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/sessions/lifecycle.h"

#include "lib/network.h"

#include "frr/base/clock.h"
#include "frr/base/settings.h"
#include "frr/overload/batching.h"
#include "frr/overload/mrai.h"
#include "frr/reroute/groups.h"
#include "frr/routing/tidying.h"
#include "frr/state/reporting.h"

#include "capi/reroute.h"

DEFINE_HOOK(rcn_instance_created, (), ());

static uint64_t random_seed(void)
{
	uint64_t seed;

	return getentropy(&seed, sizeof(seed)) == 0 ? seed : (uint64_t)frr_weak_random();
}

static bool is_wanted(const struct bgp *bgp)
{
	struct rcn_config config = rcn_config_read(bgp);

	return config.has_neighbors || rcn_uses_assertions(&config) ||
	       config.fast_reroute.enabled || config.ghost_flushing.enabled ||
	       config.batching.enabled || config.mrai.dynamic.enabled ||
	       config.mrai.degree.enabled ||
	       rcn_stream_settings_of(&config).destination != RCN_TO_NOWHERE;
}

struct rcn_instance *rcn_instance_get(struct bgp *bgp)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	if (instance || CHECK_FLAG(bgp->flags, BGP_FLAG_DELETE_IN_PROGRESS) || !is_wanted(bgp))
		return instance;

	instance = rcn_instance_new(bgp);
	instance->core = rcn_core_new(instance, rcn_wall_time(rcn_now()), random_seed());
	instance->batch = rcn_batch_new(instance->core, rcn_attr_keeper, random_seed());
	instance->paused_peers = list_new();
	instance->mrai = rcn_mrai_new(random_seed());
	instance->counting_since = rcn_now();
	rcn_instance_reconfigure(instance);
	hook_call(rcn_instance_created);
	return instance;
}

void rcn_instance_reconfigure(struct rcn_instance *instance)
{
	struct rcn_speaker self = { instance->bgp->as, ntohl(instance->bgp->router_id.s_addr) };

	instance->config = rcn_config_read(instance->bgp);
	rcn_on_config(instance->core, self, &instance->config);
	rcn_batch_configure(instance->batch, &instance->config);
	rcn_mrai_configure(instance->mrai, &instance->config);
	rcn_reports_follow_config(instance);
	rcn_mrai_count_sessions(instance);
	rcn_ask_for_terms(instance);
}

int rcn_instance_deleted(struct bgp *bgp)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	if (!instance)
		return 0;

	rcn_release_groups(instance->core);
	rcn_reports_end(instance);
	for (enum rcn_timer timer = 0; timer < RCN_TIMERS; timer++) {
		event_cancel(&instance->timers[timer].t_soon);
		event_cancel(&instance->timers[timer].t_due);
	}
	rcn_tidy_now(instance);
	event_cancel(&instance->t_merge);
	event_cancel(&instance->t_drain);
	event_cancel(&instance->t_observe);
	rcn_mrai_free(instance->mrai);
	list_delete(&instance->paused_peers);
	rcn_batch_free(instance->batch);
	rcn_core_free(instance->core);
	rcn_instance_free(instance);
	return 0;
}

int rcn_router_id_changed(struct bgp *bgp, bool withdraw)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);

	if (instance && !withdraw)
		rcn_instance_reconfigure(instance);
	return 0;
}
