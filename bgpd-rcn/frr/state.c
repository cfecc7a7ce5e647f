// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state.h"

#include "frr/assertions.h"
#include "frr/mrai.h"
#include "frr/notices.h"

const void *rcn_state_next_instance(struct nb_cb_get_next_args *args)
{
	bool passed = !args->list_entry;
	struct listnode *node;
	struct bgp *bgp;

	for (ALL_LIST_ELEMENTS_RO(bm->bgp, node, bgp)) {
		if (passed && rcn_instance_find(bgp))
			return bgp;
		passed = passed || bgp == args->list_entry;
	}
	return NULL;
}

int rcn_state_instance_keys(struct nb_cb_get_keys_args *args)
{
	args->keys->num = 1;
	strlcpy(args->keys->key[0], rcn_instance_name(args->list_entry),
		sizeof(args->keys->key[0]));
	return NB_OK;
}

const void *rcn_state_find_instance(struct nb_cb_lookup_entry_args *args)
{
	struct bgp *bgp = rcn_bgp_named(args->keys->key[0]);

	return rcn_instance_find(bgp) ? bgp : NULL;
}

#define RETURN_IF_ASKED(field, leaf, ...)                                                         \
	if (strmatch(strrchr(args->xpath, '/') + 1, leaf))                                        \
		return yang_data_new_uint64(args->xpath, state.field);

struct yang_data *rcn_state_of_notices(struct nb_cb_get_elem_args *args)
{
	struct rcn_notice_state state = rcn_notice_state_of(rcn_instance_find(args->list_entry));

	RCN_NOTICE_STATE(RETURN_IF_ASKED)
	return NULL;
}

struct yang_data *rcn_state_of_assertions(struct nb_cb_get_elem_args *args)
{
	struct rcn_assertion_state state =
		rcn_assertion_state_of(rcn_instance_find(args->list_entry));

	RCN_ASSERTION_STATE(RETURN_IF_ASKED)
	return NULL;
}

struct yang_data *rcn_state_of_ghost_flushing(struct nb_cb_get_elem_args *args)
{
	return yang_data_new_uint64(args->xpath,
				    rcn_instance_find(args->list_entry)->ghosts_flushed);
}

struct yang_data *rcn_state_of_batching(struct nb_cb_get_elem_args *args)
{
	struct rcn_batching_state state =
		rcn_batch_state(rcn_instance_find(args->list_entry)->batch);

	RCN_BATCHING_STATE(RETURN_IF_ASKED)
	return NULL;
}

struct yang_data *rcn_state_of_mrai(struct nb_cb_get_elem_args *args)
{
	struct rcn_mrai_state state = rcn_mrai_state_of(rcn_instance_find(args->list_entry));

	RCN_MRAI_STATE(RETURN_IF_ASKED)
	return NULL;
}
