// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

#include "frr/base/peers.h"
#include "frr/state/phrases.h"

struct session_state {
	const char *key;
	const char *text;
};

static struct session_state session_state(const struct peer *peer)
{
	if (!rcn_config_enables(peer))
		return (struct session_state){ "not-configured", "not configured" };
	if (!peer_established(peer->connection))
		return (struct session_state){ "down", "session is down" };
	if (rcn_is_on(peer))
		return (struct session_state){ "active", "active" };
	if (CHECK_FLAG(peer->cap, RCN_CAP_OFF_THERE))
		return (struct session_state){ "not-negotiated", "switched off at the other end" };
	if (CHECK_FLAG(peer->cap, RCN_CAP_REFUSED))
		return (struct session_state){ "incompatible", "incompatible; the log says why" };
	return (struct session_state){ "not-negotiated",
				       "not negotiated; is RCN on at both ends?" };
}

static bool is_listed(const struct peer *peer)
{
	return CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE) && rcn_config_enables(peer);
}

static struct rcn_neighbor_state state_of(const struct peer *peer)
{
	const struct rcn_instance *instance = rcn_instance_find(peer->bgp);

	return instance ? rcn_neighbor_state_of(instance->core, rcn_neighbor_id(peer))
			: (struct rcn_neighbor_state){};
}

static struct rcn_phrase state_phrase(const struct peer *peer)
{
	int64_t distrusted = rcn_whole_seconds(state_of(peer).distrusted_for);
	struct rcn_phrase made = rcn_plain(session_state(peer).text);

	if (rcn_config_wants_notices(peer) && rcn_is_on(peer))
		made = rcn_phrase("%s, %s", made.text,
				  rcn_notices_are_on(peer) ? "with notices"
							   : "notices not negotiated");
	if (distrusted)
		made = rcn_phrase("%s, not believed for %" PRId64 " s", made.text, distrusted);
	return made;
}

static void show_neighbor(const struct rcn_request *request, const struct peer *peer)
{
	struct rcn_neighbor_counters counters = state_of(peer).counters;
	char asn[ASN_STRING_MAX_SIZE];

	vty_out(request->vty, "%-*s %-*s %7" PRIu64 " %9" PRIu64 "  %s\n", request->width,
		rcn_neighbor_name(peer), RCN_AS_WIDTH, rcn_as_text(asn, peer->bgp, peer->as),
		counters.causes_learned,
		counters.attributes_discarded + counters.capabilities_discarded,
		state_phrase(peer).text);
	if (request->argument)
		rcn_show_neighbor_counters(request->vty, NULL, &counters);
}

static struct json_object *json_neighbor(const struct peer *peer)
{
	struct rcn_neighbor_state known = state_of(peer);
	struct json_object *json = json_object_new_object();

	json_object_int_add(json, "remoteAs", peer->as);
	json_object_string_add(json, "state", session_state(peer).key);
	json_object_boolean_add(json, "notices", rcn_notices_are_on(peer));
	json_object_int_add(json, "distrustedForSeconds", rcn_whole_seconds(known.distrusted_for));
	rcn_show_neighbor_counters(NULL, json, &known.counters);
	return json;
}

/* By address, interface, host name or peer group. */
static bool is_called(const struct peer *peer, const char *name)
{
	union sockunion address;

	if (!CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE))
		return false;
	if (str2sockunion(name, &address) == 0)
		return sockunion_same(&address, &peer->connection->su);
	return strmatch(rcn_neighbor_name(peer), name) ||
	       (peer->hostname && strmatch(peer->hostname, name)) ||
	       (peer->group && strmatch(peer->group->name, name));
}

/* Without a name, those that have RCN configured. */
static struct list *peers_called(const struct bgp *bgp, const char *name)
{
	struct list *peers = list_new();
	struct listnode *node;
	struct peer *peer;

	if (bgp)
		for (ALL_LIST_ELEMENTS_RO(bgp->peer, node, peer))
			if (name ? is_called(peer, name) : is_listed(peer))
				listnode_add(peers, peer);
	return peers;
}

static struct json_object *json_peers(struct list *peers)
{
	struct json_object *json = json_object_new_object();
	struct listnode *node;
	struct peer *peer;

	for (ALL_LIST_ELEMENTS_RO(peers, node, peer))
		json_object_object_add(json, rcn_neighbor_name(peer), json_neighbor(peer));
	return json;
}

struct json_object *rcn_json_neighbors(const struct rcn_instance *instance)
{
	struct list *peers = peers_called(instance ? instance->bgp : NULL, NULL);
	struct json_object *json = json_peers(peers);

	list_delete(&peers);
	return json;
}

static int show_peers(struct rcn_request *request, struct list *peers)
{
	struct listnode *node;
	struct peer *peer;

	if (request->json) {
		struct json_object *json = json_object_new_object();

		json_object_object_add(json, "neighbors", json_peers(peers));
		return vty_json(request->vty, json);
	}
	request->width = rcn_neighbor_width(request->bgp, 20);
	vty_out(request->vty, "%-*s %-*s %7s %9s  %s\n", request->width, "Neighbor", RCN_AS_WIDTH,
		"AS", "Causes", "Discarded", "RCN");
	for (ALL_LIST_ELEMENTS_RO(peers, node, peer))
		show_neighbor(request, peer);
	return CMD_SUCCESS;
}

int rcn_show_neighbors(struct rcn_request *request)
{
	struct list *peers = peers_called(request->bgp, request->argument);
	int status = request->argument && !request->is_one_of_all && list_isempty(peers)
			     ? rcn_refuse(request, "No such neighbor", "There is no neighbor",
					  request->argument)
			     : show_peers(request, peers);

	list_delete(&peers);
	return status;
}

/* Our part of "show bgp neighbors". */
int rcn_show_peer(struct vty *vty, struct peer *peer, struct json_object *json_peer)
{
	if (!is_listed(peer))
		return 0;
	if (json_peer)
		json_object_object_add(json_peer, "rcn", json_neighbor(peer));
	else
		vty_out(vty, "  RCN: %s\n", state_phrase(peer).text);
	return 0;
}
