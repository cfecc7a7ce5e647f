// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/base/peers.h"

void rcn_complain(struct rcn_instance *instance, struct peer *peer, const char *what,
		  const char *fault)
{
	if (rcn_may_complain(instance->core, rcn_neighbor_id(peer)))
		zlog_warn(
			"RCN: %pBP: discarded its %s, which %s. Routes and session are unaffected; compare the RCN settings of both ends",
			peer, what, fault);
}
