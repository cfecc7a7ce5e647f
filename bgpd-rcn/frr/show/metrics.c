// SPDX-License-Identifier: GPL-2.0-or-later
/* All that a monitoring system wants, and nothing that grows with the table. */
#include "frr/show/show.h"

#include "frr/show/health.h"

#include "capi/reroute.h"

static struct json_object *json_durations(const struct rcn_instance *instance)
{
	struct rcn_durations durations = rcn_reroute_durations_of(instance->core);
	struct json_object *json = json_object_new_object(), *buckets = json_object_new_array();

	json_object_int_add(json, "count", (int64_t)durations.count);
	json_object_int_add(json, "totalUsecs", durations.total);
	json_object_object_add(json, "buckets", buckets);
	for (size_t i = 0; i < array_size(durations.buckets); i++) {
		struct json_object *bucket = json_object_new_object();

		json_object_int_add(bucket, "withinUsecs", durations.buckets[i].bound);
		json_object_int_add(bucket, "count", (int64_t)durations.buckets[i].count);
		json_object_array_add(buckets, bucket);
	}
	return json;
}

static void show_as_text(struct vty *vty, struct json_object *counters)
{
	json_object_object_foreach (counters, name, value)
		vty_out(vty, "%-36s %s\n", name, json_object_get_string(value));
}

int rcn_show_metrics(struct rcn_request *request)
{
	struct json_object *counters = rcn_health_counters(request->instance), *json;

	if (!request->json) {
		show_as_text(request->vty, counters);
		json_object_free(counters);
		return CMD_SUCCESS;
	}
	json = json_object_new_object();
	json_object_object_add(json, "mechanisms", rcn_json_mechanisms(request->bgp));
	json_object_object_add(json, "counters", counters);
	json_object_object_add(json, "warnings", rcn_health_warnings(counters, true));
	if (request->instance)
		json_object_object_add(json, "rerouteDurations",
				       json_durations(request->instance));
	return vty_json(request->vty, json);
}
