// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/history_json.h"

#include "frr/base/paths.h"
#include "frr/base/prefixes.h"
#include "frr/state/phrases.h"
#include "frr/state/reroute_json.h"

#define STEPS_SHOWN 100

static const char *const root_kinds[] = {
	[RCN_ROOT_ROUTE] = "route",
	[RCN_ROOT_LINK] = "link",
	[RCN_ROOT_ROUTER] = "router",
	[RCN_ROOT_NETWORK] = "network",
	[RCN_ROOT_SESSION_DOWN] = "session-down",
	[RCN_ROOT_LOCAL_WITHDRAWAL] = "local-withdrawal",
	[RCN_ROOT_PLAIN_WITHDRAWAL] = "plain-withdrawal",
	[RCN_ROOT_WORSE_ROUTE] = "worse-route",
};

static const char *const step_kinds[] = {
	[RCN_STEP_CAUSE] = "cause",
	[RCN_STEP_OBSOLETE] = "obsolete",
	[RCN_STEP_INFEASIBLE] = "infeasible",
	[RCN_STEP_RESTORED] = "restored",
	[RCN_STEP_WITHDRAWN] = "withdrawn",
	[RCN_STEP_LOST] = "lost",
	[RCN_STEP_CHANGED] = "changed",
	[RCN_STEP_DISPLACED] = "displaced",
	[RCN_STEP_CHOSEN] = "chosen",
	[RCN_STEP_UNREACHABLE] = "unreachable",
	[RCN_STEP_KEPT] = "kept",
	[RCN_STEP_REROUTED] = "rerouted",
};

static struct json_object *json_root(const struct rcn_root_cause *root)
{
	struct json_object *json = rcn_json_reading(root->speaker, root->tick);

	json_object_string_add(json, "kind", root_kinds[root->kind]);
	if (root->kind == RCN_ROOT_LINK || root->kind == RCN_ROOT_ROUTER)
		json_object_object_add(json, root->kind == RCN_ROOT_LINK ? "farEnd" : "reportedBy",
				       rcn_json_speaker(root->other));
	rcn_json_neighbor_add(json, "neighbor", root->neighbor);
	return json;
}

struct json_object *rcn_json_event(const struct bgp *bgp, const struct rcn_event *event)
{
	struct json_object *json = json_root(&event->root);
	struct prefix first = rcn_frr_prefix(&event->first_prefix);

	json_object_int_add(json, "id", (int64_t)event->id);
	rcn_json_time_add(json, "firstSeen", event->first_seen);
	rcn_json_time_add(json, "lastSeen", event->last_seen);
	json_object_int_add(json, "prefixes", (int64_t)event->prefixes);
	if (event->prefixes)
		json_object_string_addf(json, "firstPrefix", "%pFX", &first);
	json_object_int_add(json, "pathsSkipped", (int64_t)event->paths_skipped);
	json_object_int_add(json, "pathsAvoidable", (int64_t)event->paths_avoidable);
	json_object_string_add(json, "text", rcn_root_phrase(bgp, &event->root).text);
	return json;
}

static void append_event(const struct rcn_event *event, void *arg)
{
	const struct rcn_json_list *list = arg;

	json_object_array_add(list->array, rcn_json_event(list->instance->bgp, event));
}

struct json_object *rcn_json_events(const struct rcn_instance *instance, size_t most)
{
	struct rcn_json_list list = { instance, json_object_new_array() };

	if (instance)
		rcn_for_each_event(instance->core, most, append_event, &list);
	return list.array;
}

static struct rcn_phrase as_path_phrase(const struct bgp *bgp, const struct rcn_path_sketch *path)
{
	char asn[ASN_STRING_MAX_SIZE];
	struct rcn_phrase made = {};

	for (size_t i = 0; i < path->as_path.length; i++)
		made = rcn_phrase("%s%s%s", made.text, i ? " " : "",
				  rcn_as_text(asn, bgp, path->as_path.hops[i]));
	return path->shortened ? rcn_phrase("%s%s...", made.text, path->as_path.length ? " " : "")
			       : made;
}

static struct rcn_phrase path_phrase(uint64_t neighbor, const char *as_path)
{
	if (!as_path[0])
		return rcn_phrase("from %s", rcn_neighbor_phrase(neighbor).text);
	return rcn_phrase("%s from %s", as_path, rcn_neighbor_phrase(neighbor).text);
}

static struct json_object *json_path(uint64_t neighbor, const char *as_path)
{
	struct json_object *json = json_object_new_object();

	rcn_json_neighbor_add(json, "neighbor", neighbor);
	json_object_string_add(json, "asPath", as_path);
	return json;
}

static struct rcn_phrase step_phrase(const struct bgp *bgp, const struct rcn_step *step)
{
	struct rcn_phrase path =
		path_phrase(step->path.neighbor, as_path_phrase(bgp, &step->path).text);
	const char *set_aside = step->watch_only ? "Would set aside" : "Set aside";

	switch (step->kind) {
	case RCN_STEP_CAUSE:
		return rcn_phrase("Root cause: %s", rcn_root_phrase(bgp, &step->root).text);
	case RCN_STEP_OBSOLETE:
		return rcn_phrase("%s the path %s, which crossed %s.", set_aside, path.text,
				  rcn_speaker_phrase(bgp, step->root.speaker).text);
	case RCN_STEP_INFEASIBLE:
		return rcn_phrase("%s the path %s, which %s contradicts.", set_aside, path.text,
				  rcn_neighbor_phrase(step->root.neighbor).text);
	case RCN_STEP_RESTORED:
		return rcn_phrase("Nothing speaks against the path %s any longer.", path.text);
	case RCN_STEP_WITHDRAWN:
		return rcn_phrase("The best path, %s, was withdrawn.", path.text);
	case RCN_STEP_LOST:
		return rcn_phrase("The best path, %s, went with its session or next hop.",
				  path.text);
	case RCN_STEP_CHANGED:
		return rcn_phrase("The best path, %s, was changed by an update.", path.text);
	case RCN_STEP_DISPLACED:
		return rcn_phrase("The path %s is no longer the best.", path.text);
	case RCN_STEP_CHOSEN:
		return rcn_phrase("Chose the path %s.", path.text);
	case RCN_STEP_KEPT:
		return rcn_phrase("Kept the path %s as the best, since it may still deliver.",
				  path.text);
	case RCN_STEP_REROUTED:
		return rcn_phrase("Fast reroute %s its traffic, ahead of BGP.",
				  step->watch_only ? "would have moved" : "moved");
	case RCN_STEP_UNREACHABLE:
		break;
	}
	return rcn_phrase("No path is left.");
}

static void append_step(const struct rcn_step *step, void *arg)
{
	const struct rcn_json_list *list = arg;
	const struct bgp *bgp = list->instance->bgp;
	struct json_object *json = json_object_new_object();

	rcn_json_time_add(json, "time", step->time);
	json_object_string_add(json, "kind", step_kinds[step->kind]);
	if (step->kind == RCN_STEP_CAUSE || step->kind == RCN_STEP_OBSOLETE)
		json_object_object_add(json, "cause", json_root(&step->root));
	if (step->kind != RCN_STEP_CAUSE && step->kind != RCN_STEP_UNREACHABLE &&
	    step->kind != RCN_STEP_REROUTED)
		json_object_object_add(
			json, "path",
			json_path(step->path.neighbor, as_path_phrase(bgp, &step->path).text));
	if (step->kind == RCN_STEP_INFEASIBLE)
		rcn_json_neighbor_add(json, "conflictsWith", step->root.neighbor);
	if (step->watch_only)
		json_object_boolean_true_add(json, "watchOnly");
	json_object_string_add(json, "text", step_phrase(bgp, step).text);
	json_object_array_add(list->array, json);
}

static void add_present(struct json_object *json, struct bgp *bgp, const struct prefix *p)
{
	struct bgp_dest *dest =
		bgp ? bgp_node_lookup(bgp->rib[family2afi(p->family)][SAFI_UNICAST], p) : NULL;
	struct bgp_path_info *best = dest ? rcn_table_first_with(dest, RCN_BEST) : NULL;

	if (best) {
		uint64_t neighbor = rcn_path_source(best).neighbor;
		const char *as_path = best->attr->aspath ? aspath_print(best->attr->aspath) : "";

		json_object_object_add(json, "best", json_path(neighbor, as_path));
		json_object_string_addf(json, "text", "%pFX now takes the path %s.", p,
					path_phrase(neighbor, rcn_plain(as_path).text).text);
	} else {
		json_object_string_addf(json, "text", "%pFX has no route now.", p);
	}
	if (dest)
		bgp_dest_unlock_node(dest);
}

static int longest_with_a_route(struct bgp *bgp, const struct prefix *p)
{
	struct bgp_dest *match = bgp_node_match(bgp->rib[family2afi(p->family)][SAFI_UNICAST], p);
	struct bgp_dest *dest = match;
	int length;

	while (dest && !bgp_dest_has_bgp_path_info_data(dest))
		dest = bgp_dest_parent_nolock(dest);
	length = dest ? bgp_dest_get_prefix(dest)->prefixlen : -1;
	if (match)
		bgp_dest_unlock_node(match);
	return length;
}

void rcn_find_explained_prefix(struct bgp *bgp, struct prefix *p)
{
	struct rcn_instance *instance = rcn_instance_find(bgp);
	struct rcn_prefix address = rcn_core_prefix(p);
	int with_route = bgp ? longest_with_a_route(bgp, p) : -1;
	int with_story = instance ? rcn_longest_explained(instance->core, &address) : -1;

	if (with_route >= 0 || with_story >= 0)
		p->prefixlen = MAX(with_route, with_story);
	apply_mask(p);
}

struct json_object *rcn_json_explanation(struct bgp *bgp, const struct prefix *p)
{
	struct json_object *json = json_object_new_object(), *steps = json_object_new_array();
	struct rcn_instance *instance = rcn_instance_find(bgp);
	struct rcn_prefix prefix = rcn_core_prefix(p);
	struct json_object *class;
	int64_t forgotten;

	json_object_string_addf(json, "prefix", "%pFX", p);
	add_present(json, bgp, p);
	json_object_object_add(json, "steps", steps);
	if (!instance)
		return json;

	class = rcn_json_class_of(instance, p);
	if (class)
		json_object_object_add(json, "fastReroute", class);
	rcn_for_each_step(instance->core, &prefix, STEPS_SHOWN, append_step,
			  &(struct rcn_json_list){ instance, steps });
	if (rcn_history_forgotten_until(instance->core, &forgotten))
		rcn_json_time_add(json, "forgottenUntil", forgotten);
	return json;
}
