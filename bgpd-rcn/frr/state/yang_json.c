// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/yang_json.h"

#include "lib/frrstr.h"

#include "frr/base/json_member.h"

static const struct lysc_node *node_for(const struct lysc_node *parent, const char *key,
					struct json_object *value)
{
	bool is_list = json_object_is_type(value, json_type_array);
	bool is_container = json_object_is_type(value, json_type_object);
	char name[128];
	size_t length = 0;

	for (; *key && length + 2 < sizeof(name); key++) {
		if (isupper((unsigned char)*key))
			name[length++] = '-';
		name[length++] = (char)tolower((unsigned char)*key);
	}
	name[length] = '\0';
	/* A list's key is a plural. */
	if (is_list && length)
		name[length - (frrstr_endswith(name, "sses") ? 2 : 1)] = '\0';
	return lys_find_child(parent, parent->module, name, 0,
			      is_list	     ? LYS_LIST
			      : is_container ? LYS_CONTAINER
					     : LYS_LEAF,
			      LYS_GETNEXT_OUTPUT);
}

/* NOLINTBEGIN(misc-no-recursion): as deep as the model */
static struct json_object *renamed_value(const struct lysc_node *schema, struct json_object *value)
{
	struct json_object *entries, *entry;

	if (schema->nodetype == LYS_LEAF)
		return json_object_get(value);
	if (schema->nodetype == LYS_CONTAINER)
		return rcn_named_as_in_model(schema, value);

	entries = json_object_new_array();
	for (size_t i = 0; i < json_object_array_length(value); i++) {
		entry = rcn_named_as_in_model(schema, json_object_array_get_idx(value, i));
		if (!entry) {
			json_object_free(entries);
			return NULL;
		}
		json_object_array_add(entries, entry);
	}
	return entries;
}

struct json_object *rcn_named_as_in_model(const struct lysc_node *schema, struct json_object *json)
{
	struct json_object *renamed = json_object_new_object();

	json_object_object_foreach (json, key, value) {
		const struct lysc_node *child = node_for(schema, key, value);
		struct json_object *member = child ? renamed_value(child, value) : NULL;

		if (!child)
			zlog_err(
				"RCN: the YANG model has no node for \"%s\" under %s, so the request fails. This is a fault in bgpd-rcn; please report it",
				key, schema->name);
		if (!member) {
			json_object_free(renamed);
			return NULL;
		}
		json_object_object_add(renamed, child->name, member);
	}
	return renamed;
}

static bool fill(struct lyd_node *parent, struct json_object *named);

static bool add_child(struct lyd_node *parent, const struct lysc_node *schema,
		      struct json_object *json)
{
	bool is_output = CHECK_FLAG(schema->flags, LYS_IS_OUTPUT);
	struct lyd_node *node;

	if (schema->nodetype == LYS_LEAF)
		return !lyd_new_term(parent, NULL, schema->name, json_object_get_string(json),
				     is_output, NULL);
	if (schema->nodetype == LYS_CONTAINER)
		return !lyd_new_inner(parent, NULL, schema->name, is_output, &node) &&
		       fill(node, json);

	for (size_t i = 0; i < json_object_array_length(json); i++)
		if (lyd_new_list(parent, NULL, schema->name, is_output, &node) ||
		    !fill(node, json_object_array_get_idx(json, i)))
			return false;
	return true;
}

static bool fill(struct lyd_node *parent, struct json_object *named)
{
	const struct lysc_node *schema = NULL;

	while ((schema = lys_getnext(schema, parent->schema, NULL, LYS_GETNEXT_OUTPUT))) {
		struct json_object *member = rcn_json_member(named, schema->name);

		if (member && !add_child(parent, schema, member))
			return false;
	}
	return true;
}
/* NOLINTEND(misc-no-recursion) */

bool rcn_fill_from_json(struct lyd_node *parent, struct json_object *json)
{
	struct json_object *named = rcn_named_as_in_model(parent->schema, json);
	bool filled = named && fill(parent, named);

	json_object_free(named);
	return filled;
}

bool rcn_notifications_have_readers(void)
{
	return hook_have_hooks(nb_notification_tree_send);
}

bool rcn_send_notification(const char *xpath, struct json_object *json)
{
	struct lyd_node *tree = NULL;
	bool sent = !lyd_new_path(NULL, ly_native_ctx, xpath, NULL, 0, &tree) &&
		    rcn_fill_from_json(tree, json) && !nb_notification_tree_send(xpath, tree);

	lyd_free_all(tree);
	return sent;
}
