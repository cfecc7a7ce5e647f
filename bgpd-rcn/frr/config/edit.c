// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/config/edit.h"

#include "frr/sessions/following.h"

/* The classic CLI keeps its candidate in step with what runs, or its next commit would undo us. */
#define each_copy(config)                                                                         \
	for (struct nb_config * (config) = running_config; (config);                              \
	     (config) = (config) == running_config ? vty_shared_candidate_config : NULL)

static bool may_edit_in_place(const struct vty *vty)
{
	return frr_get_cli_mode() == FRR_CLI_CLASSIC && !nb_transaction_in_progress() &&
	       nb_running_lock_check(NB_CLIENT_CLI, vty) == 0;
}

/* So that a gRPC client learns that its candidate is out of date. */
static void count_edit(void)
{
	each_copy (config)
		config->version++;
}

static const struct lys_module *our_module(void)
{
	return yang_module_find(RCN_MODEL)->info;
}

static struct lyd_node *top_of(struct nb_config *config)
{
	struct lyd_node *top = rcn_node_among(lyd_first_sibling(config->dnode), "rcn", NULL);

	if (!top) {
		lyd_new_inner(NULL, our_module(), "rcn", false, &top);
		lyd_insert_sibling(config->dnode, top, &config->dnode);
	}
	return top;
}

/* Creates it if need be, with its defaults. */
static struct lyd_node *entry_of(struct lyd_node *parent, const char *list, const char *key)
{
	struct lyd_node *entry = rcn_node_among(lyd_child(parent), list, key);

	if (!entry) {
		lyd_new_list(parent, NULL, list, false, &entry, key);
		lyd_new_implicit_tree(entry, LYD_IMPLICIT_NO_STATE, NULL);
	}
	return entry;
}

static struct lyd_node *instance_of(struct nb_config *config, const struct bgp *bgp)
{
	return entry_of(top_of(config), "instance", rcn_instance_name(bgp));
}

/* A neighbour has only switches, which no value makes invalid. */
static void edit_neighbor(struct nb_config *config, const struct peer *peer,
			  const struct nb_cfg_change *change)
{
	struct lyd_node *entry =
		entry_of(instance_of(config, peer->bgp), "neighbor", rcn_neighbor_name(peer));

	if (change->operation == NB_OP_DESTROY)
		lyd_free_tree(entry);
	else
		lyd_change_term(
			rcn_node_among(lyd_child(entry), change->xpath + strlen("./"), NULL),
			change->value ? change->value : "false");
}

static void copy_instance(const struct lyd_node *instance, struct nb_config *to,
			  const struct bgp *bgp)
{
	lyd_free_tree(rcn_instance_in(to, bgp));
	if (instance)
		lyd_dup_single(instance, (struct lyd_node_inner *)top_of(to),
			       LYD_DUP_RECURSIVE | LYD_DUP_WITH_FLAGS, NULL);
}

/* Tries the changes on a copy of the instance alone. False if the model refuses them. */
static bool edit_settings(struct vty *vty, const struct bgp *bgp, const char *xpath)
{
	struct nb_config trial = {};
	char complaint[BUFSIZ];
	bool failed;

	copy_instance(rcn_config_node(bgp), &trial, bgp);
	top_of(&trial);
	nb_candidate_edit_config_changes(&trial, vty->cfg_changes, vty->num_cfg_changes, xpath,
					 false, complaint, sizeof(complaint), &failed);
	failed = failed ||
		 lyd_validate_module(&trial.dnode, our_module(), LYD_VALIDATE_NO_STATE, NULL);
	ly_err_clean(ly_native_ctx, NULL);
	if (!failed)
		each_copy (config)
			copy_instance(rcn_instance_in(&trial, bgp), config, bgp);
	lyd_free_all(trial.dnode);
	return !failed;
}

/*
 * No command of ours is CMD_ATTR_YANG, so none joins a batch that one bad line would undo, and
 * each has taken effect before bgpd's next command deletes or changes a neighbour.
 */
int rcn_config_apply(struct vty *vty, struct bgp *bgp, struct peer *peer)
{
	char xpath[XPATH_MAXLEN];

	if (!rcn_config_xpath(xpath, bgp, peer)) {
		vty_out(vty,
			"%% RCN cannot use a name that is this long, or has both kinds of quote\n");
		return CMD_WARNING_CONFIG_FAILED;
	}
	/* A commit also words the refusal of a bad line. */
	if (!may_edit_in_place(vty) || (!peer && !edit_settings(vty, bgp, xpath)))
		return nb_cli_apply_changes_clear_pending(vty, "%s", xpath);

	count_edit();
	if (!peer) {
		rcn_follow_config_soon();
		return CMD_SUCCESS;
	}
	each_copy (config)
		for (size_t i = 0; i < vty->num_cfg_changes; i++)
			edit_neighbor(config, peer, &vty->cfg_changes[i]);
	rcn_sessions_follow_neighbor(bgp, peer);
	return CMD_SUCCESS;
}

static struct lyd_node *owned_node(const struct nb_config *config, const struct bgp *bgp,
				   const struct peer *peer)
{
	return peer ? rcn_neighbor_in(config, peer) : rcn_instance_in(config, bgp);
}

static void commit_removal(const struct bgp *bgp, const struct peer *peer)
{
	struct nb_context context = { .client = NB_CLIENT_CLI };
	struct nb_config *candidate = nb_config_dup(running_config);
	char error[BUFSIZ] = "";

	lyd_free_tree(owned_node(candidate, bgp, peer));
	if (nb_candidate_commit(context, candidate, true, NULL, NULL, error, sizeof(error)) !=
	    NB_OK)
		zlog_warn("RCN: the settings of %s stay, though bgpd has removed it: %s",
			  peer ? rcn_neighbor_name(peer) : rcn_instance_name(bgp), error);
	nb_config_free(candidate);
}

/* Of the instance, or of its neighbour if not NULL. */
static void follow_removal(struct bgp *bgp, const struct peer *peer)
{
	if (bm->terminating || !owned_node(running_config, bgp, peer))
		return;
	if (!may_edit_in_place(NULL)) {
		commit_removal(bgp, peer);
		return;
	}
	each_copy (config)
		lyd_free_tree(owned_node(config, bgp, peer));
	count_edit();
	if (peer)
		rcn_sessions_follow_neighbor(bgp, NULL);
}

int rcn_config_instance_deleted(struct bgp *bgp)
{
	follow_removal(bgp, NULL);
	return 0;
}

int rcn_config_peer_status_changed(struct peer *peer)
{
	bool has_own_lines =
		CHECK_FLAG(peer->sflags, PEER_STATUS_GROUP) ||
		(CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE) && !peer_dynamic_neighbor(peer));

	if (has_own_lines && peer->connection->status == Deleted)
		follow_removal(peer->bgp, peer);
	return 0;
}
