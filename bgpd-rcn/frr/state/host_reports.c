// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts the core's reports into words. */
#include "frr/state/reporting.h"

#include "capi/router.h"

static struct peer *peer_of(const struct rcn_instance *instance, uint64_t neighbor)
{
	return neighbor ? QOBJ_GET_TYPESAFE(neighbor, peer) : instance->bgp->peer_self;
}

void rcn_host_report(struct rcn_instance *instance, enum rcn_report report, uint64_t neighbor,
		     struct bgp_dest *dest)
{
	switch (report) {
	case RCN_HISTORY_CHANGED:
		break;
	case RCN_NEW_CAUSE:
		DEBUGD(&rcn_debug, "RCN: %pBD: new cause from %pBP", dest,
		       peer_of(instance, neighbor));
		break;
	case RCN_NAMED_OURSELVES:
		DEBUGD(&rcn_debug,
		       "RCN: %pBD: naming ourselves, as the path from %s is lost or worse", dest,
		       peer_of(instance, neighbor) ? peer_of(instance, neighbor)->host
						   : "(removed)");
		break;
	case RCN_FALSELY_NAMED:
		zlog_warn(
			"RCN: %pBP named us as a root cause for %pBD, which we are not. Unless bgpd has just restarted, look for another router with our AS number and router id",
			peer_of(instance, neighbor), dest);
		return;
	case RCN_DISTRUSTED:
		zlog_warn(
			"RCN: %pBP keeps condemning routes that live on, %pFX last. Its causes and notices are ignored for now; see \"show bgp rcn neighbors\"",
			peer_of(instance, neighbor), bgp_dest_get_prefix(dest));
		return;
	case RCN_FALSELY_ANNOUNCED_DEAD:
		zlog_warn(
			"RCN: a notice says that we, or one of our links, have failed. Sending all routes again; see \"show bgp rcn notices\" for who said so");
		return;
	}
	rcn_report_soon(instance);
}
