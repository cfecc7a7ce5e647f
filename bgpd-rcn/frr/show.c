// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show.h"

#include "frr/session.h"
#include "frr/show_request.h"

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
	json = rcn_json_cause(cause);
	json_object_string_addf(json, "prefix", "%pFX", &p);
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
		rcn_for_each_cause(request.instance->engine, show_cause, &request);
	if (request.json)
		vty_out(vty, "]}\n");
	return CMD_SUCCESS;
}

#define SHOW_COUNTER(field, key, label) rcn_show_number(vty, json, key, label, counters->field);

static void show_neighbor_counters(struct vty *vty, struct json_object *json,
				   const struct rcn_neighbor_counters *counters)
{
	RCN_NEIGHBOR_COUNTERS(SHOW_COUNTER)
}

static void show_counters(struct vty *vty, struct json_object *json,
			  const struct rcn_counters *counters)
{
	RCN_INSTANCE_COUNTERS(SHOW_COUNTER)
	show_neighbor_counters(vty, json, &counters->neighbors);
}

RCN_COMMAND_FUNCTION(rcn_show_statistics)
{
	struct rcn_mark_counts marks = {};
	struct rcn_counters counters = {};
	struct rcn_instance *instance;
	struct json_object *json, *assertions;
	struct rcn_request request;

	if (!rcn_parse_request(&request, vty, argc, argv))
		return CMD_WARNING;

	instance = request.instance;
	json = request.json ? json_object_new_object() : NULL;
	if (instance) {
		counters = rcn_get_counters(instance->engine);
		marks = instance->marks[RCN_OBSOLETE];
	}
	if (!json)
		vty_out(vty, "Root cause notification%s\n",
			instance && instance->config.has_neighbors
				? ":"
				: " is not configured on any neighbor.");
	if (instance && json)
		json_object_object_add(
			json, "speaker",
			rcn_json_reading(rcn_self(instance->engine), rcn_clock(instance->engine)));
	rcn_show_number(vty, json, "liveCauses", "Causes remembered now",
			instance ? rcn_live_causes(instance->engine) : 0);
	rcn_show_number(vty, json, "obsoletePaths", "Paths obsolete now", marks.standing);
	rcn_show_number(vty, json, "marksMade", "Paths marked obsolete", marks.made);
	rcn_show_number(vty, json, "marksConfirmed", "Marks confirmed by a later update",
			marks.lifted[RCN_CONFIRMED]);
	show_counters(vty, json, &counters);
	rcn_show_number(vty, json, "ghostsFlushed", "Ghosts flushed",
			instance ? instance->ghosts_flushed : 0);

	assertions = json ? json_object_new_object() : NULL;
	rcn_show_assertion_state(&request, assertions);
	if (json)
		json_object_object_add(json, "assertions", assertions);
	return json ? vty_json(vty, json) : CMD_SUCCESS;
}

struct session_state {
	const char *key;
	const char *text;
};

static struct session_state session_state(const struct peer *peer)
{
	if (!peer_established(peer->connection))
		return (struct session_state){ "down", "session is down" };
	if (rcn_is_on(peer))
		return (struct session_state){ "active", "active" };
	if (CHECK_FLAG(peer->cap, RCN_CAP_REFUSED))
		return (struct session_state){ "incompatible", "incompatible; the log says why" };
	return (struct session_state){ "notNegotiated",
				       "not negotiated; is RCN on at both ends?" };
}

static void show_neighbor(struct rcn_request *request, struct peer *peer, struct json_object *list)
{
	struct rcn_neighbor_state known =
		rcn_get_neighbor(request->instance->engine, rcn_neighbor_id(peer), rcn_now());
	int64_t distrusted = rcn_whole_seconds(known.distrusted_for);
	struct session_state state = session_state(peer);
	bool notices = rcn_notices_negotiated(peer) && rcn_config_wants_notices(peer);
	struct vty *vty = request->vty;
	struct json_object *json;

	if (!list) {
		vty_out(vty, "%-20s %-10u %7" PRIu64 " %9" PRIu64 "  %s", rcn_neighbor_name(peer),
			peer->as, known.counters.causes_learned,
			known.counters.attributes_discarded +
				known.counters.capabilities_discarded,
			state.text);
		if (rcn_config_wants_notices(peer) && rcn_is_on(peer))
			vty_out(vty, notices ? ", with notices" : ", notices not negotiated");
		if (distrusted)
			vty_out(vty, ", not believed for %" PRId64 " s", distrusted);
		vty_out(vty, "\n");
		return;
	}
	json = json_object_new_object();
	json_object_int_add(json, "remoteAs", peer->as);
	json_object_string_add(json, "state", state.key);
	json_object_boolean_add(json, "notices", notices);
	json_object_int_add(json, "distrustedForSeconds", distrusted);
	show_neighbor_counters(vty, json, &known.counters);
	json_object_object_add(list, rcn_neighbor_name(peer), json);
}

RCN_COMMAND_FUNCTION(rcn_show_neighbors)
{
	struct json_object *json = NULL, *list = NULL;
	struct rcn_request request;
	struct listnode *node;
	struct peer *peer;

	if (!rcn_parse_request(&request, vty, argc, argv))
		return CMD_WARNING;

	if (request.json) {
		json = json_object_new_object();
		list = json_object_new_object();
		json_object_object_add(json, "neighbors", list);
	} else {
		vty_out(vty, "%-20s %-10s %7s %9s  %s\n", "Neighbor", "AS", "Causes", "Discarded",
			"RCN");
	}
	if (request.instance)
		for (ALL_LIST_ELEMENTS_RO(request.bgp->peer, node, peer))
			if (CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE) &&
			    rcn_config_enables(peer))
				show_neighbor(&request, peer, list);
	return json ? vty_json(vty, json) : CMD_SUCCESS;
}
