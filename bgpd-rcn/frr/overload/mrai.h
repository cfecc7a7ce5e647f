// SPDX-License-Identifier: GPL-2.0-or-later
/* Measures bgpd's queues, and gives its subgroups the adaptive MRAI. */
#pragma once

#include "frr/base/instance.h"

void rcn_mrai_count_sessions(struct rcn_instance *instance);

int rcn_mrai_packet_received(struct peer *peer, uint8_t type, bgp_size_t size,
			     struct stream *packet);
int rcn_mrai_selection_starting(struct bgp *bgp, struct bgp_dest *dest);
int rcn_mrai_adj_out_withdraw(struct bgp_adj_out *adj);
int rcn_mrai_subgroup_announced(struct update_subgroup *subgroup);
