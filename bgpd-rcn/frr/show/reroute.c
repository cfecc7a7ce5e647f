// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/base/json_member.h"
#include "frr/base/settings.h"
#include "frr/show/health.h"
#include "frr/show/show.h"
#include "frr/state/reroute_json.h"
#include "frr/state/values.h"

#define CLASSES_AS_TEXT	 20
#define REROUTES_AS_TEXT 10

static void show_classes(struct vty *vty, const struct rcn_instance *instance, uint64_t count)
{
	struct json_object *classes = rcn_json_classes(instance, CLASSES_AS_TEXT);

	if (count)
		vty_out(vty, "\n%-10s %9s  %s\n", "Group", "Prefixes", "Next hops");
	for (size_t i = 0; i < json_object_array_length(classes); i++) {
		struct json_object *class = json_object_array_get_idx(classes, i);

		vty_out(vty, "%-10s %9s  %s\n", rcn_json_text(class, "group") ?: "-",
			rcn_json_text(class, "prefixes"), rcn_json_text(class, "text"));
	}
	if (count > CLASSES_AS_TEXT)
		vty_out(vty, "The JSON has the %" PRIu64 " smaller classes too.\n",
			count - CLASSES_AS_TEXT);
	json_object_free(classes);
}

static void show_reroutes(struct vty *vty, const struct rcn_instance *instance)
{
	struct json_object *reroutes = rcn_json_reroutes(instance);
	size_t count = json_object_array_length(reroutes);

	if (count)
		vty_out(vty, "\n%-23s %9s  %s\n", "Reroute (UTC)", "Took", "What happened");
	for (size_t i = count - MIN(count, REROUTES_AS_TEXT); i < count; i++) {
		struct json_object *reroute = json_object_array_get_idx(reroutes, i);
		struct json_object *duration = rcn_json_member(reroute, "durationUsecs");
		char took[32] = "-";

		if (duration)
			snprintf(took, sizeof(took), "%.1f ms",
				 json_object_get_double(duration) / 1000);
		vty_out(vty, RCN_DAY_AND_TIME_FORMAT " %9s  %s\n",
			RCN_DAY_AND_TIME(rcn_json_text(reroute, "time")), took,
			rcn_json_text(reroute, "text"));
	}
	json_object_free(reroutes);
}

int rcn_show_fast_reroute(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct rcn_reroute_state state = {};
	struct json_object *json = NULL;
	struct rcn_config config;
	int64_t per_mille = 0;
	const char *mode;

	config = rcn_config_read(request->bgp);
	mode = !config.fast_reroute.enabled ? "off" : config.watch_only ? "watch-only" : "on";
	if (request->instance)
		state = rcn_reroute_state_of(request->instance->core);
	if (state.prefixes)
		per_mille = (int64_t)(1000 * state.protected_prefixes / state.prefixes);

	if (request->json) {
		json = json_object_new_object();
		json_object_string_add(json, "mode", mode);
		json_object_int_add(json, "protectedPercent", per_mille / 10);
		json_object_boolean_add(json, "nexthopCompatMode",
					rcn_compat_mode_is_in_the_way(request->instance));
		json_object_object_add(json, "classes",
				       rcn_json_classes(request->instance, SIZE_MAX));
		json_object_object_add(json, "reroutes", rcn_json_reroutes(request->instance));
	} else {
		vty_out(vty,
			"Fast reroute is %s, and %" PRId64 ".%" PRId64
			"%% of prefixes are protected.\n",
			mode, per_mille / 10, per_mille % 10);
		if (rcn_compat_mode_is_in_the_way(request->instance))
			vty_out(vty, "Warning: %s.\n", RCN_COMPAT_MODE_WARNING);
	}
	RCN_REROUTE_STATE(RCN_SHOW_STATE)
	if (json)
		return vty_json(vty, json);

	show_classes(vty, request->instance, state.classes);
	show_reroutes(vty, request->instance);
	return CMD_SUCCESS;
}
