// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Changes the running configuration. A commit validates, compares and copies all of it, prefix
 * lists included, so we edit our own part in place whenever no other client could mind.
 */
#pragma once

#include "frr/base/settings.h"

/* Applies the vty's queued changes to the instance, or to its neighbour if not NULL. */
int rcn_config_apply(struct vty *vty, struct bgp *bgp, struct peer *peer);

/* Our lines go with their owner. */
int rcn_config_instance_deleted(struct bgp *bgp);
int rcn_config_peer_status_changed(struct peer *peer);
