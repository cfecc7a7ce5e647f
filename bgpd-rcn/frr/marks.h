// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps bgpd's paths marked as the sequence table says (rule 1), until causes expire. */
#pragma once

#include "frr/instance.h"

/* On the best path: its neighbours may be owed something, even if it stays the best. */
#define RCN_PATH_REVISIT BGP_PATH_MODULE(0)

#define rcn_each_path(path, dest)                                                                 \
	for (struct bgp_path_info * (path) = bgp_dest_get_bgp_path_info(dest); (path);            \
	     (path) = (path)->next)

static inline bool rcn_is_marked(const struct bgp_path_info *path)
{
	return CHECK_FLAG(path->flags, BGP_PATH_LAST_RESORT);
}

struct bgp_path_info *rcn_selected_path(struct bgp_dest *dest);
bool rcn_has_marks(struct bgp_dest *dest);

/* Every module_data that we set is a trail. Takes a reference of its own. */
void rcn_trail_store(void **module_data, struct rcn_trail *trail);
int rcn_module_data_ref(void *data);
int rcn_module_data_unref(void *data);

/* True if the mark has changed; the caller then has the path sorted again. */
bool rcn_mark_path(struct rcn_instance *instance, struct bgp_path_info *path);
/* Checks every path. Returns how many were freed, not counting graceful restart's. */
size_t rcn_mark_paths(struct rcn_instance *instance, struct bgp_dest *dest);
void rcn_reselect(struct rcn_instance *instance, struct bgp_path_info *path);
int rcn_path_listed(struct bgp_dest *dest, struct bgp_path_info *path, bool added);

/* Call after any change to the sequence table or the configuration. */
void rcn_expiry_schedule(struct rcn_instance *instance);
