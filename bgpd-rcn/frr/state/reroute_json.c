// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/reroute_json.h"

#include "frr/base/prefixes.h"
#include "frr/base/sysctl.h"
#include "frr/state/phrases.h"

#define COMPAT_MODE "/proc/sys/net/ipv4/nexthop_compat_mode"

static const char *const triggers[] = {
	[RCN_BY_SESSION] = "session",	[RCN_BY_INTERFACE] = "interface",
	[RCN_BY_NEXT_HOP] = "next-hop", [RCN_BY_NOTICE] = "notice",
	[RCN_BY_RECOVERY] = "recovery",
};

#define OBSTACLE_ROW(field, leaf, key, label) { leaf, label },
static const struct {
	const char *name;
	const char *text;
} obstacles[] = { RCN_OBSTACLES(OBSTACLE_ROW) };

static const char *interface_name(const struct rcn_instance *instance,
				  const struct rcn_next_hop *hop)
{
	return ifindex2ifname((ifindex_t)hop->interface, instance->bgp->vrf_id);
}

static struct rcn_phrase hop_phrase(const struct rcn_instance *instance,
				    const struct rcn_next_hop *hop)
{
	char address[INET6_ADDRSTRLEN];

	inet_ntop(hop->ipv6 ? AF_INET6 : AF_INET, hop->address, address, sizeof(address));
	return hop->interface ? rcn_phrase("%s%%%s", address,
					   rcn_plain(interface_name(instance, hop)).text)
			      : rcn_plain(address);
}

static struct rcn_phrase class_phrase(const struct rcn_instance *instance,
				      const struct rcn_class *class)
{
	struct rcn_phrase hops = {};

	for (size_t i = 0; i < class->way_count; i++) {
		const struct rcn_way *way = &class->ways[i];

		hops = rcn_phrase("%s%s%s%s%s", hops.text, i ? ", " : "",
				  way->is_backup ? "backup " : "",
				  hop_phrase(instance, &way->next_hop.hop).text,
				  way->is_hit ? " (failed)" : "");
	}
	return rcn_phrase("%s: %s",
			  class->is_rerouted	? "Rerouted"
			  : class->is_protected ? "Protected"
						: "No other next hop",
			  hops.text);
}

static struct json_object *json_ways(const struct rcn_instance *instance,
				     const struct rcn_class *class)
{
	struct json_object *ways = json_object_new_array();

	for (size_t i = 0; i < class->way_count; i++) {
		const struct rcn_way *way = &class->ways[i];
		struct json_object *json = json_object_new_object();

		json_object_string_add(json, "nextHop",
				       hop_phrase(instance, &way->next_hop.hop).text);
		rcn_json_neighbor_add(json, "neighbor", way->neighbor);
		if (way->next_hop.weight)
			json_object_int_add(json, "weight", (int64_t)way->next_hop.weight);
		json_object_boolean_add(json, "backup", way->is_backup);
		json_object_boolean_add(json, "failed", way->is_hit);
		json_object_array_add(ways, json);
	}
	return ways;
}

static void list_class(const struct rcn_class *class, void *arg)
{
	const struct rcn_json_list *listing = arg;
	struct json_object *json = json_object_new_object();

	json_object_array_add(listing->array, json);
	json_object_boolean_add(json, "protected", class->is_protected);
	if (class->obstacle != RCN_NO_OBSTACLE) {
		json_object_string_add(json, "reason", obstacles[class->obstacle].name);
		json_object_string_add(json, "text", obstacles[class->obstacle].text);
		return;
	}
	if (class->group)
		json_object_int_add(json, "group", class->group);
	json_object_int_add(json, "prefixes", (int64_t) class->prefixes);
	json_object_boolean_add(json, "rerouted", class->is_rerouted);
	json_object_object_add(json, "paths", json_ways(listing->instance, class));
	json_object_string_add(json, "text", class_phrase(listing->instance, class).text);
}

struct json_object *rcn_json_classes(const struct rcn_instance *instance, size_t most)
{
	struct rcn_json_list listing = { instance, json_object_new_array() };

	if (instance)
		rcn_for_each_class(instance->core, most, list_class, &listing);
	return listing.array;
}

struct json_object *rcn_json_class_of(const struct rcn_instance *instance, const struct prefix *p)
{
	struct rcn_json_list listing = { instance, json_object_new_array() };
	struct rcn_prefix prefix = rcn_core_prefix(p);
	struct json_object *found;

	rcn_visit_class_of(instance->core, &prefix, list_class, &listing);
	found = json_object_get(json_object_array_get_idx(listing.array, 0));
	json_object_free(listing.array);
	return found;
}

static struct rcn_phrase trigger_phrase(const struct rcn_instance *instance,
					const struct rcn_reroute *reroute)
{
	switch (reroute->trigger) {
	case RCN_BY_SESSION:
		return rcn_phrase("The session with %s ended.",
				  rcn_neighbor_phrase(reroute->root.neighbor).text);
	case RCN_BY_INTERFACE:
		return rcn_phrase("Interface %s went down.",
				  rcn_plain(interface_name(instance, &reroute->hop)).text);
	case RCN_BY_NEXT_HOP:
		return rcn_phrase("The route to next hop %s changed.",
				  hop_phrase(instance, &reroute->hop).text);
	case RCN_BY_NOTICE:
		return rcn_root_phrase(instance->bgp, &reroute->root);
	case RCN_BY_RECOVERY:
		break;
	}
	return rcn_plain("A notice ended, or an interface came up.");
}

static struct rcn_phrase reroute_phrase(const struct rcn_instance *instance,
					const struct rcn_reroute *reroute)
{
	struct rcn_phrase text = trigger_phrase(instance, reroute);

	if (reroute->groups)
		text = rcn_phrase("%s %s %" PRIu64 " prefix%s.", text.text,
				  reroute->watch_only ? "Would have moved" : "Moved",
				  reroute->prefixes, reroute->prefixes == 1 ? "" : "es");
	if (reroute->prefixes_dropped)
		text = rcn_phrase("%s The kernel dropped %" PRIu64
				  " with their only link; they waited for BGP.",
				  text.text, reroute->prefixes_dropped);
	return text;
}

struct json_object *rcn_json_reroute(const struct rcn_instance *instance,
				     const struct rcn_reroute *reroute)
{
	struct json_object *json = json_object_new_object();

	json_object_int_add(json, "id", (int64_t)reroute->id);
	rcn_json_time_add(json, "time", reroute->time);
	json_object_string_add(json, "trigger", triggers[reroute->trigger]);
	json_object_int_add(json, "groups", (int64_t)reroute->groups);
	json_object_int_add(json, "prefixes", (int64_t)reroute->prefixes);
	json_object_int_add(json, "prefixesDropped", (int64_t)reroute->prefixes_dropped);
	if (reroute->duration >= 0)
		json_object_int_add(json, "durationUsecs", reroute->duration);
	if (reroute->watch_only)
		json_object_boolean_true_add(json, "watchOnly");
	json_object_string_add(json, "text", reroute_phrase(instance, reroute).text);
	return json;
}

static void list_reroute(const struct rcn_reroute *reroute, void *arg)
{
	const struct rcn_json_list *listing = arg;

	json_object_array_add(listing->array, rcn_json_reroute(listing->instance, reroute));
}

struct json_object *rcn_json_reroutes(const struct rcn_instance *instance)
{
	struct rcn_json_list listing = { instance, json_object_new_array() };

	if (instance)
		rcn_for_each_reroute(instance->core, false, list_reroute, &listing);
	return listing.array;
}

bool rcn_compat_mode_is_in_the_way(const struct rcn_instance *instance)
{
	return instance && instance->config.fast_reroute.enabled && rcn_sysctl_is_on(COMPAT_MODE);
}
