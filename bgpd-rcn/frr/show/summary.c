// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

#include "frr/base/json_member.h"
#include "frr/show/health.h"
#include "frr/state/history_json.h"

static void show_headlines(struct vty *vty, struct json_object *json, struct json_object *counters)
{
	static const char *const shown[][3] = {
		{ "neighbors/configured", "neighborsConfigured", "Neighbors with RCN configured" },
		{ "neighbors/active", "neighborsActive", "Neighbors with RCN active" },
		{ "live-causes", "liveCauses", "Causes remembered now" },
		{ "notices/live", "liveNotices", "Notices remembered now" },
		{ "obsolete-paths", "obsoletePaths", "Paths obsolete now" },
		{ "assertions/infeasible-paths", "infeasiblePaths", "Paths infeasible now" },
		{ "batching/depth", "updatesWaiting", "Updates waiting" },
		{ "mrai/interval", "mraiIntervalMsecs", "Adaptive MRAI (ms)" },
		{ "root-causes", "rootCauses", "Root causes seen" },
	};

	for (size_t i = 0; i < array_size(shown); i++)
		rcn_show_number(vty, json, shown[i][1], shown[i][2],
				rcn_health_counter(counters, shown[i][0]));
}

static void show_as_text(struct vty *vty, struct json_object *json, struct json_object *counters)
{
	struct json_object *mechanisms = rcn_json_member(json, "mechanisms");
	struct json_object *warnings = rcn_json_member(json, "warnings");
	struct json_object *latest = rcn_json_member(json, "latestEvent");

	vty_out(vty, "In use:%s", json_object_array_length(mechanisms) ? "" : " nothing");
	for (size_t i = 0; i < json_object_array_length(mechanisms); i++)
		vty_out(vty, "%s %s", i ? "," : "",
			json_object_get_string(json_object_array_get_idx(mechanisms, i)));
	vty_out(vty, "\n");
	show_headlines(vty, NULL, counters);
	if (latest)
		vty_out(vty, "Latest root cause, at %s:\n  %s\n",
			rcn_json_text(latest, "firstSeen"), rcn_json_text(latest, "text"));
	rcn_show_stream_line(vty, rcn_json_member(json, "stream"));
	vty_out(vty, json_object_array_length(warnings) ? "Warnings:\n" : "No warnings.\n");
	for (size_t i = 0; i < json_object_array_length(warnings); i++) {
		struct json_object *warning = json_object_array_get_idx(warnings, i);

		vty_out(vty, "  %6s  %s\n", rcn_json_text(warning, "count"),
			rcn_json_text(warning, "text"));
	}
}

int rcn_show_summary(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct json_object *json, *counters, *events, *warnings;
	char speaker[RCN_SPEAKER_STRLEN];

	counters = rcn_health_counters(request->instance);
	warnings = rcn_health_warnings(counters, false);
	events = rcn_json_events(request->instance, 1);
	json = json_object_new_object();
	if (request->instance)
		json_object_object_add(json, "speaker",
				       rcn_json_speaker(rcn_self(request->instance->core)));
	json_object_object_add(json, "mechanisms", rcn_json_mechanisms(request->bgp));
	show_headlines(vty, json, counters);
	if (json_object_array_length(events))
		json_object_object_add(json, "latestEvent",
				       json_object_get(json_object_array_get_idx(events, 0)));
	json_object_object_add(json, "stream", rcn_json_stream(request->instance));
	json_object_boolean_add(json, "healthy", !json_object_array_length(warnings));
	json_object_object_add(json, "warnings", warnings);
	json_object_free(events);

	if (!request->json && request->instance)
		vty_out(vty, "Speaker %s\n",
			rcn_speaker_text(speaker, request->bgp,
					 rcn_self(request->instance->core)));
	if (!request->json)
		show_as_text(vty, json, counters);
	json_object_free(counters);
	if (request->json)
		return vty_json(vty, json);
	json_object_free(json);
	return CMD_SUCCESS;
}
