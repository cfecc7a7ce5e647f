// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/northbound.h"

#include "frr/session.h"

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

/* Each setting's command is named after its leaf. */
static void show_setting(struct vty *vty, const struct lyd_node *leaf, bool show_defaults)
{
	vty_out(vty, " bgp rcn %s %s\n", leaf->schema->name, lyd_get_value(leaf));
}

static void show_neighbor(struct vty *vty, const struct lyd_node *enabled, bool show_defaults)
{
	if (yang_dnode_get_bool(enabled, NULL))
		vty_out(vty, " neighbor %s rcn\n", yang_dnode_get_string(enabled, "../name"));
}

int rcn_config_write(struct bgp *bgp, struct vty *vty)
{
	const struct lyd_node *node = rcn_config_node(bgp);

	if (node)
		nb_cli_show_dnode_cmds(vty, node, false);
	return 0;
}

/* clang-format off */
#define LIST(path)	 { RCN_XPATH_INSTANCE path, { .create = created, .destroy = destroyed } }
#define LEAF(path, show) { RCN_XPATH_INSTANCE path, { .modify = modified, .cli_show = (show) } }

const struct frr_yang_module_info rcn_yang_info = {
	.name = "bgpd-rcn",
	.nodes = {
		LIST(""),
		LEAF("/hold-time", show_setting),
		LEAF("/cause-limit", show_setting),
		LEAF("/capability-code", show_setting),
		LEAF("/attribute-type", show_setting),
		LIST("/neighbor"),
		LEAF("/neighbor/enabled", show_neighbor),
		{ NULL },
	},
};
/* clang-format on */
