// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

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

	rcn_for_each_cause(instance->core, most, list_cause, &listing);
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
		rcn_for_each_cause(request.instance->core, SIZE_MAX, show_cause, &request);
	if (request.json)
		vty_out(vty, "]}\n");
	return CMD_SUCCESS;
}
