// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/northbound/northbound.h"

#include "frr/base/settings.h"
#include "frr/config/lines.h"
#include "frr/northbound/rpcs.h"
#include "frr/northbound/state.h"
#include "frr/sessions/following.h"

/* Deferred, as the running configuration is replaced only after the callbacks. */
static int changed(enum nb_event event)
{
	if (event == NB_EV_APPLY)
		rcn_follow_config_soon();
	return NB_OK;
}

static const char *key_of(const struct lyd_node *entry)
{
	return lyd_get_value(lyd_child(entry));
}

/* Settings are written under their owner, so without one they would not survive a restart. */
static int check_owner(const struct lyd_node *entry, char *error, size_t size)
{
	bool is_neighbor = strmatch(entry->schema->name, "neighbor");
	const char *vrf = key_of(is_neighbor ? lyd_parent(entry) : entry);
	struct bgp *bgp = rcn_bgp_named(vrf);

	if (!bgp || IS_BGP_INSTANCE_HIDDEN(bgp) || CHECK_FLAG(bgp->vrf_flags, BGP_VRF_AUTO))
		snprintf(error, size,
			 "There is no BGP instance %s: configure \"router bgp\" first", vrf);
	else if (is_neighbor && !rcn_is_configured_neighbor(bgp, key_of(entry)))
		snprintf(
			error, size,
			"BGP instance %s has no neighbor or peer group %s: configure it first, and spell it as \"show running-config\" does",
			vrf, key_of(entry));
	else
		return NB_OK;
	return NB_ERR_VALIDATION;
}

static int created(struct nb_cb_create_args *args)
{
	if (args->event == NB_EV_VALIDATE && args->dnode->schema->nodetype == LYS_LIST)
		return check_owner(args->dnode, args->errmsg, args->errmsg_len);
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

static int bind_node(const struct lysc_node *schema, void *arg)
{
	struct nb_node *node = schema->priv;

	if (nb_cb_operation_is_valid(NB_CB_CREATE, schema))
		node->cbs.create = created;
	if (nb_cb_operation_is_valid(NB_CB_MODIFY, schema))
		node->cbs.modify = modified;
	if (nb_cb_operation_is_valid(NB_CB_DESTROY, schema))
		node->cbs.destroy = destroyed;
	if (nb_cb_operation_is_valid(NB_CB_RPC, schema))
		node->cbs.rpc = rcn_rpc;
	rcn_config_lines_bind(node);
	rcn_state_bind(node);
	UNSET_FLAG(node->flags, F_NB_NODE_IGNORE_CFG_CBS);
	return YANG_ITER_CONTINUE;
}

/* Callbacks depend only on the kind of node, so a table would just repeat the model. */
const struct frr_yang_module_info rcn_yang_info = {
	.name = RCN_MODEL,
	.ignore_cfg_cbs = true,
	.nodes = { { NULL } },
};

void rcn_northbound_bind(void)
{
	yang_snodes_iterate(yang_module_find(rcn_yang_info.name)->info, bind_node, 0, NULL);
	nb_validate_callbacks();
}
