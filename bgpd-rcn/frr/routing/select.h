// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells the core of each best path selection. */
#pragma once

#include "frr/base/bgpd_headers.h"

int rcn_selection_queued(struct bgp *bgp, struct bgp_dest *dest, struct bgp_path_info *path);
int rcn_selection_starting(struct bgp *bgp, struct bgp_dest *dest);
int rcn_selection_done(struct bgp *bgp, struct bgp_dest *dest, struct bgp_path_info_pair *best);
