// SPDX-License-Identifier: GPL-2.0-or-later
/* From a received UPDATE to causes in the table and trails on paths. */
#pragma once

#include "frr/instance.h"

void rcn_act_on_causes(struct rcn_instance *instance, struct bgp_dest *dest, struct peer *peer,
		       struct rcn_heard heard);

int rcn_packet_received(struct peer *peer, uint8_t type, bgp_size_t size, struct stream *packet);
int rcn_attr_received(struct peer *peer, uint8_t flags, uint8_t type, const uint8_t *value,
		      size_t length);
int rcn_route_received(struct peer *peer, struct bgp_dest *dest, safi_t safi, uint32_t addpath_id,
		       const struct attr *attr);
int rcn_path_accepted(struct bgp_path_info *path, struct attr *attr, bool soft_reconfig);
