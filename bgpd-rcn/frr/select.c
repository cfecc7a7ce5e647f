// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/select.h"

#include "frr/advertise.h"
#include "frr/assertions.h"
#include "frr/hurry.h"
#include "frr/notices.h"
#include "frr/obsolete.h"
#include "frr/prefetch.h"
#include "frr/ranking.h"
#include "frr/recording.h"
#include "frr/releases.h"
#include "frr/sweep.h"

int rcn_selection_queued(struct bgp *bgp, struct bgp_dest *dest, struct bgp_path_info *path)
{
	struct rcn_instance *instance = path ? rcn_instance_of(dest) : NULL;

	if (!instance || !instance->config.has_neighbors)
		return 0;

	/* A neighbour's plain update keeps the usual wait, or there would be twice as many. */
	if (rcn_packet_being_parsed(path->peer) || instance->draining) {
		if (rcn_update_has_causes(instance->engine))
			rcn_hurry_selection(instance, dest, RCN_OTHER_NEWS);
	} else if (CHECK_FLAG(path->flags, BGP_PATH_SELECTED) && rcn_is_lost(path)) {
		/* Should the very same route be back before the selection, its marks must go. */
		if (instance->config.notices.enabled &&
		    rcn_link_is_announced_dead(instance->engine, path->module_data))
			rcn_overtake_sent(instance, dest);
		rcn_hurry_selection(instance, dest,
				    rcn_is_local(path) ? RCN_LOCAL_LOSS : RCN_OTHER_NEWS);
	}
	return 0;
}

void rcn_overtake_sent(struct rcn_instance *instance, struct bgp_dest *dest)
{
	struct bgp_adj_out *adj;

	RB_FOREACH (adj, bgp_adj_out_rb, &dest->adj_out)
		rcn_trail_store(&adj->module_data, rcn_overtaken(instance->engine));
}

void rcn_revisit_if_sent_is_obsolete(struct rcn_instance *instance, struct bgp_dest *dest)
{
	struct bgp_path_info *best = rcn_selected_path(dest);
	struct rcn_prefix prefix = rcn_prefix_of(dest);
	struct bgp_adj_out *adj;

	if (!best || CHECK_FLAG(best->flags, RCN_PATH_REVISIT))
		return;
	RB_FOREACH (adj, bgp_adj_out_rb, &dest->adj_out)
		if (adj->module_data == rcn_overtaken(instance->engine) ||
		    rcn_is_obsolete(instance->engine, &prefix, adj->module_data, NULL)) {
			rcn_reselect(instance, best);
			return;
		}
}

static bool is_as_good(struct bgp *bgp, struct bgp_path_info *path, struct bgp_path_info *old)
{
	int ties;

	return rcn_beats(bgp, path, old, &ties) || ties;
}

static bool has_equal_standby(struct bgp *bgp, struct bgp_path_info *old)
{
	rcn_each_path (path, old->net)
		if (path != old && !rcn_is_lost(path) && !rcn_is_last_resort(path) &&
		    !rcn_has_mark(path, RCN_OBSOLETE) && is_as_good(bgp, path, old))
			return true;
	return false;
}

static void report_setback(struct rcn_instance *instance, struct bgp_path_info *old)
{
	struct rcn_prefix prefix = rcn_prefix_of(old->net);
	const struct rcn_config *config = &instance->config;
	bool has_equal;

	if (!(config->has_neighbors || config->ghost_flushing) ||
	    RB_EMPTY(bgp_adj_out_rb, &old->net->adj_out))
		return;

	has_equal = has_equal_standby(instance->bgp, old);
	if (!has_equal)
		SET_FLAG(old->flags, RCN_PATH_SETBACK);
	if (!config->has_neighbors ||
	    !rcn_setback(instance->engine, &prefix,
			 rcn_is_obsolete(instance->engine, &prefix, old->module_data, NULL),
			 has_equal, rcn_lately()))
		return;

	DEBUGD(&rcn_debug, "RCN: %pBD: naming ourselves, as the path from %s is lost or worse",
	       old->net, old->peer->host);
	rcn_record_setback(instance, old);
	if (config->notices.enabled && rcn_is_local(old) && rcn_is_lost(old))
		rcn_notify_network_lost(instance, &prefix);
	rcn_overtake_sent(instance, old->net);
	rcn_check_paths(instance, old->net);
	rcn_expiry_schedule(instance);
}

void rcn_best_path_changing(struct rcn_instance *instance, struct bgp_path_info *best,
			    struct attr *attr)
{
	struct bgp_path_info changed = *best;

	changed.attr = attr;
	if (!is_as_good(instance->bgp, &changed, best))
		report_setback(instance, best);
	rcn_record_path(instance, best, RCN_STEP_CHANGED);
}

/* Before the selection, since our own cause condemns paths that have looped through us. */
int rcn_selection_starting(struct bgp *bgp, struct bgp_dest *dest)
{
	struct rcn_instance *instance = rcn_instance_of(dest);
	struct bgp_path_info *best = instance ? rcn_selected_path(dest) : NULL;

	if (instance && instance->config.has_neighbors)
		rcn_prefetch_selections(bgp);
	if (instance && instance->config.assertions.enabled)
		rcn_mark_infeasible_paths(instance, dest);
	/* The walk for a notice may not have come this far. */
	if (instance && instance->sweep.walk.afi &&
	    (instance->sweep.doing.check_paths || instance->sweep.owed.check_paths))
		rcn_check_paths(instance, dest);
	if (best && rcn_is_lost(best))
		report_setback(instance, best);
	return 0;
}

int rcn_selection_done(struct bgp *bgp, struct bgp_dest *dest, struct bgp_path_info_pair *best)
{
	struct rcn_instance *instance = rcn_instance_of(dest);
	bool revisit, worse;

	if (!instance)
		return 0;
	if (rcn_marks_stand(instance))
		rcn_unmark_history(instance, dest);
	rcn_record_selection(instance, best);
	if (!best->old)
		return 0;

	revisit = CHECK_FLAG(best->old->flags, RCN_PATH_REVISIT);
	worse = CHECK_FLAG(best->old->flags, RCN_PATH_SETBACK) ||
		(best->old != best->new &&rcn_is_last_resort(best->old));
	UNSET_FLAG(best->old->flags, RCN_PATH_REVISIT | RCN_PATH_SETBACK | RCN_PATH_WORSE);
	if (worse && best->new)
		SET_FLAG(best->new->flags, RCN_PATH_WORSE);
	if (revisit && best->old == best->new)
		rcn_revisit_neighbors(bgp, best->new);
	return rcn_sweep_tells_later(instance, best);
}
