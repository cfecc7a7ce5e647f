// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Changes the running configuration. A commit validates, compares and copies all of it, prefix
 * lists included, so we edit our own part in place whenever no other client could mind.
 */
#pragma once

#include "frr/settings.h"

/* Applies the vty's queued changes to the instance, or to its neighbour if not NULL. */
int rcn_config_apply(struct vty *vty, struct bgp *bgp, struct peer *peer);
/* Follows bgpd's removal of the instance, or of its neighbour if not NULL. */
void rcn_config_remove(struct bgp *bgp, const struct peer *peer);
