// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells the core of each UPDATE, of its routes, and of each notice. */
#pragma once

#include "frr/base/bgpd_headers.h"

int rcn_packet_received(struct peer *peer, uint8_t type, bgp_size_t size, struct stream *packet);
int rcn_notice_received(struct peer *peer, uint8_t type, const uint8_t *body, size_t size);
int rcn_attr_received(struct peer *peer, uint8_t flags, uint8_t type, const uint8_t *value,
		      size_t length);
int rcn_route_received(struct peer *peer, struct bgp_dest *dest, safi_t safi, uint32_t addpath_id,
		       const struct attr *attr);
int rcn_path_accepted(struct bgp_path_info *path, struct attr *attr, bool soft_reconfig);
int rcn_path_listed(struct bgp_dest *dest, struct bgp_path_info *path, bool added);
