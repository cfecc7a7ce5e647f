// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/northbound/state.h"

#include "frr/base/json_member.h"
#include "frr/show/health.h"
#include "frr/show/show.h"
#include "frr/state/counters.h"
#include "frr/state/history_json.h"
#include "frr/state/reroute_json.h"
#include "frr/state/yang_json.h"

/* A walk does not yield, and there may be a million causes. */
#define MOST_LISTED 1000
/* In a snapshot that does not fit the model. Only a leaf's callback can report an error. */
#define REFUSED "(refused)"

/* They last until the event loop runs again, which is after the walk. */
static struct json_object *snapshots;
static struct event *t_forget;

static void forget_snapshots(struct event *event)
{
	json_object_free(snapshots);
	snapshots = NULL;
}

static struct json_object *child(struct json_object *json, const char *key)
{
	if (!rcn_json_member(json, key))
		json_object_object_add(json, key, json_object_new_object());
	return rcn_json_member(json, key);
}

/* Takes over an object of objects by name. */
static struct json_object *as_list(struct json_object *by_name)
{
	struct json_object *array = json_object_new_array();

	json_object_object_foreach (by_name, name, entry) {
		json_object_string_add(entry, "name", name);
		json_object_array_add(array, json_object_get(entry));
	}
	json_object_free(by_name);
	return array;
}

static void add_counters(struct json_object *json, struct rcn_instance *instance)
{
	struct json_object *counters = rcn_json_counters(instance);

	json_object_object_foreach (counters, name, value) {
		const char *slash = strchr(name, '/');
		struct json_object *group = json;

		if (slash) {
			char group_name[32];

			snprintf(group_name, sizeof(group_name), "%.*s", (int)(slash - name),
				 name);
			group = child(json, group_name);
		}
		json_object_object_add(child(group, "state"), slash ? slash + 1 : name,
				       json_object_get(value));
	}
	json_object_free(counters);
}

static struct json_object *describe(struct rcn_instance *instance)
{
	struct json_object *json = json_object_new_object(), *state = child(json, "state");
	struct json_object *notices = child(child(json, "notices"), "state");
	struct json_object *reroute = child(child(json, "fast-reroute"), "state");
	struct json_object *stream = rcn_json_stream(instance);

	json_object_object_del(stream, "destination"); /* the configuration has it */
	json_object_object_add(child(json, "stream"), "state", stream);
	add_counters(json, instance);
	json_object_object_add(
		state, "speaker",
		rcn_json_reading(rcn_self(instance->core), rcn_clock(instance->core)));
	rcn_json_time_add(state, "discontinuityTime", instance->counting_since);

	json_object_object_add(state, "warnings", rcn_json_warnings(instance));
	json_object_object_add(state, "sessions", as_list(rcn_json_neighbors(instance)));
	json_object_object_add(state, "causes", rcn_json_causes(instance, MOST_LISTED));
	json_object_object_add(state, "events", rcn_json_events(instance, MOST_LISTED));
	json_object_object_add(reroute, "classes", rcn_json_classes(instance, MOST_LISTED));
	json_object_object_add(reroute, "reroutes", rcn_json_reroutes(instance));
	json_object_object_add(notices, "notices", rcn_json_notices(instance, MOST_LISTED));
	json_object_object_add(notices, "specialNeighbors",
			       as_list(rcn_json_special_neighbors(instance)));
	return json;
}

static struct json_object *snapshot(struct rcn_instance *instance)
{
	struct json_object *described = describe(instance);
	struct json_object *json =
		rcn_named_as_in_model(nb_node_find(RCN_XPATH_INSTANCE)->snode, described);

	json_object_free(described);
	if (!json) {
		json = json_object_new_object();
		json_object_boolean_true_add(json, REFUSED);
	}
	json_object_string_add(json, "vrf", rcn_instance_name(instance->bgp));

	if (!snapshots)
		snapshots = json_object_new_array();
	json_object_array_add(snapshots, json);
	event_add_event(bm->master, forget_snapshots, NULL, 0, &t_forget);
	return json;
}

static const char *key_of(const void *entry)
{
	static const char *const keys[] = { "vrf", "id", "name" };
	const char *value = NULL;

	for (size_t i = 0; !value && i < array_size(keys); i++)
		value = rcn_json_text((struct json_object *)entry, keys[i]);
	return value;
}

static int get_keys(struct nb_cb_get_keys_args *args)
{
	args->keys->num = 1;
	strlcpy(args->keys->key[0], key_of(args->list_entry), sizeof(args->keys->key[0]));
	return NB_OK;
}

static const void *next_instance(struct nb_cb_get_next_args *args)
{
	bool passed = !args->list_entry;
	struct listnode *node;
	struct bgp *bgp;

	for (ALL_LIST_ELEMENTS_RO(bm->bgp, node, bgp)) {
		if (passed && rcn_instance_find(bgp))
			return snapshot(rcn_instance_find(bgp));
		passed = passed || bgp == rcn_bgp_named(key_of(args->list_entry));
	}
	return NULL;
}

static const void *find_instance(struct nb_cb_lookup_entry_args *args)
{
	struct rcn_instance *instance = rcn_instance_find(rcn_bgp_named(args->keys->key[0]));

	return instance ? snapshot(instance) : NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the model */
static struct json_object *value_of(const struct lysc_node *schema, const void *entry)
{
	if (schema->nodetype == LYS_LIST)
		return (struct json_object *)entry;
	return rcn_json_member(value_of(schema->parent, entry), schema->name);
}

static const void *next_entry(const struct lysc_node *list, const void *parent,
			      const void *previous)
{
	struct json_object *array = rcn_json_member(value_of(list->parent, parent), list->name);
	size_t index = 0;

	while (previous && json_object_array_get_idx(array, index++) != previous)
		;
	return array ? json_object_array_get_idx(array, index) : NULL;
}

static const void *find_entry(const struct lysc_node *list, struct nb_cb_lookup_entry_args *args)
{
	const void *entry = NULL;

	do
		entry = next_entry(list, args->parent_list_entry, entry);
	while (entry && !strmatch(key_of(entry), args->keys->key[0]));
	return entry;
}

/* The northbound does not tell a list's callbacks which list it is. */
#define LISTS(X)                                                                                  \
	X(warning, "warning")                                                                     \
	X(session, "session")                                                                     \
	X(cause, "cause")                                                                         \
	X(event, "event")                                                                         \
	X(class, "class")                                                                         \
	X(path, "path")                                                                           \
	X(reroute, "reroute")                                                                     \
	X(notice, "notice")                                                                       \
	X(special, "special-neighbor")                                                            \
	X(triangle, "triangle")                                                                   \
	X(quadrilateral, "quadrilateral")

#define DEFINE_CALLBACKS(member, name)                                                            \
	static const struct lysc_node *schema_of_##member;                                        \
	static const void *next_##member(struct nb_cb_get_next_args *args)                        \
	{                                                                                         \
		return next_entry(schema_of_##member, args->parent_list_entry, args->list_entry); \
	}                                                                                         \
	static const void *find_##member(struct nb_cb_lookup_entry_args *args)                    \
	{                                                                                         \
		return find_entry(schema_of_##member, args);                                      \
	}
#define LIST_ROW(member, name) { name, &schema_of_##member, next_##member, find_##member },

LISTS(DEFINE_CALLBACKS)

static const struct {
	const char *name;
	const struct lysc_node **schema;
	const void *(*next)(struct nb_cb_get_next_args *args);
	const void *(*find)(struct nb_cb_lookup_entry_args *args);
} lists[] = { { "instance", NULL, next_instance, find_instance }, LISTS(LIST_ROW) };

static enum nb_error get_leaf(const struct nb_node *node, const void *entry,
			      struct lyd_node *parent)
{
	const char *value = json_object_get_string(value_of(node->snode, entry));

	if (rcn_json_member(entry, REFUSED))
		return NB_ERR;
	return value && lyd_new_term(parent, NULL, node->snode->name, value, false, NULL)
		       ? NB_ERR_RESOURCE
		       : NB_OK;
}

void rcn_state_bind(struct nb_node *node)
{
	const struct lysc_node *schema = node->snode;

	if (nb_cb_operation_is_valid(NB_CB_GET_ELEM, schema))
		node->cbs.get = get_leaf;
	for (size_t i = 0; i < array_size(lists); i++) {
		if (!nb_cb_operation_is_valid(NB_CB_GET_NEXT, schema) ||
		    !strmatch(schema->name, lists[i].name))
			continue;
		if (lists[i].schema)
			*lists[i].schema = schema;
		node->cbs.get_next = lists[i].next;
		if (nb_cb_operation_is_valid(NB_CB_GET_KEYS, schema)) {
			node->cbs.get_keys = get_keys;
			node->cbs.lookup_entry = lists[i].find;
		}
	}
}
