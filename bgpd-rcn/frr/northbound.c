// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/northbound.h"

#include "frr/session.h"
#include "frr/state.h"

static struct event *t_follow;

static void follow_config(struct event *event)
{
	struct listnode *node;
	struct bgp *bgp;

	for (ALL_LIST_ELEMENTS_RO(bm->bgp, node, bgp))
		rcn_sessions_follow_config(bgp);
}

/* Deferred, as the running configuration is replaced only after the callbacks. */
static int changed(enum nb_event event)
{
	if (event == NB_EV_APPLY)
		event_add_event(bm->master, follow_config, NULL, 0, &t_follow);
	return NB_OK;
}

static int created(struct nb_cb_create_args *args)
{
	return changed(args->event);
}

static int modified(struct nb_cb_modify_args *args)
{
	return changed(args->event);
}

static int destroyed(struct nb_cb_destroy_args *args)
{
	return changed(args->event);
}

/* The reverse of rcn_setting_command(). */
static void show_words(struct vty *vty, const struct lyd_node *node)
{
	const struct lysc_node *instance = node->schema, *word;

	while (instance->nodetype != LYS_LIST)
		instance = instance->parent;
	vty_out(vty, " bgp rcn");
	for (const struct lysc_node *shown = instance; shown != node->schema; shown = word) {
		for (word = node->schema; word->parent != shown;)
			word = word->parent;
		vty_out(vty, " %s", word->name);
	}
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

static bool is_named_enabled(const struct lyd_node *leaf)
{
	return strmatch(leaf->schema->name, RCN_LEAF_ENABLED);
}

static void show_switch(struct vty *vty, const struct lyd_node *enabled, bool show_defaults)
{
	if (!yang_dnode_get_bool(enabled, NULL))
		return;
	show_words(vty, is_named_enabled(enabled) ? lyd_parent(enabled) : enabled);
	vty_out(vty, "\n");
}

static void show_neighbor(struct vty *vty, const struct lyd_node *enabled, bool show_defaults)
{
	const char *leaf = enabled->schema->name;

	if (yang_dnode_get_bool(enabled, NULL))
		vty_out(vty, " neighbor %s %s%s\n", yang_dnode_get_string(enabled, "../name"),
			strmatch(leaf, RCN_LEAF_NOTICES) ? "rcn " : "",
			is_named_enabled(enabled) ? "rcn" : leaf);
}

int rcn_config_write(struct bgp *bgp, struct vty *vty)
{
	const struct lyd_node *node = rcn_config_node(bgp);

	if (node)
		nb_cli_show_dnode_cmds(vty, node, false);
	return 0;
}

/* clang-format off */
#define LEAF(path, show) { RCN_XPATH_INSTANCE path, { .modify = modified, .cli_show = (show) } }
#define VALUES(path)	 { RCN_XPATH_INSTANCE path, { .cli_show = show_setting } }
#define STATE(path, get) { RCN_XPATH_INSTANCE path, { .get_elem = (get) } }
#define ASSERTION_STATE(field, leaf, ...) STATE("/assertions/state/" leaf, rcn_state_of_assertions),
#define NOTICE_STATE(field, leaf, ...) STATE("/notices/state/" leaf, rcn_state_of_notices),
#define BATCHING_STATE(field, leaf, ...) STATE("/batching/state/" leaf, rcn_state_of_batching),
#define MRAI_STATE(field, leaf, ...)	 STATE("/mrai/state/" leaf, rcn_state_of_mrai),

const struct frr_yang_module_info rcn_yang_info = {
	.name = "bgpd-rcn",
	.nodes = {
		{ RCN_XPATH_INSTANCE, { .create = created, .destroy = destroyed,
					.get_next = rcn_state_next_instance,
					.get_keys = rcn_state_instance_keys,
					.lookup_entry = rcn_state_find_instance } },
		LEAF("/watch-only", show_switch),
		LEAF("/hold-time", show_setting),
		LEAF("/cause-limit", show_setting),
		LEAF("/capability-code", show_setting),
		LEAF("/attribute-type", show_setting),
		LEAF("/notices/rate", show_setting),
		LEAF("/notices/limit", show_setting),
		LEAF("/notices/probe-timeout", show_setting),
		LEAF("/notices/hop-limit", show_setting),
		LEAF("/assertions/enabled", show_switch),
		LEAF("/assertions/watch-only", show_switch),
		LEAF("/assertions/hold-time", show_setting),
		LEAF("/assertions/limit", show_setting),
		LEAF("/ghost-flushing/enabled", show_switch),
		LEAF("/batching/enabled", show_switch),
		LEAF("/batching/limit", show_setting),
		LEAF("/batching/max-wait", show_setting),
		LEAF("/mrai/dynamic/enabled", show_switch),
		VALUES("/mrai/dynamic/levels"),
		LEAF("/mrai/dynamic/levels/low", NULL),
		LEAF("/mrai/dynamic/levels/medium", NULL),
		LEAF("/mrai/dynamic/levels/high", NULL),
		VALUES("/mrai/dynamic/thresholds"),
		LEAF("/mrai/dynamic/thresholds/down", NULL),
		LEAF("/mrai/dynamic/thresholds/up", NULL),
		LEAF("/mrai/degree/enabled", show_switch),
		LEAF("/mrai/degree/threshold", show_setting),
		VALUES("/mrai/degree/intervals"),
		LEAF("/mrai/degree/intervals/low", NULL),
		LEAF("/mrai/degree/intervals/high", NULL),
		{ RCN_XPATH_INSTANCE "/neighbor", { .create = created, .destroy = destroyed } },
		LEAF("/neighbor/enabled", show_neighbor),
		LEAF("/neighbor/notices", show_neighbor),
		LEAF("/neighbor/failure-withdrawals", show_neighbor),
		RCN_NOTICE_STATE(NOTICE_STATE)
		RCN_ASSERTION_STATE(ASSERTION_STATE)
		STATE("/ghost-flushing/state/routes-flushed", rcn_state_of_ghost_flushing),
		RCN_BATCHING_STATE(BATCHING_STATE)
		RCN_MRAI_STATE(MRAI_STATE)
		{ NULL },
	},
};
/* clang-format on */
