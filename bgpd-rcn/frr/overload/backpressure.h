// SPDX-License-Identifier: GPL-2.0-or-later
/* Leaves a peer's socket unread until bgpd has caught up with what it has read already. */
#pragma once

#include "frr/base/instance.h"

/* Before each of the peer's packets, which is either admitted or left to wait. */
void rcn_push_back(struct rcn_instance *instance, struct peer *peer, bool admitted);
void rcn_wake_paused_peers(struct rcn_instance *instance);
