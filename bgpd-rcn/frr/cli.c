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
static int apply(struct vty *vty, struct bgp *bgp, struct peer *peer)
{
	char xpath[XPATH_MAXLEN];

	if (!rcn_config_xpath(xpath, bgp, peer)) {
		vty_out(vty,
			"%% RCN cannot use a name that is this long, or has both kinds of quote\n");
		return CMD_WARNING_CONFIG_FAILED;
	}
	return nb_cli_apply_changes_clear_pending(vty, "%s", xpath);
}

static RCN_COMMAND_FUNCTION(rcn_neighbor_command)
{
	VTY_DECLVAR_CONTEXT(bgp, bgp);
	struct peer *peer = peer_and_group_lookup_vty(vty, argv[argc - 2]->arg);
	const char *word = argv[argc - 1]->text;
	bool is_rcn = strmatch(word, "rcn");
	const char *leaf = is_rcn ? RCN_LEAF_ENABLED : RCN_LEAF_FAILURE_WITHDRAWALS;
	const char *other = is_rcn ? RCN_LEAF_FAILURE_WITHDRAWALS : RCN_LEAF_ENABLED;
	char path[XPATH_MAXLEN];

	if (!peer)
		return CMD_WARNING_CONFIG_FAILED;

	snprintf(path, sizeof(path), "./%s", leaf);
	if (!is_negated(argv)) {
		nb_cli_enqueue_change(vty, path, NB_OP_MODIFY, "true");
		return apply(vty, bgp, peer);
	}
	if (rcn_config_names(peer, leaf)) {
		if (rcn_config_names(peer, other))
			nb_cli_enqueue_change(vty, path, NB_OP_MODIFY, NULL);
		else
			nb_cli_enqueue_change(vty, ".", NB_OP_DESTROY, NULL);
		return apply(vty, bgp, peer);
	}
	if (!rcn_config_has(peer, leaf))
		return CMD_SUCCESS;

	vty_out(vty,
		"%% %s has %s from peer group %s: remove it there, and add it to the members that keep it\n",
		rcn_neighbor_name(peer), is_rcn ? "RCN" : word, peer->group->name);
	return CMD_WARNING_CONFIG_FAILED;
}

/*
 * The words name a node. A leaf takes the value, or is switched if there is none. So is a
 * container with "enabled". The leaves of any other container take the values in order.
 */
static RCN_COMMAND_FUNCTION(rcn_setting_command)
{
	VTY_DECLVAR_CONTEXT(bgp, bgp);
	char node[XPATH_MAXLEN] = RCN_XPATH_INSTANCE;
	const char *relative = node + sizeof(RCN_XPATH_INSTANCE);
	bool negated = is_negated(argv);
	const struct lysc_node *schema, *leaf;
	int arg = negated ? 3 : 2;
	char path[XPATH_MAXLEN];

	if (negated && !rcn_config_node(bgp))
		return CMD_SUCCESS;
	for (; arg < argc && argv[arg]->type == WORD_TKN; arg++) {
		strlcat(node, "/", sizeof(node));
		strlcat(node, argv[arg]->text, sizeof(node));
	}
	schema = nb_node_find(node)->snode;
	leaf = lysc_node_child(schema);

	if (!leaf) {
		const char *value = arg < argc ? argv[arg]->arg : "true";

		snprintf(path, sizeof(path), "./%s", relative);
		nb_cli_enqueue_change(vty, path, NB_OP_MODIFY, negated ? NULL : value);
	} else if (strmatch(leaf->name, "enabled")) {
		snprintf(path, sizeof(path), "./%s/enabled", relative);
		nb_cli_enqueue_change(vty, path, NB_OP_MODIFY, negated ? NULL : "true");
	} else {
		for (; leaf; leaf = leaf->next, arg++) {
			snprintf(path, sizeof(path), "./%s/%s", relative, leaf->name);
			nb_cli_enqueue_change(vty, path, NB_OP_MODIFY,
					      negated ? NULL : argv[arg]->arg);
		}
	}
	return apply(vty, bgp, NULL);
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
