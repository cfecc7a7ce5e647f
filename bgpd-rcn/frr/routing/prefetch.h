// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * When a whole table moves, bgpd mostly waits for memory. Fetching what the next prefixes of a
 * queue will need, one pointer deeper at each turn, wins back much of what their causes cost.
 */
#pragma once

#include "frr/base/bgpd_headers.h"

void rcn_prefetch_selections(const struct bgp *bgp);
void rcn_prefetch_withdrawals(struct bgp_advertise *current);
