// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/base/peers.h"
#include "frr/show/show.h"

static void show_notice(const struct rcn_notice *notice, void *arg)
{
	const struct rcn_request *request = arg;
	const struct rcn_cause *cause = &notice->cause;
	char originator[RCN_SPEAKER_STRLEN], subject[RCN_SPEAKER_STRLEN];

	if (notice->prefixes)
		snprintf(subject, sizeof(subject), "%zu prefix%s", notice->prefixes,
			 notice->prefixes == 1 ? "" : "es");
	else
		rcn_speaker_text(subject, request->bgp, notice->subject);
	vty_out(request->vty, "%-25s %-*s %-*s %-*s %" PRId64 " s\n",
		rcn_notice_name(cause->notice), RCN_SPEAKER_WIDTH,
		rcn_speaker_text(originator, request->bgp, notice->originator), RCN_SPEAKER_WIDTH,
		subject, request->width, rcn_name_of_neighbor(cause->teller),
		rcn_whole_seconds(cause->expires - rcn_now()));
}

static void list_notice(const struct rcn_notice *notice, void *arg)
{
	struct rcn_listing *listing = arg;
	struct json_object *json;

	if (json_object_array_length(listing->array) >= listing->most)
		return;
	json = rcn_json_cause(&notice->cause);
	json_object_object_add(json, "originator", rcn_json_speaker(notice->originator));
	if (notice->prefixes)
		json_object_int_add(json, "prefixes", (int64_t)notice->prefixes);
	else
		json_object_object_add(json, "subject", rcn_json_speaker(notice->subject));
	json_object_array_add(listing->array, json);
}

struct json_object *rcn_json_notices(const struct rcn_instance *instance, size_t most)
{
	struct rcn_listing listing = { json_object_new_array(), most };

	if (instance)
		rcn_for_each_notice(instance->core, list_notice, &listing);
	return listing.array;
}

int rcn_show_notices(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct rcn_notice_state state = {};
	struct json_object *json = NULL;

	if (request->json) {
		json = json_object_new_object();
		json_object_object_add(json, "notices",
				       rcn_json_notices(request->instance, SIZE_MAX));
	} else {
		request->width = rcn_neighbor_width(request->bgp, 15);
		vty_out(vty, "%-25s %-*s %-*s %-*s %s\n", "Notice", RCN_SPEAKER_WIDTH,
			"Originator", RCN_SPEAKER_WIDTH, "About", request->width, "Heard from",
			"Expires in");
		if (request->instance)
			rcn_for_each_notice(request->instance->core, show_notice, request);
		vty_out(vty, "\n");
	}
	if (request->instance)
		state = rcn_notice_state_of(request->instance->core);
	RCN_NOTICE_STATE(RCN_SHOW_STATE)
	return json ? vty_json(vty, json) : CMD_SUCCESS;
}

static void show_special_as_text(struct vty *vty, struct peer *peer,
				 const struct rcn_special_neighbor *special)
{
	char name[RCN_SPEAKER_STRLEN], opposite[RCN_SPEAKER_STRLEN];

	vty_out(vty, "%s: %s, %s connected\n", rcn_neighbor_name(peer),
		rcn_speaker_text(name, peer->bgp, special->speaker),
		special->singly_connected ? "singly" : "multiply");
	for (size_t i = 0; i < special->detour_count; i++) {
		const struct rcn_detour *detour = &special->detours[i];

		rcn_speaker_text(name, peer->bgp, detour->via);
		if (detour->is_quadrilateral)
			vty_out(vty, "  quadrilateral through %s and %s\n", name,
				rcn_speaker_text(opposite, peer->bgp, detour->opposite));
		else
			vty_out(vty, "  triangle through %s\n", name);
	}
}

static struct json_object *json_special(const struct rcn_special_neighbor *special)
{
	struct json_object *json = rcn_json_speaker(special->speaker);
	struct json_object *triangles = json_object_new_array();
	struct json_object *quadrilaterals = json_object_new_array();

	json_object_string_add(json, "connected",
			       special->singly_connected ? "singly" : "multiply");
	json_object_object_add(json, "triangles", triangles);
	json_object_object_add(json, "quadrilaterals", quadrilaterals);
	for (size_t i = 0; i < special->detour_count; i++) {
		const struct rcn_detour *detour = &special->detours[i];
		struct json_object *via = rcn_json_speaker(detour->via);

		if (detour->is_quadrilateral)
			json_object_object_add(via, "opposite",
					       rcn_json_speaker(detour->opposite));
		json_object_array_add(detour->is_quadrilateral ? quadrilaterals : triangles, via);
	}
	return json;
}

static bool get_special(const struct rcn_instance *instance, const struct peer *peer,
			struct rcn_special_neighbor *special)
{
	return rcn_is_on(peer) &&
	       rcn_special_neighbor_of(instance->core, rcn_neighbor_id(peer), special);
}

struct json_object *rcn_json_special_neighbors(const struct rcn_instance *instance)
{
	struct json_object *json = json_object_new_object();
	struct rcn_special_neighbor special;
	struct listnode *node;
	struct peer *peer;

	if (instance)
		for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer))
			if (get_special(instance, peer, &special))
				json_object_object_add(json, rcn_neighbor_name(peer),
						       json_special(&special));
	return json;
}

int rcn_show_special_neighbors(struct rcn_request *request)
{
	struct vty *vty = request->vty;
	struct rcn_special_neighbor special;
	struct listnode *node;
	struct peer *peer;

	if (request->json) {
		struct json_object *json = json_object_new_object();

		json_object_object_add(json, "neighbors",
				       rcn_json_special_neighbors(request->instance));
		return vty_json(vty, json);
	}
	if (request->instance)
		for (ALL_LIST_ELEMENTS_RO(request->bgp->peer, node, peer))
			if (get_special(request->instance, peer, &special)) {
				show_special_as_text(vty, peer, &special);
				request->shown++;
			}
	if (!request->shown)
		vty_out(vty, "No session has RCN in use.\n");
	return CMD_SUCCESS;
}
