// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/yang_json.h"

#include "frr/json_member.h"

struct json_object *rcn_member_for(struct json_object *json, const char *yang_name)
{
	struct json_object *member = rcn_json_member(json, yang_name);
	char key[64] = "";

	for (size_t from = 0, to = 0; yang_name[from] && to + 2 < sizeof(key); from++)
		if (yang_name[from] != '-')
			key[to++] = (char)(from && yang_name[from - 1] == '-'
						   ? toupper(yang_name[from])
						   : yang_name[from]);
	if (!member)
		member = rcn_json_member(json, key);
	strlcat(key, "s", sizeof(key));
	return member ? member : rcn_json_member(json, key);
}

/* NOLINTBEGIN(misc-no-recursion): as deep as the model */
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
		       rcn_fill_from_json(node, json);

	for (size_t i = 0; i < json_object_array_length(json); i++)
		if (lyd_new_list(parent, NULL, schema->name, is_output, &node) ||
		    !rcn_fill_from_json(node, json_object_array_get_idx(json, i)))
			return false;
	return true;
}

bool rcn_fill_from_json(struct lyd_node *parent, struct json_object *json)
{
	const struct lysc_node *schema = NULL;

	while ((schema = lys_getnext(schema, parent->schema, NULL, LYS_GETNEXT_OUTPUT))) {
		struct json_object *member = rcn_member_for(json, schema->name);

		if (member && !add_child(parent, schema, member))
			return false;
	}
	return true;
}
/* NOLINTEND(misc-no-recursion) */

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
