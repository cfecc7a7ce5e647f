// SPDX-License-Identifier: GPL-2.0-or-later
/* The core's timers, on bgpd's event loop. */
#include "frr/base/clock.h"
#include "frr/base/instance.h"

static void ring(struct event *event)
{
	struct rcn_core_timer *timer = EVENT_ARG(event);
	struct rcn_instance *instance = timer->instance;

	instance->running = event;
	rcn_on_timer(instance->core, timer - instance->timers);
	instance->running = NULL;
}

void rcn_host_wake_at(struct rcn_instance *instance, enum rcn_timer which, int64_t due)
{
	struct rcn_core_timer *timer = &instance->timers[which];

	if (timer->t_due && timer->due <= due)
		return;

	event_cancel(&timer->t_due);
	timer->due = due;
	event_add_timer_msec(bm->master, ring, timer, rcn_msec_until(due), &timer->t_due);
}

void rcn_host_wake_soon(struct rcn_instance *instance, enum rcn_timer which)
{
	struct rcn_core_timer *timer = &instance->timers[which];

	event_add_event(bm->master, ring, timer, 0, &timer->t_soon);
}

bool rcn_host_should_yield(struct rcn_instance *instance)
{
	return event_should_yield(instance->running);
}
