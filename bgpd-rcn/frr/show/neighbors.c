// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

#include "frr/base/peers.h"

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
	return (struct session_state){ "not-negotiated",
				       "not negotiated; is RCN on at both ends?" };
}

static bool is_listed(const struct peer *peer)
{
	return CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE) && rcn_config_enables(peer);
}

static bool has_notices(const struct peer *peer)
{
	return rcn_notices_negotiated(peer) && rcn_config_wants_notices(peer);
}

static struct rcn_neighbor_state state_of(const struct rcn_instance *instance,
					  const struct peer *peer)
{
	return rcn_neighbor_state_of(instance->core, rcn_neighbor_id(peer));
}

static void show_neighbor(struct vty *vty, const struct peer *peer,
			  struct rcn_neighbor_state known)
{
	int64_t distrusted = rcn_whole_seconds(known.distrusted_for);

	vty_out(vty, "%-20s %-10u %7" PRIu64 " %9" PRIu64 "  %s", rcn_neighbor_name(peer),
		peer->as, known.counters.causes_learned,
		known.counters.attributes_discarded + known.counters.capabilities_discarded,
		session_state(peer).text);
	if (rcn_config_wants_notices(peer) && rcn_is_on(peer))
		vty_out(vty, has_notices(peer) ? ", with notices" : ", notices not negotiated");
	if (distrusted)
		vty_out(vty, ", not believed for %" PRId64 " s", distrusted);
	vty_out(vty, "\n");
}

static struct json_object *json_neighbor(const struct peer *peer, struct rcn_neighbor_state known)
{
	struct json_object *json = json_object_new_object();

	json_object_int_add(json, "remoteAs", peer->as);
	json_object_string_add(json, "state", session_state(peer).key);
	json_object_boolean_add(json, "notices", has_notices(peer));
	json_object_int_add(json, "distrustedForSeconds", rcn_whole_seconds(known.distrusted_for));
	rcn_show_neighbor_counters(NULL, json, &known.counters);
	return json;
}

struct json_object *rcn_json_neighbors(const struct rcn_instance *instance)
{
	struct json_object *json = json_object_new_object();
	struct listnode *node;
	struct peer *peer;

	if (instance)
		for (ALL_LIST_ELEMENTS_RO(instance->bgp->peer, node, peer))
			if (is_listed(peer))
				json_object_object_add(
					json, rcn_neighbor_name(peer),
					json_neighbor(peer, state_of(instance, peer)));
	return json;
}

RCN_COMMAND_FUNCTION(rcn_show_neighbors)
{
	struct rcn_request request;
	struct listnode *node;
	struct peer *peer;

	if (!rcn_parse_request(&request, vty, argc, argv))
		return CMD_WARNING;

	if (request.json) {
		struct json_object *json = json_object_new_object();

		json_object_object_add(json, "neighbors", rcn_json_neighbors(request.instance));
		return vty_json(vty, json);
	}
	vty_out(vty, "%-20s %-10s %7s %9s  %s\n", "Neighbor", "AS", "Causes", "Discarded", "RCN");
	if (request.instance)
		for (ALL_LIST_ELEMENTS_RO(request.bgp->peer, node, peer))
			if (is_listed(peer))
				show_neighbor(vty, peer, state_of(request.instance, peer));
	return CMD_SUCCESS;
}
