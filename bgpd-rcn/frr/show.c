// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show.h"

#include "frr/figures.h"
#include "frr/show_request.h"

static struct json_object *json_cause_of_prefix(const struct rcn_cause *cause)
{
	struct json_object *json = rcn_json_cause(cause);
	struct prefix p = rcn_frr_prefix(&cause->prefix);

	json_object_string_addf(json, "prefix", "%pFX", &p);
	return json;
}

static void list_cause(const struct rcn_cause *cause, void *arg)
{
	struct rcn_listing *listing = arg;

	if (json_object_array_length(listing->array) < listing->most)
		json_object_array_add(listing->array, json_cause_of_prefix(cause));
}

struct json_object *rcn_json_causes(const struct rcn_instance *instance, size_t most)
{
	struct rcn_listing listing = { json_object_new_array(), most };

	rcn_for_each_cause(instance->engine, most, list_cause, &listing);
	return listing.array;
}

static void show_cause(const struct rcn_cause *cause, void *arg)
{
	struct rcn_request *request = arg;
	struct prefix p = rcn_frr_prefix(&cause->prefix);
	struct in_addr router_id = rcn_router_id_of(cause->speaker);
	struct json_object *json;

	if (!request->json) {
		vty_out(request->vty, "%-20pFX %-10u %-15pI4 %-17" PRIu64 " %-15s %" PRId64 " s\n",
			&p, cause->speaker.asn, &router_id, cause->tick,
			rcn_name_of_neighbor(cause->teller),
			rcn_whole_seconds(cause->expires - rcn_now()));
		return;
	}
	/* One at a time: a tree of a million would take gigabytes. */
	json = json_cause_of_prefix(cause);
	vty_out(request->vty, "%s\n%s", request->shown++ ? "," : "",
		json_object_to_json_string_ext(json, JSON_C_TO_STRING_NOSLASHESCAPE));
	json_object_free(json);
}

RCN_COMMAND_FUNCTION(rcn_show_causes)
{
	struct rcn_request request;

	if (!rcn_parse_request(&request, vty, argc, argv))
		return CMD_WARNING;

	if (request.json)
		vty_out(vty, "{\"causes\":[");
	else
		vty_out(vty, "%-20s %-10s %-15s %-17s %-15s %s\n", "Prefix", "AS", "Router ID",
			"Tick", "Heard from", "Expires in");
	if (request.instance)
		rcn_for_each_cause(request.instance->engine, SIZE_MAX, show_cause, &request);
	if (request.json)
		vty_out(vty, "]}\n");
	return CMD_SUCCESS;
}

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

static void show_history(struct vty *vty, struct json_object *json,
			 struct rcn_history_state state){ RCN_HISTORY_STATE(RCN_SHOW_STATE) }

RCN_COMMAND_FUNCTION(rcn_show_statistics)
{
	struct rcn_history_state history = {};
	struct rcn_mark_state marks = {};
	struct rcn_counters counters = {};
	struct rcn_instance *instance;
	struct json_object *json, *assertions;
	struct rcn_request request;

	if (!rcn_parse_request(&request, vty, argc, argv))
		return CMD_WARNING;

	instance = request.instance;
	json = request.json ? json_object_new_object() : NULL;
	if (instance) {
		counters = rcn_get_counters(instance->engine);
		marks = rcn_mark_state_of(instance);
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
			rcn_json_reading(rcn_self(instance->engine), rcn_clock(instance->engine)));
	show_marks(vty, json, marks);
	show_counters(vty, json, &counters);
	show_history(vty, json, history);
	rcn_show_number(vty, json, "ghostsFlushed", "Ghosts flushed",
			instance ? instance->ghosts_flushed : 0);

	assertions = json ? json_object_new_object() : NULL;
	rcn_show_assertion_state(&request, assertions);
	if (json)
		json_object_object_add(json, "assertions", assertions);
	return json ? vty_json(vty, json) : CMD_SUCCESS;
}
