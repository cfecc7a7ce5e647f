// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/routing/tidying.h"

#define CALM_SECONDS 2
/* So that a neighbour cannot make us keep ever more. */
#define MOST_DELAYS 15
#define SLICE	    1024

static void release(struct rcn_tidying *tidying, size_t most)
{
	while (most-- && tidying->released < darr_len(tidying->dests))
		bgp_dest_unlock_node(tidying->dests[tidying->released++]);
}

static void take_turn(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	struct rcn_tidying *tidying = &instance->tidying;
	size_t added = darr_len(tidying->dests) - tidying->seen;

	tidying->seen += added;
	if (added && !tidying->released && tidying->delays++ < MOST_DELAYS) {
		event_add_timer(bm->master, take_turn, instance, CALM_SECONDS, &tidying->t_turn);
		return;
	}
	release(tidying, added + SLICE);
	if (tidying->released < tidying->seen)
		event_add_event(bm->master, take_turn, instance, 0, &tidying->t_turn);
	else
		rcn_tidy_now(instance);
}

void rcn_tidy_later(struct rcn_instance *instance, struct bgp_dest *dest)
{
	struct rcn_tidying *tidying = &instance->tidying;

	/* NOLINTNEXTLINE(bugprone-sizeof-expression) */
	*darr_append(tidying->dests) = bgp_dest_lock_node(dest);
	if (!tidying->t_turn)
		event_add_timer(bm->master, take_turn, instance, CALM_SECONDS / 2,
				&tidying->t_turn);
}

void rcn_tidy_now(struct rcn_instance *instance)
{
	struct rcn_tidying *tidying = &instance->tidying;

	release(tidying, SIZE_MAX);
	event_cancel(&tidying->t_turn);
	darr_free(tidying->dests);
	*tidying = (struct rcn_tidying){};
}
