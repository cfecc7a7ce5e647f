// SPDX-License-Identifier: GPL-2.0-or-later
/* Time as the core takes it, from rcn_now(): in microseconds, on a monotonic clock. */
#pragma once

#include "frr/base/bgpd_headers.h"

#include "capi/router.h"

/* What the wall clock read at that time. */
int64_t rcn_wall_time(int64_t time);
long rcn_msec_until(int64_t due);
