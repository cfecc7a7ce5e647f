// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/marks.h"

#include "frr/recording.h"

static const char *const adjectives[RCN_REASONS] = { "obsolete", "infeasible" };

struct bgp_path_info *rcn_selected_path(struct bgp_dest *dest)
{
	rcn_each_path (path, dest)
		if (CHECK_FLAG(path->flags, BGP_PATH_SELECTED))
			return path;
	return NULL;
}

void rcn_trail_store(void **module_data, struct rcn_trail *trail)
{
	rcn_trail_ref(trail);
	rcn_trail_unref(*module_data);
	*module_data = trail;
}

int rcn_module_data_ref(void *data)
{
	rcn_trail_ref(data);
	return 0;
}

int rcn_module_data_unref(void *data)
{
	rcn_trail_unref(data);
	return 0;
}

static bool update_rank(const struct rcn_config *config, struct bgp_path_info *path)
{
	bool before = rcn_is_last_resort(path);
	bool now = (rcn_has_mark(path, RCN_OBSOLETE) && !config->watch_only) ||
		   (rcn_has_mark(path, RCN_INFEASIBLE) && !config->assertions.watch_only);

	COND_FLAG(path->flags, BGP_PATH_LAST_RESORT, now);
	return now != before;
}

bool rcn_put_mark(struct rcn_instance *instance, struct bgp_path_info *path,
		  enum rcn_reason reason)
{
	if (!rcn_has_mark(path, reason)) {
		SET_FLAG(path->flags, RCN_PATH_MARK(reason));
		instance->marks[reason].standing++;
		instance->marks[reason].made++;
		DEBUGD(&rcn_debug, "RCN: %pBD: the path from %s is %s", path->net,
		       path->peer->host, adjectives[reason]);
	}
	return update_rank(&instance->config, path);
}

bool rcn_lift_mark(struct rcn_instance *instance, struct bgp_path_info *path,
		   enum rcn_reason reason, enum rcn_outcome outcome)
{
	if (!rcn_has_mark(path, reason))
		return false;

	UNSET_FLAG(path->flags, RCN_PATH_MARK(reason));
	instance->marks[reason].standing--;
	instance->marks[reason].lifted[rcn_is_gone(path) ? RCN_CONFIRMED : outcome]++;
	if (outcome != RCN_CONFIRMED && !rcn_is_gone(path) && !rcn_has_any_mark(path))
		rcn_record_path(instance, path, RCN_STEP_RESTORED);
	if (!rcn_is_gone(path))
		DEBUGD(&rcn_debug, "RCN: %pBD: the path from %s is no longer %s", path->net,
		       path->peer->host, adjectives[reason]);
	return update_rank(&instance->config, path);
}

static void confirm_marks(struct rcn_instance *instance, struct bgp_path_info *path)
{
	for (enum rcn_reason reason = 0; reason < RCN_REASONS; reason++)
		rcn_lift_mark(instance, path, reason, RCN_CONFIRMED);
}

void rcn_unmark_history(struct rcn_instance *instance, struct bgp_dest *dest)
{
	rcn_each_path (path, dest)
		if (rcn_has_any_mark(path) && CHECK_FLAG(path->flags, BGP_PATH_HISTORY)) {
			rcn_trail_store(&path->module_data, NULL);
			confirm_marks(instance, path);
		}
}

int rcn_path_listed(struct bgp_dest *dest, struct bgp_path_info *path, bool added)
{
	struct rcn_instance *instance =
		!added && rcn_has_any_mark(path) ? rcn_instance_of(dest) : NULL;

	if (instance)
		confirm_marks(instance, path);
	return 0;
}
