// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show.h"

#include "frr/marks.h"
#include "frr/session.h"
#include "frr/show_request.h"

static struct in_addr router_id_of(struct rcn_speaker speaker)
{
	return (struct in_addr){ htonl(speaker.router_id) };
}

/* Ticks are strings: they may not fit the doubles of many JSON readers. */
static struct json_object *json_reading(struct rcn_speaker speaker, uint64_t tick)
{
	struct json_object *json = json_object_new_object();
	struct in_addr router_id = router_id_of(speaker);

	json_object_int_add(json, "asn", speaker.asn);
	json_object_string_addf(json, "routerId", "%pI4", &router_id);
	json_object_string_addf(json, "tick", "%" PRIu64, tick);
	return json;
}

static const char *teller_name(const struct rcn_cause *cause)
{
	struct peer *peer = cause->teller ? QOBJ_GET_TYPESAFE(cause->teller, peer) : NULL;

	if (peer)
		return rcn_neighbor_name(peer);
	return cause->teller ? "(removed)" : "(self)";
}

static int64_t whole_seconds(int64_t microseconds)
{
	return (MAX(microseconds, 0) + 999999) / 1000000;
}

static struct json_object *json_cause(const struct rcn_cause *cause)
{
	struct json_object *json = json_reading(cause->speaker, cause->tick);

	json_object_string_add(json, "heardFrom", teller_name(cause));
	json_object_int_add(json, "expiresInSeconds", whole_seconds(cause->expires - rcn_now()));
	return json;
}

static void show_cause(const struct rcn_cause *cause, void *arg)
{
	struct rcn_request *request = arg;
	struct prefix p = rcn_frr_prefix(&cause->prefix);
	struct in_addr router_id = router_id_of(cause->speaker);
	struct json_object *json;

	if (!request->json) {
		vty_out(request->vty, "%-20pFX %-10u %-15pI4 %-17" PRIu64 " %-15s %" PRId64 " s\n",
			&p, cause->speaker.asn, &router_id, cause->tick, teller_name(cause),
			whole_seconds(cause->expires - rcn_now()));
		return;
	}
	/* One at a time: a tree of a million would take gigabytes. */
	json = json_cause(cause);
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
	struct rcn_counters counters = {};
	struct rcn_instance *instance;
	struct json_object *json;
	struct rcn_request request;

	if (!rcn_parse_request(&request, vty, argc, argv))
		return CMD_WARNING;

	instance = request.instance;
	json = request.json ? json_object_new_object() : NULL;
	if (instance)
		counters = rcn_get_counters(instance->engine);
	if (!json)
		vty_out(vty, "Root cause notification%s\n",
			instance && instance->config.has_neighbors
				? ":"
				: " is not configured on any neighbor.");
	if (instance && json)
		json_object_object_add(
			json, "speaker",
			json_reading(rcn_self(instance->engine), rcn_clock(instance->engine)));
	rcn_show_number(vty, json, "liveCauses", "Causes remembered now",
			instance ? rcn_live_causes(instance->engine) : 0);
	rcn_show_number(vty, json, "obsoletePaths", "Paths obsolete now",
			instance ? instance->obsolete_paths : 0);
	show_counters(vty, json, &counters);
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
	int64_t distrusted = whole_seconds(known.distrusted_for);
	struct session_state state = session_state(peer);
	struct vty *vty = request->vty;
	struct json_object *json;

	if (!list) {
		vty_out(vty, "%-20s %-10u %7" PRIu64 " %9" PRIu64 "  %s", rcn_neighbor_name(peer),
			peer->as, known.counters.causes_learned,
			known.counters.attributes_discarded +
				known.counters.capabilities_discarded,
			state.text);
		if (distrusted)
			vty_out(vty, ", not believed for %" PRId64 " s", distrusted);
		vty_out(vty, "\n");
		return;
	}
	json = json_object_new_object();
	json_object_int_add(json, "remoteAs", peer->as);
	json_object_string_add(json, "state", state.key);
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

static void show_stamps(struct vty *vty, const struct rcn_trail *trail, struct json_object *json)
{
	struct json_object *list = json ? json_object_new_array() : NULL;
	struct rcn_stamp stamp;

	if (json)
		json_object_object_add(json, "stamps", list);
	else
		vty_out(vty, "      RCN speakers:");
	for (size_t i = 0; rcn_trail_stamp(trail, i, &stamp); i++) {
		struct in_addr router_id = router_id_of(stamp.speaker);

		if (json)
			json_object_array_add(list, json_reading(stamp.speaker, stamp.tick));
		else
			vty_out(vty, "%s %pI4 (AS %u)", i ? "," : "", &router_id,
				stamp.speaker.asn);
	}
	if (!json)
		vty_out(vty, "\n");
}

int rcn_show_path(struct vty *vty, struct bgp_path_info *path, struct json_object *json_path)
{
	struct rcn_instance *instance = path->module_data ? rcn_instance_of(path->net) : NULL;
	struct json_object *json;
	struct rcn_prefix prefix;
	struct rcn_cause cause;
	bool obsolete;

	if (!instance)
		return 0;

	prefix = rcn_prefix_of(path->net);
	obsolete = rcn_is_obsolete(instance->engine, &prefix, path->module_data, &cause);
	json = json_path ? json_object_new_object() : NULL;
	show_stamps(vty, path->module_data, json);
	if (json) {
		json_object_boolean_add(json, "obsolete", obsolete);
		if (obsolete)
			json_object_object_add(json, "cause", json_cause(&cause));
		json_object_object_add(json_path, "rcn", json);
	} else if (obsolete) {
		struct in_addr router_id = router_id_of(cause.speaker);

		vty_out(vty,
			"      RCN: obsolete, root cause %pI4 (AS %u), heard from %s, expires in %" PRId64
			" s\n",
			&router_id, cause.speaker.asn, teller_name(&cause),
			whole_seconds(cause.expires - rcn_now()));
	}
	return 0;
}
