// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/cli.h"

#include "frr/instance.h"
#include "frr/show.h"

#include "frr/commands.h"

static bool is_negated(struct cmd_token *argv[])
{
	return strmatch(argv[0]->text, "no");
}

/*
 * No command here is CMD_ATTR_YANG, so none joins a batch that one bad line would undo, and
 * each has taken effect before bgpd's next command deletes or changes a neighbour.
 */
static int apply(struct vty *vty, struct bgp *bgp, struct peer *peer, const char *leaf,
		 enum nb_operation operation, const char *value)
{
	char xpath[XPATH_MAXLEN];

	if (!rcn_config_xpath(xpath, bgp, peer)) {
		vty_out(vty,
			"%% RCN cannot use a name that is this long, or has both kinds of quote\n");
		return CMD_WARNING_CONFIG_FAILED;
	}
	nb_cli_enqueue_change(vty, leaf, operation, value);
	return nb_cli_apply_changes_clear_pending(vty, "%s", xpath);
}

static RCN_COMMAND_FUNCTION(rcn_neighbor_command)
{
	VTY_DECLVAR_CONTEXT(bgp, bgp);
	struct peer *peer = peer_and_group_lookup_vty(vty, argv[argc - 2]->arg);

	if (!peer)
		return CMD_WARNING_CONFIG_FAILED;
	if (!is_negated(argv))
		return apply(vty, bgp, peer, "./enabled", NB_OP_MODIFY, "true");
	if (rcn_config_names(peer))
		return apply(vty, bgp, peer, ".", NB_OP_DESTROY, NULL);
	if (!peer->group || !rcn_config_names(peer->group->conf))
		return CMD_SUCCESS;

	vty_out(vty,
		"%% %s has RCN from peer group %s: remove it there, and add it to the members that keep it\n",
		rcn_neighbor_name(peer), peer->group->name);
	return CMD_WARNING_CONFIG_FAILED;
}

static RCN_COMMAND_FUNCTION(rcn_setting_command)
{
	VTY_DECLVAR_CONTEXT(bgp, bgp);
	bool negated = is_negated(argv);
	char leaf[XPATH_MAXLEN];

	if (negated && !rcn_config_node(bgp))
		return CMD_SUCCESS;
	snprintf(leaf, sizeof(leaf), "./%s", argv[negated ? 3 : 2]->text);
	return apply(vty, bgp, NULL, leaf, NB_OP_MODIFY, negated ? NULL : argv[3]->arg);
}

static RCN_COMMAND_FUNCTION(rcn_debug_command)
{
	DEBUG_MODE_SET(&rcn_debug, DEBUG_NODE2MODE(vty->node), !is_negated(argv));
	return CMD_SUCCESS;
}

#define EXECUTED(function, node, syntax, help) RCN_COMMAND(node, syntax, help, .func = (function))

static const struct rcn_command commands[] = { RCN_COMMANDS(EXECUTED) };

void rcn_cli_init(void)
{
	rcn_install_commands(commands, array_size(commands));
	debug_install(&rcn_debug);
}
