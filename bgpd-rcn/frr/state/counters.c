// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/counters.h"

static int count_waiting(struct update_group *group, void *count)
{
	struct update_subgroup *subgroup;

	UPDGRP_FOREACH_SUBGRP (group, subgroup)
		*(uint64_t *)count += subgroup_announcements_wait(subgroup);
	return UPDWALK_CONTINUE;
}

struct rcn_mrai_state rcn_mrai_state_of(const struct rcn_instance *instance)
{
	struct rcn_mrai_state state = rcn_mrai_get_state(instance->mrai);

	update_group_walk(instance->bgp, count_waiting, &state.subgroups_waiting);
	return state;
}

struct rcn_history_state rcn_history_state(const struct rcn_instance *instance)
{
	struct rcn_history_state state = rcn_history_state_of(instance->core);

	state.notifications_dropped = instance->reports.notifications_dropped;
	return state;
}

static void add(struct json_object *json, const char *group, const char *leaf, uint64_t value)
{
	char name[64];

	snprintf(name, sizeof(name), "%s%s", group, leaf);
	json_object_int_add(json, name, (int64_t)value);
}

#define ADD_FIELD(field, leaf, ...) add(json, group, leaf, state.field);
#define ADD_GROUP(name, FIELDS, value)                                                            \
	{                                                                                         \
		const char *group = (name);                                                       \
		typeof(value) state = (value);                                                    \
		FIELDS(ADD_FIELD)                                                                 \
	}

struct json_object *rcn_json_counters(const struct rcn_instance *instance)
{
	struct rcn_counters counters = rcn_counters_of(instance->core);
	struct json_object *json = json_object_new_object();

	ADD_GROUP("", RCN_MARK_STATE, rcn_mark_state_of(instance->core))
	ADD_GROUP("", RCN_INSTANCE_COUNTERS, counters)
	ADD_GROUP("", RCN_NEIGHBOR_COUNTERS, counters.neighbors)
	ADD_GROUP("", RCN_HISTORY_STATE, rcn_history_state(instance))
	ADD_GROUP("notices/", RCN_NOTICE_STATE, rcn_notice_state_of(instance->core))
	ADD_GROUP("fast-reroute/", RCN_REROUTE_STATE, rcn_reroute_state_of(instance->core))
	ADD_GROUP("assertions/", RCN_ASSERTION_STATE, rcn_assertion_state_of(instance->core))
	add(json, "ghost-flushing/", "routes-flushed", rcn_ghosts_flushed(instance->core));
	ADD_GROUP("batching/", RCN_BATCHING_STATE, rcn_batch_state(instance->batch))
	ADD_GROUP("mrai/", RCN_MRAI_STATE, rcn_mrai_state_of(instance))
	ADD_GROUP("stream/", RCN_STREAM_STATE,
		  rcn_stream_status_of(instance->reports.stream).state)
	return json;
}
