// SPDX-License-Identifier: GPL-2.0-or-later
/* Moves the timers behind which bgpd keeps its selections and a dead session's paths. */
#pragma once

#include "frr/instance.h"

void rcn_hurry_selection(struct rcn_instance *instance, struct bgp_dest *dest, enum rcn_news news);
void rcn_hurry_clearing(struct rcn_instance *instance, struct peer *peer);
/* However much waits. */
void rcn_select_soon(struct bgp *bgp);
/* Unless it has begun, or is not due so soon. */
void rcn_put_off_selection(struct bgp *bgp, int64_t microseconds);
