// SPDX-License-Identifier: GPL-2.0-or-later
/* A walk of the unicast tables in slices. It goes by prefix, so nothing stays locked between. */
#pragma once

#include "frr/bgpd_headers.h"

struct rcn_walk {
	afi_t afi;	    /* 0 while there is no walk */
	struct prefix last; /* of no family at the start of a table */
};

/* Until "visit" returns false, the event should yield, or a table ends. */
void rcn_walk_on(struct rcn_walk *walk, struct bgp *bgp, struct event *event,
		 bool (*visit)(struct bgp_dest *dest, void *arg), void *arg);
