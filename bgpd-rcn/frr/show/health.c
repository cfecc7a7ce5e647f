// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/health.h"

#include "frr/base/json_member.h"
#include "frr/show/show.h"
#include "frr/state/counters.h"
#include "frr/state/reroute_json.h"

/* Counters that are 0 on a healthy router, and "what is amiss; what to do" for each. */
static const struct {
	const char *counter;
	const char *text;
} symptoms[] = {
	{ "neighbors/down",
	  "Sessions with RCN configured are down; see \"show bgp neighbors\" for the reason" },
	{ "neighbors/not-negotiated", "Neighbors do not have RCN on; configure it at both ends" },
	{ "neighbors/incompatible",
	  "Neighbors are incompatible; give both ends the same \"bgp rcn attribute-type\", or see the log" },
	{ "neighbors/distrusted", "Neighbors are not believed; see \"show bgp rcn neighbors\"" },
	{ "causes-dropped", "Causes did not fit; raise \"bgp rcn cause-limit\"" },
	{ "attributes-discarded",
	  "Attributes were malformed; see the log for whose, and switch RCN off toward that neighbor" },
	{ "false-causes-about-us",
	  "Causes named this router falsely; check that its router id is unique, and see the log for who sent them" },
	{ "marks-expired",
	  "Marks lasted for the whole hold time, and so were false; check that \"bgp rcn hold-time\" exceeds every MRAI" },
	{ "notices/dropped", "Notices did not fit; raise \"bgp rcn notices limit\"" },
	{ "notices/rate-limited", "Notices were over the rate; look for a flapping link" },
	{ "notices/messages-discarded",
	  "Notices were malformed or not negotiated; see the log for whose, and compare the settings of both ends" },
	{ "notices/false-notices",
	  "Notices said falsely that this router had failed; see \"show bgp rcn notices\" for who said so" },
	{ "assertions/statements-dropped",
	  "Changes did not fit; raise \"bgp rcn assertions limit\"" },
	{ "fast-reroute/compat-mode", RCN_COMPAT_MODE_WARNING },
	{ "fast-reroute/over-class-limit",
	  "Prefixes are unprotected; raise \"bgp rcn fast-reroute class-limit\"" },
	{ "fast-reroute/no-kernel-groups",
	  "Prefixes are unprotected; run the patched zebra, with its kernel nexthops enabled" },
	{ "fast-reroute/group-refused",
	  "Prefixes are unprotected, as the kernel refused a group; see zebra's log for the reason" },
	{ "stream/failing", "The event stream is failing; see \"show bgp rcn stream\"" },
	{ "stream/records-lost",
	  "Records of the event stream were lost; check the collector, or raise \"bgp rcn stream buffer\"" },
};

int64_t rcn_health_counter(struct json_object *counters, const char *name)
{
	return json_object_get_int64(rcn_json_member(counters, name));
}

static void count(struct json_object *counters, const char *name)
{
	json_object_int_add(counters, name, rcn_health_counter(counters, name) + 1);
}

struct json_object *rcn_health_counters(struct rcn_instance *instance)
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
		if (rcn_health_counter(neighbor, "distrustedForSeconds"))
			count(counters, "neighbors/distrusted");
	}
	json_object_free(neighbors);
	if (rcn_stream_status_of(instance->reports.stream).error)
		count(counters, "stream/failing");
	if (rcn_compat_mode_is_in_the_way(instance))
		count(counters, "fast-reroute/compat-mode");
	return counters;
}

struct json_object *rcn_health_warnings(struct json_object *counters, bool all)
{
	struct json_object *warnings = json_object_new_array();

	for (size_t i = 0; i < array_size(symptoms); i++) {
		struct json_object *warning;

		if (!all && !rcn_health_counter(counters, symptoms[i].counter))
			continue;
		warning = json_object_new_object();
		json_object_string_add(warning, "name", symptoms[i].counter);
		json_object_int_add(warning, "count",
				    rcn_health_counter(counters, symptoms[i].counter));
		json_object_string_add(warning, "text", symptoms[i].text);
		json_object_array_add(warnings, warning);
	}
	return warnings;
}

struct json_object *rcn_json_warnings(struct rcn_instance *instance)
{
	struct json_object *counters = rcn_health_counters(instance);
	struct json_object *warnings = rcn_health_warnings(counters, false);

	json_object_free(counters);
	return warnings;
}

struct json_object *rcn_json_mechanisms(const struct bgp *bgp)
{
	const struct rcn_config config = rcn_config_read(bgp);
	const struct {
		bool on;
		const char *name;
	} all[] = {
		{ config.has_neighbors, config.watch_only ? "rcn watch-only" : "rcn" },
		{ config.has_notices, "notices" },
		{ rcn_uses_assertions(&config),
		  config.assertions.watch_only ? "assertions watch-only" : "assertions" },
		{ config.fast_reroute.enabled,
		  config.watch_only ? "fast-reroute watch-only" : "fast-reroute" },
		{ config.ghost_flushing.enabled, "ghost-flushing" },
		{ config.batching.enabled, "batching" },
		{ config.mrai.dynamic.enabled, "mrai dynamic" },
		{ config.mrai.degree.enabled, "mrai degree" },
	};
	struct json_object *array = json_object_new_array();

	for (size_t i = 0; i < array_size(all); i++)
		if (all[i].on)
			json_array_string_add(array, all[i].name);
	return array;
}
