// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/route_refresh.h"

void rcn_keep_refresh_forced(struct update_subgroup *subgroup)
{
	struct peer_af *paf;

	if (!CHECK_FLAG(subgroup->sflags, SUBGRP_STATUS_TABLE_REPARSING) ||
	    CHECK_FLAG(subgroup->sflags, SUBGRP_STATUS_FORCE_UPDATES))
		return;
	SUBGRP_FOREACH_PEER (subgroup, paf)
		if (CHECK_FLAG(paf->peer->af_sflags[paf->afi][paf->safi], PEER_STATUS_BORR_SEND))
			SET_FLAG(subgroup->sflags, SUBGRP_STATUS_FORCE_UPDATES);
}

static bool shares_queued_withdrawals(struct update_subgroup *subgroup)
{
	return subgroup && subgroup->peer_count > 1 && SUBGRP_SAFI(subgroup) == SAFI_UNICAST &&
	       bgp_adv_fifo_count(&subgroup->sync->withdraw) &&
	       rcn_instance_find(SUBGRP_INST(subgroup));
}

int rcn_refresh_packet_received(struct peer *peer, uint8_t type, bgp_size_t size,
				struct stream *packet)
{
	if (type != BGP_MSG_ROUTE_REFRESH_NEW && type != BGP_MSG_ROUTE_REFRESH_OLD)
		return 0;
	for (afi_t afi = AFI_IP; afi <= AFI_IP6; afi++) {
		struct update_subgroup *subgroup = peer_subgroup(peer, afi, SAFI_UNICAST);

		if (shares_queued_withdrawals(subgroup))
			subgroup_trigger_write(subgroup);
	}
	return 0;
}

int rcn_refresh_withdraws_at_once(struct update_subgroup *subgroup)
{
	struct peer_af *paf;

	if (shares_queued_withdrawals(subgroup))
		SUBGRP_FOREACH_PEER (subgroup, paf)
			if (paf->t_announce_route)
				return 1;
	return 0;
}
