// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/base/clock.h"

static int64_t last_reading;

int64_t rcn_now(void)
{
	struct timeval now;

	monotime(&now);
	last_reading = now.tv_sec * INT64_C(1000000) + now.tv_usec;
	return last_reading;
}

int64_t rcn_lately(void)
{
	static struct timespec seen;
	struct timespec tick;

	clock_gettime(CLOCK_MONOTONIC_COARSE, &tick);
	if (tick.tv_nsec == seen.tv_nsec && tick.tv_sec == seen.tv_sec)
		return last_reading;
	seen = tick;
	return rcn_now();
}

int64_t rcn_wall_time(int64_t time)
{
	static int64_t offset;
	struct timeval wall;
	int64_t measured;

	gettimeofday(&wall, NULL);
	measured = wall.tv_sec * INT64_C(1000000) + wall.tv_usec - rcn_now();
	/* Only when the wall clock has been set, so that a time reads the same wherever shown. */
	if (llabs(measured - offset) > 20000)
		offset = measured;
	return time + offset;
}

long rcn_msec_until(int64_t due)
{
	return MAX(due - rcn_now(), 0) / 1000 + 1;
}
