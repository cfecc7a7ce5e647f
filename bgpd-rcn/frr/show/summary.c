// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

#include "frr/state/counters.h"
#include "frr/state/history_json.h"
#include "frr/state/reroute_json.h"
#include "frr/base/json_member.h"

/* Counters that are 0 on a healthy router, and what each one means if it is not. */
static const struct {
	const char *counter;
	const char *text;
} symptoms[] = {
	{ "neighbors/down", "Sessions with RCN configured are down" },
	{ "neighbors/not-negotiated", "Neighbors do not offer RCN; configure it at both ends" },
	{ "neighbors/incompatible", "Neighbors are incompatible; the log says why" },
	{ "neighbors/distrusted", "Neighbors are not believed; see \"show bgp rcn neighbors\"" },
	{ "causes-dropped", "Causes did not fit; raise \"bgp rcn cause-limit\"" },
	{ "attributes-discarded", "Attributes were malformed; the log says whose" },
	{ "false-causes-about-us", "Causes named this router falsely; is its router id unique?" },
	{ "marks-expired", "Marks lasted for the whole hold time, and so were false" },
	{ "notices/dropped", "Notices did not fit; raise \"bgp rcn notices limit\"" },
	{ "notices/rate-limited", "Notices were over the rate; look for a flapping link" },
	{ "notices/messages-discarded", "Notices were malformed or not negotiated" },
	{ "notices/false-notices", "Notices said falsely that this router had failed" },
	{ "assertions/statements-dropped",
	  "Changes did not fit; raise \"bgp rcn assertions limit\"" },
	{ "fast-reroute/compat-mode", RCN_COMPAT_MODE_WARNING },
	{ "fast-reroute/over-class-limit",
	  "Prefixes are unprotected; raise \"bgp rcn fast-reroute class-limit\"" },
	{ "fast-reroute/no-kernel-groups",
	  "Prefixes are unprotected; run the patched zebra, with its kernel nexthops enabled" },
	{ "fast-reroute/group-refused",
	  "Prefixes are unprotected, as the kernel refused a group; zebra's log says why" },
	{ "stream/failing", "The event stream is failing; see \"show bgp rcn stream\"" },
	{ "stream/records-lost", "Records of the event stream were lost" },
};

static int64_t counter(struct json_object *counters, const char *name)
{
	return json_object_get_int64(rcn_json_member(counters, name));
}

static void count(struct json_object *counters, const char *name)
{
	json_object_int_add(counters, name, counter(counters, name) + 1);
}

static struct json_object *health_counters(struct rcn_instance *instance)
{
	struct json_object *counters, *neighbors;

	if (!instance)
		return json_object_new_object();

	counters = rcn_json_counters(instance);
	neighbors = rcn_json_neighbors(instance);
	json_object_object_foreach (neighbors, name, neighbor) {
		char key[32];

		(void)name;
		snprintf(key, sizeof(key), "neighbors/%s", rcn_json_text(neighbor, "state"));
		count(counters, key);
		count(counters, "neighbors/configured");
		if (counter(neighbor, "distrustedForSeconds"))
			count(counters, "neighbors/distrusted");
	}
	json_object_free(neighbors);
	if (rcn_stream_status_of(instance->reports.stream).error)
		count(counters, "stream/failing");
	if (rcn_compat_mode_is_in_the_way(instance))
		count(counters, "fast-reroute/compat-mode");
	return counters;
}

static struct json_object *json_warnings(struct json_object *counters)
{
	struct json_object *warnings = json_object_new_array();

	for (size_t i = 0; i < array_size(symptoms); i++) {
		struct json_object *warning;

		if (!counter(counters, symptoms[i].counter))
			continue;
		warning = json_object_new_object();
		json_object_string_add(warning, "name", symptoms[i].counter);
		json_object_int_add(warning, "count", counter(counters, symptoms[i].counter));
		json_object_string_add(warning, "text", symptoms[i].text);
		json_object_array_add(warnings, warning);
	}
	return warnings;
}

struct json_object *rcn_json_warnings(struct rcn_instance *instance)
{
	struct json_object *counters = health_counters(instance);
	struct json_object *warnings = json_warnings(counters);

	json_object_free(counters);
	return warnings;
}

static struct json_object *json_mechanisms(const struct rcn_config *config)
{
	const struct {
		bool on;
		const char *name;
	} all[] = {
		{ config->has_neighbors, config->watch_only ? "rcn watch-only" : "rcn" },
		{ config->has_notices, "notices" },
		{ rcn_uses_assertions(config),
		  config->assertions.watch_only ? "assertions watch-only" : "assertions" },
		{ config->fast_reroute.enabled,
		  config->watch_only ? "fast-reroute watch-only" : "fast-reroute" },
		{ config->ghost_flushing.enabled, "ghost-flushing" },
		{ config->batching.enabled, "batching" },
		{ config->mrai.dynamic.enabled, "mrai dynamic" },
		{ config->mrai.degree.enabled, "mrai degree" },
	};
	struct json_object *array = json_object_new_array();

	for (size_t i = 0; i < array_size(all); i++)
		if (all[i].on)
			json_array_string_add(array, all[i].name);
	return array;
}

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
				counter(counters, shown[i][0]));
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

RCN_COMMAND_FUNCTION(rcn_show_summary)
{
	struct json_object *json, *counters, *events, *warnings;
	char speaker[RCN_SPEAKER_STRLEN];
	struct rcn_request request;
	struct rcn_config config;

	if (!rcn_parse_request(&request, vty, argc, argv))
		return CMD_WARNING;

	config = rcn_config_read(request.bgp);
	counters = health_counters(request.instance);
	warnings = json_warnings(counters);
	events = rcn_json_events(request.instance, 1);
	json = json_object_new_object();
	if (request.instance)
		json_object_object_add(json, "speaker",
				       rcn_json_speaker(rcn_self(request.instance->core)));
	json_object_object_add(json, "mechanisms", json_mechanisms(&config));
	show_headlines(vty, json, counters);
	if (json_object_array_length(events))
		json_object_object_add(json, "latestEvent",
				       json_object_get(json_object_array_get_idx(events, 0)));
	json_object_object_add(json, "stream", rcn_json_stream(request.instance));
	json_object_boolean_add(json, "healthy", !json_object_array_length(warnings));
	json_object_object_add(json, "warnings", warnings);
	json_object_free(events);

	if (!request.json && request.instance)
		vty_out(vty, "Speaker %s\n",
			rcn_speaker_text(speaker, rcn_self(request.instance->core)));
	if (!request.json)
		show_as_text(vty, json, counters);
	json_object_free(counters);
	if (request.json)
		return vty_json(vty, json);
	json_object_free(json);
	return CMD_SUCCESS;
}
