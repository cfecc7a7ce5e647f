// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts the queue by destination between bgpd's parser and its inbound policy. */
#pragma once

#include "frr/base/instance.h"

extern const struct rcn_route_keeper rcn_attr_keeper;

int rcn_batching_packet_next(struct peer *peer, const struct stream *packet);
int rcn_batching_route_parsed(struct peer *peer, const struct prefix *p, safi_t safi,
			      uint32_t addpath_id, struct attr *attr);
int rcn_batching_session_ending(struct peer *peer);
int rcn_batching_peer_status_changed(struct peer *peer);
