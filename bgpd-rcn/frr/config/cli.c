// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/config/cli.h"

#include "frr/config/commands.h"
#include "frr/config/edit.h"
#include "frr/config/lines.h"
#include "frr/show/show.h"
#include "frr/state/clearing.h"

static bool is_negated(struct cmd_token *argv[])
{
	return strmatch(argv[0]->text, "no");
}

static const char *const neighbor_switches[] = { RCN_LEAF_ENABLED, RCN_LEAF_NOTICES,
						 RCN_LEAF_FAILURE_WITHDRAWALS };

/* Notices imply RCN, so they go with it. */
static bool goes_with(const char *leaf, const char *removed)
{
	return strmatch(leaf, removed) ||
	       (strmatch(leaf, RCN_LEAF_NOTICES) && strmatch(removed, RCN_LEAF_ENABLED));
}

static int switch_off(struct vty *vty, struct peer *peer, const char *removed)
{
	bool own = false, inherited = false, others = false;
	char path[XPATH_MAXLEN];

	for (size_t i = 0; i < array_size(neighbor_switches); i++) {
		const char *leaf = neighbor_switches[i];

		if (goes_with(leaf, removed)) {
			own |= rcn_config_names(peer, leaf);
			inherited |= rcn_config_has(peer, leaf);
		} else {
			others |= rcn_config_names(peer, leaf);
		}
	}
	if (!own && inherited) {
		vty_out(vty,
			"%% %s has %s from peer group %s: remove it there, and add it to the members that keep it\n",
			rcn_neighbor_name(peer),
			strmatch(removed, RCN_LEAF_ENABLED) ? "RCN" : removed, peer->group->name);
		return CMD_WARNING_CONFIG_FAILED;
	}
	if (!own)
		return CMD_SUCCESS;

	if (!others)
		nb_cli_enqueue_change(vty, ".", NB_OP_DESTROY, NULL);
	for (size_t i = 0; others && i < array_size(neighbor_switches); i++)
		if (goes_with(neighbor_switches[i], removed)) {
			snprintf(path, sizeof(path), "./%s", neighbor_switches[i]);
			nb_cli_enqueue_change(vty, path, NB_OP_MODIFY, NULL);
		}
	return rcn_config_apply(vty, peer->bgp, peer);
}

static RCN_COMMAND_FUNCTION(rcn_neighbor_command)
{
	VTY_DECLVAR_CONTEXT(bgp, bgp);
	struct peer *peer = peer_and_group_lookup_vty(vty, argv[is_negated(argv) ? 2 : 1]->arg);
	const char *word = argv[argc - 1]->text;
	const char *leaf = strmatch(word, "rcn") ? RCN_LEAF_ENABLED : word;
	char path[XPATH_MAXLEN];

	if (!peer)
		return CMD_WARNING_CONFIG_FAILED;
	if (is_negated(argv))
		return switch_off(vty, peer, leaf);

	snprintf(path, sizeof(path), "./%s", leaf);
	nb_cli_enqueue_change(vty, path, NB_OP_MODIFY, "true");
	return rcn_config_apply(vty, bgp, peer);
}

/* The northbound would print its objection, and yet report success. NULL is the default. */
static bool enqueue_value(struct vty *vty, const char *path, const struct lysc_node *leaf,
			  const char *value)
{
	if (value &&
	    lyd_value_validate(ly_native_ctx, leaf, value, strlen(value), NULL, NULL, NULL)) {
		vty_out(vty, "%% %s\n", ly_err_last(ly_native_ctx)->msg);
		ly_err_clean(ly_native_ctx, NULL);
		vty->num_cfg_changes = 0;
		return false;
	}
	nb_cli_enqueue_change(vty, path, NB_OP_MODIFY, value);
	return true;
}

/* Unlike a default, a case of a choice is there or not, and one displaces another. */
static bool is_a_case(const struct lysc_node *schema)
{
	return schema->parent->nodetype == LYS_CASE;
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
	bool negated = is_negated(argv), valid = true;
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
	snprintf(path, sizeof(path), "./%s", relative);

	if (negated && is_a_case(schema)) {
		nb_cli_enqueue_change(vty, path, NB_OP_DESTROY, NULL);
	} else if (!leaf) {
		const char *value = arg < argc ? argv[arg]->arg : "true";

		valid = enqueue_value(vty, path, schema, negated ? NULL : value);
	} else if (!rcn_is_tuple(schema)) {
		strlcat(path, "/" RCN_LEAF_ENABLED, sizeof(path));
		nb_cli_enqueue_change(vty, path, NB_OP_MODIFY, negated ? NULL : "true");
	} else {
		for (; leaf && valid; leaf = leaf->next, arg++) {
			snprintf(path, sizeof(path), "./%s/%s", relative, leaf->name);
			valid = enqueue_value(vty, path, leaf, negated ? NULL : argv[arg]->arg);
		}
	}
	return valid ? rcn_config_apply(vty, bgp, NULL) : CMD_WARNING_CONFIG_FAILED;
}

static int clear(struct rcn_request *request)
{
	rcn_clear(request->instance, request->word);
	return CMD_SUCCESS;
}

static RCN_COMMAND_FUNCTION(rcn_clear_command)
{
	return rcn_answer_command(vty, argc, argv, clear);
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
