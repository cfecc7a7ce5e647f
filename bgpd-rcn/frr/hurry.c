// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/hurry.h"

#include "frr/marks.h"
#include "frr/releases.h"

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

void rcn_select_soon(struct bgp *bgp)
{
	if (is_waiting(next_run(bgp->process_queue)))
		start_in(bgp->process_queue, 0);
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
void rcn_hurry_clearing(struct rcn_instance *instance, struct peer *peer)
{
	struct work_queue *queue = peer->clear_node_queue;
	struct event **batch = rcn_clearing_batch_timer(instance);
	size_t paths = peer->pcount[AFI_IP][SAFI_UNICAST] + peer->pcount[AFI_IP6][SAFI_UNICAST];

	if (!instance->config.has_neighbors)
		return;
	if (next_run(queue) && rcn_may_hurry(instance->engine, work_queue_item_count(queue)))
		start_in(queue, 0);
	if (batch && is_waiting(*batch) && rcn_may_hurry(instance->engine, paths))
		expire_now(batch);
}

void rcn_hurry_selection(struct rcn_instance *instance, struct bgp_dest *dest, enum rcn_news news)
{
	struct work_queue *queue = instance->bgp->process_queue;
	struct bgp_path_info *best;
	struct rcn_prefix prefix;
	int64_t wait;

	if (!is_waiting(next_run(queue)) || !CHECK_FLAG(dest->flags, BGP_NODE_PROCESS_SCHEDULED) ||
	    !rcn_may_hurry(instance->engine, instance->bgp->mq->size))
		return;

	best = rcn_selected_path(dest);
	prefix = rcn_prefix_of(dest);
	wait = rcn_hurry(instance->engine, &prefix, best ? best->module_data : NULL, news,
			 monotime_until(&next_run(queue)->u.sands, NULL), instance->bgp->mq->size,
			 rcn_now());
	if (wait >= 0)
		start_in(queue, wait);
}
