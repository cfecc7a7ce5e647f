// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

void rcn_show_assertion_state(const struct rcn_request *request, struct json_object *json)
{
	struct rcn_config config = rcn_config_read(request->bgp);
	const char *mode = config.assertions.watch_only ? "watch-only"
			   : config.assertions.enabled	? "on"
							: "off";
	struct rcn_assertion_state state = {};
	struct vty *vty = request->vty;

	if (request->instance)
		state = rcn_assertion_state_of(request->instance->core);
	if (json)
		json_object_string_add(json, "mode", mode);
	else
		vty_out(vty, "Consistency assertions are %s.\n", mode);
	RCN_ASSERTION_STATE(RCN_SHOW_STATE)
}

int rcn_show_assertions(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct json_object *json;

	json = request->json ? json_object_new_object() : NULL;
	rcn_show_assertion_state(request, json);
	return json ? vty_json(vty, json) : CMD_SUCCESS;
}
