// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/routing/fast_path.h"

#include "frr/base/peers.h"
#include "frr/base/releases.h"

#include "capi/router.h"

static void start_in(struct work_queue *queue, int64_t microseconds)
{
	unsigned int usual_hold = queue->spec.hold;

	queue->spec.hold = microseconds / 1000;
	work_queue_plug(queue);
	work_queue_unplug(queue);
	queue->spec.hold = usual_hold;
}

static struct event *next_run(struct work_queue *queue)
{
	return queue ? rcn_queue_event(queue) : NULL;
}

static bool is_waiting(const struct event *event)
{
	return event && event->type == EVENT_TIMER;
}

size_t rcn_table_selections_waiting(const struct rcn_instance *instance)
{
	return instance->bgp->mq->size;
}

bool rcn_table_selection_wait(const struct rcn_instance *instance, const struct bgp_dest *dest,
			      int64_t *wait)
{
	struct event *run = next_run(instance->bgp->process_queue);

	if (!is_waiting(run) || (dest && !CHECK_FLAG(dest->flags, BGP_NODE_PROCESS_SCHEDULED)))
		return false;
	*wait = monotime_until(&run->u.sands, NULL);
	return true;
}

void rcn_table_set_selection_wait(struct rcn_instance *instance, int64_t wait)
{
	start_in(instance->bgp->process_queue, wait);
}

void rcn_put_off_selection(struct bgp *bgp, int64_t microseconds)
{
	struct event *run = next_run(bgp->process_queue);

	if (microseconds && run && run->add_type == EVENT_TIMER &&
	    monotime_until(&run->u.sands, NULL) < microseconds)
		start_in(bgp->process_queue, microseconds);
}

static void expire_now(struct event **timer)
{
	void (*ring)(struct event *) = (*timer)->func;
	void *argument = (*timer)->arg;

	event_cancel(timer);
	event_add_timer_msec(bm->master, ring, argument, 0, timer);
}

/* bgpd waits 10 ms before it removes a dead session's paths, or 100 ms if it batches them. */
void rcn_clear_paths_soon(struct rcn_instance *instance, struct peer *peer)
{
	struct work_queue *queue = peer->clear_node_queue;
	struct event **batch = rcn_clearing_batch_timer(instance);

	if (next_run(queue) && rcn_allows_fast_path(instance->core, work_queue_item_count(queue)))
		start_in(queue, 0);
	if (batch && is_waiting(*batch) &&
	    rcn_allows_fast_path(instance->core, rcn_routes_from(peer)))
		expire_now(batch);
}

void rcn_set_send_delay(struct peer *peer, bool may_skip)
{
	int at_once = may_skip && rcn_is_on(peer);

	if (at_once == !!CHECK_FLAG(peer->cap, RCN_CAP_NO_DELAY))
		return;
	COND_FLAG(peer->cap, RCN_CAP_NO_DELAY, at_once);
	(void)setsockopt(peer->connection->fd, IPPROTO_TCP, TCP_NODELAY, &at_once,
			 sizeof(at_once));
}
