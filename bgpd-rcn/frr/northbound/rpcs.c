// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/northbound/rpcs.h"

#include "frr/base/settings.h"
#include "frr/state/clearing.h"
#include "frr/state/history_json.h"
#include "frr/state/yang_json.h"

/* mgmtd passes the input on unvalidated, and so without its defaults. */
static const char *input(struct nb_cb_rpc_args *args, const char *leaf, const char *otherwise)
{
	for (const struct lyd_node *node = lyd_child(args->input); node; node = node->next)
		if (strmatch(LYD_NAME(node), leaf))
			return lyd_get_value(node);
	return otherwise;
}

static int explain(struct nb_cb_rpc_args *args, struct bgp *bgp)
{
	struct json_object *json;
	struct prefix p;
	bool filled;

	if (!str2prefix(input(args, "prefix", ""), &p)) {
		snprintf(args->errmsg, args->errmsg_len, "Name the prefix to explain");
		return NB_ERR_VALIDATION;
	}
	json = rcn_json_explanation(bgp, &p);
	json_object_object_del(json, "prefix"); /* the client named it */
	filled = rcn_fill_from_json(args->output, json);
	json_object_free(json);
	return filled ? NB_OK : NB_ERR_RESOURCE;
}

int rcn_rpc(struct nb_cb_rpc_args *args)
{
	const char *vrf = input(args, "vrf", VRF_DEFAULT_NAME);
	const char *name = args->output->schema->name;
	struct bgp *bgp = rcn_bgp_named(vrf);

	if (!bgp) {
		snprintf(args->errmsg, args->errmsg_len, "There is no BGP instance %s", vrf);
		return NB_ERR_NOT_FOUND;
	}
	if (strmatch(name, "explain"))
		return explain(args, bgp);
	rcn_clear(rcn_instance_find(bgp), name + strlen("clear-"));
	return NB_OK;
}
