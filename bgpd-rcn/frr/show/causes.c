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

struct layout {
	struct rcn_request *request;
	int prefix_width, neighbor_width;
};

static void measure_cause(const struct rcn_cause *cause, void *arg)
{
	struct prefix p = rcn_frr_prefix(&cause->prefix);
	struct layout *layout = arg;
	char text[PREFIX_STRLEN];

	if (p.family == AF_INET6)
		layout->prefix_width =
			MAX(layout->prefix_width, (int)strlen(prefix2str(&p, text, sizeof(text))));
}

static void show_cause(const struct rcn_cause *cause, void *arg)
{
	const struct layout *layout = arg;
	struct rcn_request *request = layout->request;
	struct prefix p = rcn_frr_prefix(&cause->prefix);
	struct in_addr router_id = rcn_router_id_of(cause->speaker);
	char prefix[PREFIX_STRLEN], asn[ASN_STRING_MAX_SIZE];
	struct json_object *json;

	if (!request->json) {
		vty_out(request->vty, "%-*s %-*s %-15pI4 %-17" PRIu64 " %-*s %" PRId64 " s\n",
			layout->prefix_width, prefix2str(&p, prefix, sizeof(prefix)), RCN_AS_WIDTH,
			rcn_as_text(asn, request->bgp, cause->speaker.asn), &router_id,
			cause->tick, layout->neighbor_width, rcn_name_of_neighbor(cause->teller),
			rcn_whole_seconds(cause->expires - rcn_now()));
		return;
	}
	/* One at a time: a tree of a million would take gigabytes. */
	json = json_cause_of_prefix(cause);
	vty_out(request->vty, "%s\n%s", request->shown++ ? "," : "",
		json_object_to_json_string_ext(json, JSON_C_TO_STRING_NOSLASHESCAPE));
	json_object_free(json);
}

/* For an address, those of every prefix that covers it. */
static void visit_causes(struct layout *layout, struct prefix p, bool is_address,
			 void (*visit)(const struct rcn_cause *cause, void *arg))
{
	const struct rcn_instance *instance = layout->request->instance;
	int shortest = is_address ? 0 : p.prefixlen;

	if (!instance)
		return;
	if (!layout->request->argument) {
		rcn_for_each_cause(instance->core, SIZE_MAX, visit, layout);
		return;
	}
	for (int length = p.prefixlen; length >= shortest; length--) {
		struct rcn_prefix prefix;

		p.prefixlen = length;
		apply_mask(&p);
		prefix = rcn_core_prefix(&p);
		rcn_for_each_cause_of(instance->core, &prefix, visit, layout);
	}
}

int rcn_show_causes(struct rcn_request *request)
{
	struct layout layout = { request, 20, rcn_neighbor_width(request->bgp, 15) };
	struct vty *vty = request->vty;
	bool is_address = false;
	struct prefix p = {};

	if (request->argument && !rcn_requested_prefix(request, &p, &is_address))
		return CMD_WARNING;

	if (request->json) {
		vty_out(vty, "{\"causes\":[");
	} else {
		visit_causes(&layout, p, is_address, measure_cause);
		vty_out(vty, "%-*s %-*s %-15s %-17s %-*s %s\n", layout.prefix_width, "Prefix",
			RCN_AS_WIDTH, "AS", "Router ID", "Tick", layout.neighbor_width,
			"Heard from", "Expires in");
	}
	visit_causes(&layout, p, is_address, show_cause);
	if (request->json)
		vty_out(vty, "]}\n");
	return CMD_SUCCESS;
}
