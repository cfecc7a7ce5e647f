// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/history_json.h"

#include "frr/base/paths.h"
#include "frr/base/prefixes.h"
#include "frr/state/values.h"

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
};

struct phrase {
	char text[4 * RCN_PLAIN_TEXT_SIZE];
};

/* Its text lasts to the end of the statement. */
static PRINTFRR(1, 2) struct phrase phrase(const char *format, ...)
{
	struct phrase made;
	va_list arguments;

	va_start(arguments, format);
	vsnprintfrr(made.text, sizeof(made.text), format, arguments);
	va_end(arguments);
	return made;
}

static struct phrase speaker_phrase(struct rcn_speaker speaker)
{
	struct phrase made;

	rcn_speaker_text(made.text, speaker);
	return made;
}

static struct phrase plain(const char *bytes)
{
	struct phrase made;

	rcn_plain_text(made.text, bytes);
	return made;
}

static struct phrase neighbor_phrase(uint64_t id)
{
	struct rcn_neighbor_names names = rcn_names_of_neighbor(id);

	if (!id)
		return phrase("this router");
	if (!names.hostname && !names.description)
		return plain(names.name);
	return phrase("%s (%s%s%s)", plain(names.name).text, plain(names.hostname).text,
		      names.hostname && names.description ? ", " : "",
		      plain(names.description).text);
}

static void add_neighbor(struct json_object *parent, const char *key, uint64_t id)
{
	struct rcn_neighbor_names names = rcn_names_of_neighbor(id);
	struct json_object *json;

	if (!id)
		return;
	json = json_object_new_object();
	json_object_string_add(json, "name", plain(names.name).text);
	if (names.hostname)
		json_object_string_add(json, "hostname", plain(names.hostname).text);
	if (names.description)
		json_object_string_add(json, "description", plain(names.description).text);
	json_object_object_add(parent, key, json);
}

static struct phrase root_phrase(const struct rcn_root_cause *root)
{
	struct phrase speaker = speaker_phrase(root->speaker), other = speaker_phrase(root->other);
	struct phrase neighbor = neighbor_phrase(root->neighbor);
	struct phrase heard =
		root->neighbor ? phrase(" Heard from %s.", neighbor.text) : plain("");

	switch (root->kind) {
	case RCN_ROOT_ROUTE:
		return phrase("%s lost its route, or the route got worse.%s", speaker.text,
			      heard.text);
	case RCN_ROOT_LINK:
		return phrase("%s lost its link to %s.%s", speaker.text, other.text, heard.text);
	case RCN_ROOT_ROUTER:
		return phrase("%s is dead, says %s.%s", speaker.text, other.text, heard.text);
	case RCN_ROOT_NETWORK:
		return phrase("%s stopped originating the route.%s", speaker.text, heard.text);
	case RCN_ROOT_SESSION_DOWN:
		return phrase("%s, this router, lost its session with %s.", speaker.text,
			      neighbor.text);
	case RCN_ROOT_LOCAL_WITHDRAWAL:
		return phrase("%s, this router, stopped originating the route.", speaker.text);
	case RCN_ROOT_PLAIN_WITHDRAWAL:
		return phrase("%s, this router, lost the route from %s, and heard of no cause.",
			      speaker.text, neighbor.text);
	case RCN_ROOT_WORSE_ROUTE:
		break;
	}
	return phrase("%s, this router, saw the route from %s get worse, and heard of no cause.",
		      speaker.text, neighbor.text);
}

static struct json_object *json_root(const struct rcn_root_cause *root)
{
	struct json_object *json = rcn_json_reading(root->speaker, root->tick);

	json_object_string_add(json, "kind", root_kinds[root->kind]);
	if (root->kind == RCN_ROOT_LINK || root->kind == RCN_ROOT_ROUTER)
		json_object_object_add(json, root->kind == RCN_ROOT_LINK ? "farEnd" : "reportedBy",
				       rcn_json_speaker(root->other));
	add_neighbor(json, "neighbor", root->neighbor);
	return json;
}

struct json_object *rcn_json_event(const struct rcn_event *event)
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
	json_object_string_add(json, "text", root_phrase(&event->root).text);
	return json;
}

static void append_event(const struct rcn_event *event, void *array)
{
	json_object_array_add(array, rcn_json_event(event));
}

struct json_object *rcn_json_events(const struct rcn_instance *instance, size_t most)
{
	struct json_object *array = json_object_new_array();

	if (instance)
		rcn_for_each_event(instance->core, most, append_event, array);
	return array;
}

static struct phrase as_path_phrase(const struct rcn_path_sketch *path)
{
	struct phrase made = {};

	for (size_t i = 0; i < path->as_path.length; i++)
		made = phrase("%s%s%u", made.text, i ? " " : "", path->as_path.hops[i]);
	return path->shortened ? phrase("%s%s...", made.text, path->as_path.length ? " " : "")
			       : made;
}

static struct phrase path_phrase(uint64_t neighbor, const char *as_path)
{
	if (!as_path[0])
		return phrase("from %s", neighbor_phrase(neighbor).text);
	return phrase("%s from %s", as_path, neighbor_phrase(neighbor).text);
}

static struct json_object *json_path(uint64_t neighbor, const char *as_path)
{
	struct json_object *json = json_object_new_object();

	add_neighbor(json, "neighbor", neighbor);
	json_object_string_add(json, "asPath", as_path);
	return json;
}

static struct phrase step_phrase(const struct rcn_step *step)
{
	struct phrase path = path_phrase(step->path.neighbor, as_path_phrase(&step->path).text);
	const char *set_aside = step->watch_only ? "Would set aside" : "Set aside";

	switch (step->kind) {
	case RCN_STEP_CAUSE:
		return phrase("Root cause: %s", root_phrase(&step->root).text);
	case RCN_STEP_OBSOLETE:
		return phrase("%s the path %s, which crossed %s.", set_aside, path.text,
			      speaker_phrase(step->root.speaker).text);
	case RCN_STEP_INFEASIBLE:
		return phrase("%s the path %s, which %s contradicts.", set_aside, path.text,
			      neighbor_phrase(step->root.neighbor).text);
	case RCN_STEP_RESTORED:
		return phrase("Nothing speaks against the path %s any longer.", path.text);
	case RCN_STEP_WITHDRAWN:
		return phrase("The best path, %s, was withdrawn.", path.text);
	case RCN_STEP_LOST:
		return phrase("The best path, %s, went with its session or next hop.", path.text);
	case RCN_STEP_CHANGED:
		return phrase("The best path, %s, was changed by an update.", path.text);
	case RCN_STEP_DISPLACED:
		return phrase("The path %s is no longer the best.", path.text);
	case RCN_STEP_CHOSEN:
		return phrase("Chose the path %s.", path.text);
	case RCN_STEP_KEPT:
		return phrase("Kept the path %s as the best, since it may still deliver.",
			      path.text);
	case RCN_STEP_UNREACHABLE:
		break;
	}
	return phrase("No path is left.");
}

static void append_step(const struct rcn_step *step, void *array)
{
	struct json_object *json = json_object_new_object();

	rcn_json_time_add(json, "time", step->time);
	json_object_string_add(json, "kind", step_kinds[step->kind]);
	if (step->kind == RCN_STEP_CAUSE || step->kind == RCN_STEP_OBSOLETE)
		json_object_object_add(json, "cause", json_root(&step->root));
	if (step->kind != RCN_STEP_CAUSE && step->kind != RCN_STEP_UNREACHABLE)
		json_object_object_add(
			json, "path",
			json_path(step->path.neighbor, as_path_phrase(&step->path).text));
	if (step->kind == RCN_STEP_INFEASIBLE)
		add_neighbor(json, "conflictsWith", step->root.neighbor);
	if (step->watch_only)
		json_object_boolean_true_add(json, "watchOnly");
	json_object_string_add(json, "text", step_phrase(step).text);
	json_object_array_add(array, json);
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
					path_phrase(neighbor, plain(as_path).text).text);
	} else {
		json_object_string_addf(json, "text", "%pFX has no route now.", p);
	}
	if (dest)
		bgp_dest_unlock_node(dest);
}

struct json_object *rcn_json_explanation(struct bgp *bgp, const struct prefix *p)
{
	struct json_object *json = json_object_new_object(), *steps = json_object_new_array();
	struct rcn_instance *instance = rcn_instance_find(bgp);
	struct rcn_prefix prefix = rcn_core_prefix(p);
	int64_t forgotten;

	json_object_string_addf(json, "prefix", "%pFX", p);
	add_present(json, bgp, p);
	json_object_object_add(json, "steps", steps);
	if (!instance)
		return json;

	rcn_for_each_step(instance->core, &prefix, STEPS_SHOWN, append_step, steps);
	if (rcn_history_forgotten_until(instance->core, &forgotten))
		rcn_json_time_add(json, "forgottenUntil", forgotten);
	return json;
}
