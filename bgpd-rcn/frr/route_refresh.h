// SPDX-License-Identifier: GPL-2.0-or-later
/* Two races in bgpd's answer to a route refresh, which our timing must not make more likely. */
#pragma once

#include "frr/instance.h"

/* bgpd stops forcing the replay past duplicate suppression if it serves another member first. */
void rcn_keep_refresh_forced(struct update_subgroup *subgroup);

/* The asker is split off its subgroup, and would never get the withdrawals queued there. */
int rcn_refresh_packet_received(struct peer *peer, uint8_t type, bgp_size_t size,
				struct stream *packet);
int rcn_refresh_withdraws_at_once(struct update_subgroup *subgroup);
