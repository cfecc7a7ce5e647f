// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/figures.h"

#include "frr/assertions.h"
#include "frr/mrai.h"
#include "frr/notices.h"

struct rcn_mark_state rcn_mark_state_of(const struct rcn_instance *instance)
{
	const struct rcn_mark_counts *marks = &instance->marks[RCN_OBSOLETE];

	return (struct rcn_mark_state){
		.live_causes = rcn_live_causes(instance->engine),
		.obsolete_paths = marks->standing,
		.marks_made = marks->made,
		.marks_confirmed = marks->lifted[RCN_CONFIRMED],
	};
}

struct rcn_history_state rcn_history_state(const struct rcn_instance *instance)
{
	struct rcn_history_state state = rcn_history_state_of(instance->engine);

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

struct json_object *rcn_json_figures(const struct rcn_instance *instance)
{
	struct rcn_counters counters = rcn_get_counters(instance->engine);
	struct json_object *json = json_object_new_object();

	ADD_GROUP("", RCN_MARK_STATE, rcn_mark_state_of(instance))
	ADD_GROUP("", RCN_INSTANCE_COUNTERS, counters)
	ADD_GROUP("", RCN_NEIGHBOR_COUNTERS, counters.neighbors)
	ADD_GROUP("", RCN_HISTORY_STATE, rcn_history_state(instance))
	ADD_GROUP("notices/", RCN_NOTICE_STATE, rcn_notice_state_of(instance))
	ADD_GROUP("assertions/", RCN_ASSERTION_STATE, rcn_assertion_state_of(instance))
	add(json, "ghost-flushing/", "routes-flushed", instance->ghosts_flushed);
	ADD_GROUP("batching/", RCN_BATCHING_STATE, rcn_batch_state(instance->batch))
	ADD_GROUP("mrai/", RCN_MRAI_STATE, rcn_mrai_state_of(instance))
	ADD_GROUP("stream/", RCN_STREAM_STATE,
		  rcn_stream_status_of(instance->reports.stream).state)
	return json;
}
