// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"
#include "frr/state/counters.h"

static void show_switch(struct vty *vty, struct json_object *json, const char *key,
			const char *label, bool on)
{
	if (json)
		json_object_boolean_add(json, key, on);
	else
		vty_out(vty, "%s is %s.\n", label, on ? "on" : "off");
}

int rcn_show_batching(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct rcn_batching_state state = {};
	struct rcn_config config;
	struct json_object *json;

	json = request->json ? json_object_new_object() : NULL;
	config = rcn_config_read(request->bgp);
	if (request->instance)
		state = rcn_batch_state(request->instance->batch);
	show_switch(vty, json, "enabled", "Batching", config.batching.enabled);
	rcn_show_number(vty, json, "limit", "Limit", config.batching.limit);
	RCN_BATCHING_STATE(RCN_SHOW_STATE)
	return json ? vty_json(vty, json) : CMD_SUCCESS;
}

int rcn_show_mrai(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct rcn_mrai_state state = {};
	struct rcn_config config;
	struct json_object *json;

	json = request->json ? json_object_new_object() : NULL;
	config = rcn_config_read(request->bgp);
	if (request->instance)
		state = rcn_mrai_state_of(request->instance);
	show_switch(vty, json, "dynamic", "Dynamic MRAI", config.mrai.dynamic.enabled);
	show_switch(vty, json, "byDegree", "MRAI by degree", config.mrai.degree.enabled);
	RCN_MRAI_STATE(RCN_SHOW_STATE)
	return json ? vty_json(vty, json) : CMD_SUCCESS;
}
