// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/clearing.h"

#include "frr/assertions.h"
#include "frr/obsolete.h"

static void clear_statistics(struct rcn_instance *instance)
{
	rcn_clear_counters(instance->engine);
	rcn_assertions_clear_counters(instance->assertions);
	rcn_batch_clear_counters(instance->batch);
	rcn_mrai_clear_counters(instance->mrai);
	if (instance->reports.stream)
		rcn_stream_clear_counters(instance->reports.stream);
	for (enum rcn_reason reason = 0; reason < RCN_REASONS; reason++)
		instance->marks[reason] =
			(struct rcn_mark_counts){ .standing = instance->marks[reason].standing };
	instance->ghosts_flushed = 0;
	instance->sweep.finished = 0;
	instance->reports.notifications_dropped = 0;
	instance->counting_since = rcn_now();
}

static void clear_marks(struct rcn_instance *instance)
{
	rcn_forget(instance->engine);
	rcn_check_all_paths(instance);
	rcn_assertions_forget(instance);
}

void rcn_clear(struct rcn_instance *instance, const char *what)
{
	if (!instance)
		return;
	if (strmatch(what, "statistics"))
		clear_statistics(instance);
	else if (strmatch(what, "marks"))
		clear_marks(instance);
	else
		rcn_history_clear(instance->engine);
}
