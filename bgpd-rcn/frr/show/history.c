// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

#include "frr/state/history_json.h"
#include "frr/base/json_member.h"

int rcn_show_explanation(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct json_object *json, *steps;
	const char *forgotten;
	bool is_address;
	struct prefix p;

	if (!rcn_requested_prefix(request, &p, &is_address))
		return CMD_WARNING;
	if (is_address)
		rcn_find_explained_prefix(request->bgp, &p);
	json = rcn_json_explanation(request->bgp, &p);
	if (request->json)
		return vty_json(vty, json);

	steps = rcn_json_member(json, "steps");
	forgotten = rcn_json_text(json, "forgottenUntil");
	vty_out(vty, "%s\n", rcn_json_text(json, "text"));
	if (rcn_json_member(json, "fastReroute"))
		vty_out(vty, "Fast reroute. %s.\n",
			rcn_json_text(rcn_json_member(json, "fastReroute"), "text"));
	if (!request->instance)
		vty_out(vty, "There is no history, since RCN is not configured.\n");
	else if (json_object_array_length(steps))
		vty_out(vty, "\nIts history, in UTC:\n");
	else
		vty_out(vty, "The history has nothing about it.\n");
	for (size_t i = 0; i < json_object_array_length(steps); i++) {
		struct json_object *step = json_object_array_get_idx(steps, i);

		vty_out(vty, RCN_DAY_AND_TIME_FORMAT "  %s\n",
			RCN_DAY_AND_TIME(rcn_json_text(step, "time")),
			rcn_json_text(step, "text"));
	}
	if (forgotten)
		vty_out(vty,
			"\nSteps up to " RCN_DAY_AND_TIME_FORMAT
			" UTC may be missing; see \"show bgp rcn events\" and \"bgp rcn history-limit\".\n",
			RCN_DAY_AND_TIME(forgotten));
	json_object_free(json);
	return CMD_SUCCESS;
}

static void show_event(const struct rcn_event *event, void *arg)
{
	const struct rcn_request *request = arg;
	struct json_object *json = rcn_json_event(request->bgp, event);
	struct vty *vty = request->vty;
	char speaker[RCN_SPEAKER_STRLEN];

	vty_out(vty, "%-*s %-16s " RCN_DAY_AND_TIME_FORMAT " %.12s %8" PRIu64 " %7" PRIu64 "  %s",
		RCN_SPEAKER_WIDTH, rcn_speaker_text(speaker, request->bgp, event->root.speaker),
		rcn_json_text(json, "kind"), RCN_DAY_AND_TIME(rcn_json_text(json, "firstSeen")),
		strchr(rcn_json_text(json, "lastSeen"), 'T') + 1, event->prefixes,
		event->paths_skipped, rcn_name_of_neighbor(event->root.neighbor));
	if (event->root.kind == RCN_ROOT_LINK)
		vty_out(vty, ", link to %s",
			rcn_speaker_text(speaker, request->bgp, event->root.other));
	if (event->paths_avoidable)
		vty_out(vty, "; %" PRIu64 " only watched", event->paths_avoidable);
	vty_out(vty, "\n");
	json_object_free(json);
}

int rcn_show_events(struct rcn_request *request)
{
	struct vty *vty = request->vty;

	if (request->json) {
		struct json_object *json = json_object_new_object();

		json_object_object_add(json, "events",
				       rcn_json_events(request->instance, SIZE_MAX));
		return vty_json(vty, json);
	}
	vty_out(vty, "%-*s %-16s %-23s %-12s %8s %7s  %s\n", RCN_SPEAKER_WIDTH, "Speaker", "Kind",
		"First seen (UTC)", "Last seen", "Prefixes", "Skipped", "Neighbor");
	if (request->instance)
		rcn_for_each_event(request->instance->core, SIZE_MAX, show_event, request);
	return CMD_SUCCESS;
}
