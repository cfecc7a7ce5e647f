// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/config/lines.h"

#include "frr/base/settings.h"

static bool is_named_enabled(const struct lysc_node *schema)
{
	return strmatch(schema->name, RCN_LEAF_ENABLED);
}

bool rcn_is_tuple(const struct lysc_node *schema)
{
	for (const struct lysc_node *leaf = lysc_node_child(schema); leaf; leaf = leaf->next)
		if (leaf->nodetype != LYS_LEAF || is_named_enabled(leaf))
			return false;
	return schema->nodetype == LYS_CONTAINER;
}

/* The reverse of rcn_setting_command(). NOLINTNEXTLINE(misc-no-recursion): as deep as the model */
static void show_words(struct vty *vty, const struct lyd_node *node)
{
	if (node->schema->nodetype == LYS_LIST) {
		vty_out(vty, " bgp rcn");
		return;
	}
	show_words(vty, lyd_parent(node));
	if (!is_named_enabled(node->schema))
		vty_out(vty, " %s", node->schema->name);
}

static void show_setting(struct vty *vty, const struct lyd_node *node, bool show_defaults)
{
	show_words(vty, node);
	if (node->schema->nodetype == LYS_LEAF)
		vty_out(vty, " %s", lyd_get_value(node));
	for (const struct lyd_node *leaf = lyd_child(node); leaf; leaf = leaf->next)
		vty_out(vty, " %s", lyd_get_value(leaf));
	vty_out(vty, "\n");
}

static void show_switch(struct vty *vty, const struct lyd_node *enabled, bool show_defaults)
{
	if (!yang_dnode_get_bool(enabled, NULL))
		return;
	show_words(vty, enabled);
	vty_out(vty, "\n");
}

static void show_neighbor(struct vty *vty, const struct lyd_node *enabled, bool show_defaults)
{
	const char *leaf = enabled->schema->name;

	if (yang_dnode_get_bool(enabled, NULL))
		vty_out(vty, " neighbor %s %s%s\n", yang_dnode_get_string(enabled, "../name"),
			strmatch(leaf, RCN_LEAF_NOTICES) ? "rcn " : "",
			is_named_enabled(enabled->schema) ? "rcn" : leaf);
}

void rcn_config_lines_bind(struct nb_node *node)
{
	const struct lysc_node *schema = node->snode;

	if (!CHECK_FLAG(schema->flags, LYS_CONFIG_W) || lysc_is_key(schema))
		return;
	if (rcn_is_tuple(schema))
		node->cbs.cli_show = show_setting;
	if (schema->nodetype != LYS_LEAF || rcn_is_tuple(schema->parent))
		return;

	if (strmatch(schema->parent->name, "neighbor"))
		node->cbs.cli_show = show_neighbor;
	else if (((const struct lysc_node_leaf *)schema)->type->basetype == LY_TYPE_BOOL)
		node->cbs.cli_show = show_switch;
	else
		node->cbs.cli_show = show_setting;
}

int rcn_config_write(struct bgp *bgp, struct vty *vty)
{
	const struct lyd_node *node = rcn_config_node(bgp);

	if (node)
		nb_cli_show_dnode_cmds(vty, node, false);
	return 0;
}
