// SPDX-License-Identifier: GPL-2.0-or-later
/* Moves the timers behind which bgpd keeps its selections, a dead session's paths and UPDATEs. */
#pragma once

#include "frr/base/instance.h"

void rcn_clear_paths_soon(struct rcn_instance *instance, struct peer *peer);
/* Unless it has begun, or is not due so soon. */
void rcn_put_off_selection(struct bgp *bgp, int64_t microseconds);

/*
 * With Nagle's algorithm, the second of two UPDATEs waits 40 ms for a delayed ACK. It is back on
 * while a table is loaded, since it saves that 5 percent.
 */
void rcn_set_send_delay(struct peer *peer, bool may_skip);
