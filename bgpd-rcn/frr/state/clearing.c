// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/clearing.h"

#include "frr/base/clock.h"

static void clear_statistics(struct rcn_instance *instance)
{
	rcn_on_clear_counters(instance->core);
	rcn_batch_clear_counters(instance->batch);
	rcn_mrai_clear_counters(instance->mrai);
	if (instance->reports.stream)
		rcn_stream_clear_counters(instance->reports.stream);
	instance->reports.notifications_dropped = 0;
	instance->counting_since = rcn_now();
}

void rcn_clear(struct rcn_instance *instance, const char *what)
{
	if (!instance)
		return;
	if (strmatch(what, "statistics"))
		clear_statistics(instance);
	else if (strmatch(what, "marks"))
		rcn_on_clear_marks(instance->core);
	else
		rcn_history_clear(instance->core);
}
