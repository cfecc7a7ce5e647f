// SPDX-License-Identifier: GPL-2.0-or-later
/* Time as the core takes it: in microseconds, on a monotonic clock. */
#pragma once

#include "frr/bgpd_headers.h"

int64_t rcn_now(void);
/* Up to a kernel tick old, and far cheaper: for what is done once for each prefix. */
int64_t rcn_lately(void);
/* What the wall clock read at that time. */
int64_t rcn_wall_time(int64_t time);
long rcn_msec_until(int64_t due);

struct rcn_alarm {
	struct event *timer;
	int64_t due;
};

/* Only ever brings a running alarm forward. */
void rcn_alarm_set(struct rcn_alarm *alarm, void (*ring)(struct event *event), void *arg,
		   int64_t due);
