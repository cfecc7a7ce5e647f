// SPDX-License-Identifier: GPL-2.0-or-later
/* A mark makes a path the last resort (rule 2), whatever the reason, unless we only watch. */
#pragma once

#include "frr/instance.h"

#define RCN_PATH_MARK(reason) BGP_PATH_MODULE(reason)
/* On the best path: its neighbours may be owed something, even if it stays the best. */
#define RCN_PATH_REVISIT BGP_PATH_MODULE(RCN_REASONS)
/* On the best path: since the last selection it was lost or got worse, with no equal at hand. */
#define RCN_PATH_SETBACK BGP_PATH_MODULE(RCN_REASONS + 1)
/* On the best path: it is worse than what the selection before had. */
#define RCN_PATH_WORSE BGP_PATH_MODULE(RCN_REASONS + 2)
/* On the best path: a walk has still to announce it. */
#define RCN_PATH_UNTOLD BGP_PATH_MODULE(RCN_REASONS + 3)

#define rcn_each_path(path, dest)                                                                 \
	for (struct bgp_path_info * (path) = bgp_dest_get_bgp_path_info(dest); (path);            \
	     (path) = (path)->next)

static inline bool rcn_has_mark(const struct bgp_path_info *path, enum rcn_reason reason)
{
	return CHECK_FLAG(path->flags, RCN_PATH_MARK(reason));
}

static inline bool rcn_has_any_mark(const struct bgp_path_info *path)
{
	return rcn_has_mark(path, RCN_OBSOLETE) || rcn_has_mark(path, RCN_INFEASIBLE);
}

static inline bool rcn_is_last_resort(const struct bgp_path_info *path)
{
	return CHECK_FLAG(path->flags, BGP_PATH_LAST_RESORT);
}

static inline bool rcn_is_local(const struct bgp_path_info *path)
{
	return path->peer == path->peer->bgp->peer_self;
}

/* Withdrawn, though still listed: until the next selection, or for dampening. */
static inline bool rcn_is_gone(const struct bgp_path_info *path)
{
	return CHECK_FLAG(path->flags, BGP_PATH_REMOVED | BGP_PATH_HISTORY);
}

/* Neither withdrawn nor kept by graceful restart. */
static inline bool rcn_lives_on(const struct bgp_path_info *path)
{
	return !rcn_is_gone(path) && !CHECK_FLAG(path->flags, BGP_PATH_STALE);
}

static inline bool rcn_marks_stand(const struct rcn_instance *instance)
{
	return instance->marks[RCN_OBSOLETE].standing || instance->marks[RCN_INFEASIBLE].standing;
}

struct bgp_path_info *rcn_selected_path(struct bgp_dest *dest);

/* Every module_data that we set is a trail. Takes a reference of its own. */
void rcn_trail_store(void **module_data, struct rcn_trail *trail);
int rcn_module_data_ref(void *data);
int rcn_module_data_unref(void *data);

/* Each is true if the path's rank has changed; the caller then has it sorted again. */
bool rcn_put_mark(struct rcn_instance *instance, struct bgp_path_info *path,
		  enum rcn_reason reason);
bool rcn_lift_mark(struct rcn_instance *instance, struct bgp_path_info *path,
		   enum rcn_reason reason, enum rcn_outcome outcome);

/* No later update would lift the marks of a withdrawn path that dampening keeps. */
void rcn_unmark_history(struct rcn_instance *instance, struct bgp_dest *dest);
int rcn_path_listed(struct bgp_dest *dest, struct bgp_path_info *path, bool added);
