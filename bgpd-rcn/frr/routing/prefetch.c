// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/routing/prefetch.h"

#define CACHE_LINE 64

static void prefetch(const void *object, size_t size)
{
	for (size_t offset = 0; object && offset < size; offset += CACHE_LINE)
		__builtin_prefetch((const char *)object + offset);
}

void rcn_prefetch_selections(const struct bgp *bgp)
{
	struct bgp_dest *next = STAILQ_FIRST(bgp->mq->subq[META_QUEUE_OTHER_ROUTE]);
	struct bgp_dest *second = next ? STAILQ_NEXT(next, pq) : NULL;
	const struct bgp_path_info *path = second ? bgp_dest_get_bgp_path_info(next) : NULL;

	if (!path)
		return;
	prefetch(STAILQ_NEXT(second, pq), sizeof(*second));
	prefetch(second->rn, sizeof(*second->rn));
	prefetch(second->info, sizeof(*path));
	prefetch(RB_ROOT(bgp_adj_out_rb, &second->adj_out), sizeof(struct bgp_adj_out));
	prefetch(path->attr, sizeof(*path->attr));
	prefetch(path->extra, CACHE_LINE);
}

void rcn_prefetch_withdrawals(struct bgp_advertise *current)
{
	struct bgp_adv_fifo_head *queue = &current->adj->subgroup->sync->withdraw;
	struct bgp_advertise *next = bgp_adv_fifo_next(queue, current);
	struct bgp_advertise *second = next ? bgp_adv_fifo_next(queue, next) : NULL;

	if (!second)
		return;
	prefetch(bgp_adv_fifo_next(queue, second), sizeof(*second));
	prefetch(second->adj, sizeof(*second->adj));
	prefetch(second->dest, sizeof(*second->dest));
	prefetch(next->dest->rn, sizeof(*next->dest->rn));
	prefetch(next->adj->attr, sizeof(*next->adj->attr));
}
