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

	if (!sweep->afi || !sweep->doing.check_paths || !best->new || best->new == best->old ||
	    !rcn_is_last_resort(best->old) || rcn_is_lost(best->old) ||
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
			group_announce_route(instance->bgp, instance->sweep.afi, SAFI_UNICAST,
					     dest, path);
		instance->sweep.told++;
	}
}

static void visit(struct rcn_instance *instance, struct bgp_dest *dest)
{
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
}

/* By prefix, so that nothing stays locked between slices. True at the end of the table. */
static bool walk_slice(struct rcn_instance *instance, struct event *event)
{
	struct rcn_sweep *sweep = &instance->sweep;
	struct bgp_table *table = instance->bgp->rib[sweep->afi][SAFI_UNICAST];
	size_t enough = instance->bgp->mq->size + sweep->told + SELECTIONS_A_SLICE;
	struct bgp_dest *dest = sweep->last.family ? bgp_table_get_next(table, &sweep->last)
						   : bgp_table_top(table);

	for (size_t count = 1; dest; dest = bgp_route_next(dest), count++) {
		visit(instance, dest);
		if (instance->bgp->mq->size + sweep->told >= enough ||
		    (count % 256 == 0 && event_should_yield(event))) {
			prefix_copy(&sweep->last, bgp_dest_get_prefix(dest));
			bgp_dest_unlock_node(dest);
			return false;
		}
	}
	return true;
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
	sweep->afi = AFI_IP;
	event_add_event(bm->master, take_turn, instance, 0, &sweep->t_next);
}

static void take_turn(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	struct rcn_sweep *sweep = &instance->sweep;
	size_t waiting = instance->bgp->mq->size;

	if (walk_slice(instance, event)) {
		sweep->last.family = 0;
		sweep->afi++;
	}
	if (instance->bgp->mq->size > waiting && !instance->config.watch_only)
		rcn_select_soon(instance->bgp);
	if (sweep->afi <= AFI_IP6) {
		event_add_event(bm->master, take_turn, instance, 0, &sweep->t_next);
		return;
	}

	sweep->afi = 0;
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
	if (!sweep->afi)
		begin(instance);
}
