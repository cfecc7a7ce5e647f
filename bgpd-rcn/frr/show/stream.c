// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

#include "frr/base/json_member.h"

static const char *const destinations[] = {
	[RCN_TO_FILE] = "file",
	[RCN_TO_UNIX_SOCKET] = "unix-socket",
	[RCN_TO_TCP] = "tcp",
};

struct json_object *rcn_json_stream(const struct rcn_instance *instance)
{
	struct rcn_stream *stream = instance ? instance->reports.stream : NULL;
	struct rcn_stream_status status = rcn_stream_status_of(stream);
	struct json_object *json = json_object_new_object();
	const struct rcn_stream_settings *settings;
	char port[sizeof(" 65535")] = "";

	json_object_boolean_add(json, "connected", status.connected);
	if (!stream)
		return json;

	settings = &instance->reports.settings;
	if (settings->port)
		snprintf(port, sizeof(port), " %u", settings->port);
	json_object_string_addf(json, "destination", "%s %s%s",
				destinations[settings->destination], settings->target, port);
	if (status.error)
		json_object_string_add(json, "error", safe_strerror(status.error));
	return json;
}

void rcn_show_stream_line(struct vty *vty, struct json_object *stream)
{
	const char *destination = rcn_json_text(stream, "destination");
	const char *error = rcn_json_text(stream, "error");

	if (!destination)
		vty_out(vty, "Events are not streamed.\n");
	else if (json_object_get_boolean(rcn_json_member(stream, "connected")))
		vty_out(vty, "Events are streamed to %s.\n", destination);
	else
		vty_out(vty, "Events wait for %s: %s.\n", destination,
			error ? error : "connecting");
}

int rcn_show_stream(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct rcn_stream_state state = {};
	struct json_object *json;

	json = rcn_json_stream(request->instance);
	if (request->instance)
		state = rcn_stream_status_of(request->instance->reports.stream).state;
	if (!request->json) {
		rcn_show_stream_line(vty, json);
		json_object_free(json);
		json = NULL;
	}
	RCN_STREAM_STATE(RCN_SHOW_STATE)
	return json ? vty_json(vty, json) : CMD_SUCCESS;
}
