// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/sweep.h"

#include "frr/hurry.h"
#include "frr/obsolete.h"
#include "frr/ranking.h"
#include "frr/select.h"

/* Few enough that selecting among them, which follows each slice, is soon done too. */
#define SELECTIONS_A_SLICE 2048

static bool has_any(struct rcn_chores chores)
{
	return chores.check_paths || chores.lapsed || chores.refresh;
}

static void blame_lapsed_notices(struct rcn_instance *instance, struct bgp_dest *dest)
{
	struct rcn_cause notice;

	rcn_each_path (path, dest)
		if (rcn_has_mark(path, RCN_OBSOLETE) && rcn_lives_on(path) &&
		    rcn_lapsed_over(instance->engine, path->module_data, &notice))
			rcn_blame(instance, &notice, 1, bgp_dest_get_prefix(dest));
}

/* Announcing costs several times as much as selecting, and forwarding comes first. */
bool rcn_sweep_tells_later(struct rcn_instance *instance, const struct bgp_path_info_pair *best)
{
	struct rcn_sweep *sweep = &instance->sweep;

	if (!sweep->walk.afi || !sweep->doing.check_paths || !best->new ||
	    best->new == best->old || !rcn_is_last_resort(best->old) || rcn_is_lost(best->old) ||
	    bgp_addpath_is_addpath_used(&instance->bgp->tx_addpath,
					bgp_dest_table(best->old->net)->afi, SAFI_UNICAST))
		return false;

	SET_FLAG(best->new->flags, RCN_PATH_UNTOLD);
	sweep->owes_telling = true;
	return true;
}

static void tell(struct rcn_instance *instance, struct bgp_dest *dest)
{
	rcn_each_path (path, dest) {
		if (!CHECK_FLAG(path->flags, RCN_PATH_UNTOLD))
			continue;
		UNSET_FLAG(path->flags, RCN_PATH_UNTOLD);
		if (!CHECK_FLAG(path->flags, BGP_PATH_SELECTED))
			continue;
		/* The path may have changed or gone since, and only a selection can tell. */
		if (CHECK_FLAG(dest->flags, BGP_NODE_PROCESS_SCHEDULED) || rcn_is_lost(path))
			SET_FLAG(path->flags, BGP_PATH_ATTR_CHANGED);
		else
			group_announce_route(instance->bgp, instance->sweep.walk.afi, SAFI_UNICAST,
					     dest, path);
		instance->sweep.told++;
	}
}

static size_t work_made(const struct rcn_instance *instance)
{
	return instance->bgp->mq->size + instance->sweep.told;
}

static bool visit(struct bgp_dest *dest, void *arg)
{
	struct rcn_instance *instance = arg;
	struct rcn_chores chores = instance->sweep.doing;

	if (chores.lapsed && instance->config.notices.enabled)
		blame_lapsed_notices(instance, dest);
	if (instance->sweep.telling)
		tell(instance, dest);
	if (has_any(chores))
		rcn_check_paths(instance, dest);
	if (chores.refresh) {
		rcn_overtake_sent(instance, dest);
		rcn_revisit_if_sent_is_obsolete(instance, dest);
	}
	return work_made(instance) < instance->sweep.slice_ends;
}

static void take_turn(struct event *event);

static void begin(struct rcn_instance *instance)
{
	struct rcn_sweep *sweep = &instance->sweep;

	if (sweep->owed.lapsed && !instance->marks[RCN_OBSOLETE].standing) {
		rcn_notices_forget_lapsed(instance->engine);
		sweep->owed.lapsed = false;
	}
	if (!has_any(sweep->owed) && !sweep->owes_telling)
		return;
	if (sweep->owed.refresh)
		zlog_warn(
			"RCN: a notice says that we, or one of our links, have failed. Sending all routes again; see \"show bgp rcn notices\" for who said so");

	sweep->doing = sweep->owed;
	sweep->owed = (struct rcn_chores){};
	sweep->telling = sweep->owes_telling;
	sweep->owes_telling = false;
	sweep->walk.afi = AFI_IP;
	event_add_event(bm->master, take_turn, instance, 0, &sweep->t_next);
}

static void take_turn(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	struct rcn_sweep *sweep = &instance->sweep;
	size_t waiting = instance->bgp->mq->size;

	sweep->slice_ends = work_made(instance) + SELECTIONS_A_SLICE;
	rcn_walk_on(&sweep->walk, instance->bgp, event, visit, instance);
	if (instance->bgp->mq->size > waiting && !instance->config.watch_only)
		rcn_select_soon(instance->bgp);
	if (sweep->walk.afi) {
		event_add_event(bm->master, take_turn, instance, 0, &sweep->t_next);
		return;
	}

	sweep->finished += has_any(sweep->doing);
	if (sweep->doing.lapsed && !sweep->owed.lapsed)
		rcn_notices_forget_lapsed(instance->engine);
	begin(instance);
}

void rcn_sweep(struct rcn_instance *instance, struct rcn_chores chores)
{
	struct rcn_sweep *sweep = &instance->sweep;

	sweep->owed.check_paths |= chores.check_paths;
	sweep->owed.lapsed |= chores.lapsed;
	sweep->owed.refresh |= chores.refresh;
	if (!sweep->walk.afi)
		begin(instance);
}
