// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

#include "frr/state/counters.h"

#define SHOW_COUNTER(field, leaf, key, label)                                                     \
	rcn_show_number(vty, json, key, label, counters->field);

void rcn_show_neighbor_counters(struct vty *vty, struct json_object *json,
				const struct rcn_neighbor_counters *counters)
{
	RCN_NEIGHBOR_COUNTERS(SHOW_COUNTER)
}

static void show_counters(struct vty *vty, struct json_object *json,
			  const struct rcn_counters *counters)
{
	RCN_INSTANCE_COUNTERS(SHOW_COUNTER)
	rcn_show_neighbor_counters(vty, json, &counters->neighbors);
}

static void show_marks(struct vty *vty, struct json_object *json, struct rcn_mark_state state)
{
	RCN_MARK_STATE(RCN_SHOW_STATE)
}

static void show_history(struct vty *vty, struct json_object *json, struct rcn_history_state state)
{
	RCN_HISTORY_STATE(RCN_SHOW_STATE);
}

int rcn_show_statistics(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct rcn_history_state history = {};
	struct rcn_mark_state marks = {};
	struct rcn_counters counters = {};
	struct rcn_instance *instance;
	struct json_object *json, *assertions;

	instance = request->instance;
	json = request->json ? json_object_new_object() : NULL;
	if (instance) {
		counters = rcn_counters_of(instance->core);
		marks = rcn_mark_state_of(instance->core);
		history = rcn_history_state(instance);
	}
	if (!json)
		vty_out(vty, "Root cause notification%s\n",
			instance && instance->config.has_neighbors
				? ":"
				: " is not configured on any neighbor.");
	if (instance && json)
		json_object_object_add(
			json, "speaker",
			rcn_json_reading(rcn_self(instance->core), rcn_clock(instance->core)));
	show_marks(vty, json, marks);
	show_counters(vty, json, &counters);
	show_history(vty, json, history);
	rcn_show_number(vty, json, "ghostsFlushed", "Ghosts flushed",
			instance ? rcn_ghosts_flushed(instance->core) : 0);

	assertions = json ? json_object_new_object() : NULL;
	rcn_show_assertion_state(request, assertions);
	if (json)
		json_object_object_add(json, "assertions", assertions);
	return json ? vty_json(vty, json) : CMD_SUCCESS;
}
