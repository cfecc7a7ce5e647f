// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/sweep.h"

#include "frr/obsolete.h"
#include "frr/select.h"

/* Few enough that selecting among them, which follows each slice, is soon done too. */
#define SELECTIONS_A_SLICE 2048

static bool has_any(struct rcn_chores chores)
{
	return chores.check_paths || chores.lapsed || chores.refresh;
}

static void blame_lapsed_notices(struct rcn_instance *instance, struct bgp_dest *dest)
{
	uint64_t teller;

	rcn_each_path (path, dest)
		if (rcn_has_mark(path, RCN_OBSOLETE) && rcn_lives_on(path) &&
		    rcn_lapsed_over(instance->engine, path->module_data, &teller))
			rcn_blame(instance, teller, 1, bgp_dest_get_prefix(dest));
}

static void visit(struct rcn_instance *instance, struct bgp_dest *dest)
{
	struct rcn_chores chores = instance->sweep.doing;

	if (chores.lapsed && instance->config.notices.enabled)
		blame_lapsed_notices(instance, dest);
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
	size_t enough = instance->bgp->mq->size + SELECTIONS_A_SLICE;
	struct bgp_dest *dest = sweep->last.family ? bgp_table_get_next(table, &sweep->last)
						   : bgp_table_top(table);

	for (size_t count = 1; dest; dest = bgp_route_next(dest), count++) {
		visit(instance, dest);
		if (instance->bgp->mq->size >= enough ||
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
	if (!has_any(sweep->owed))
		return;
	if (sweep->owed.refresh)
		zlog_warn(
			"RCN: a notice says that we, or one of our links, have failed. Sending all routes again; see \"show bgp rcn notices\" for who said so");

	sweep->doing = sweep->owed;
	sweep->owed = (struct rcn_chores){};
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
	sweep->finished++;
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
