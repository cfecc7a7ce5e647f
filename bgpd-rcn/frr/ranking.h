// SPDX-License-Identifier: GPL-2.0-or-later
/* bgpd's order of preference, and how paths whose marks have changed get back into it. */
#pragma once

#include "frr/marks.h"

/* Out of the running, and so out of the order. */
bool rcn_is_lost(const struct bgp_path_info *path);
/* "ties" tells whether the two could share a multipath group. */
bool rcn_beats(struct bgp *bgp, struct bgp_path_info *path, struct bgp_path_info *other,
	       int *ties);

void rcn_append_path(struct bgp_path_info ***darr, struct bgp_path_info *path);

void rcn_reselect(struct rcn_instance *instance, struct bgp_path_info *path);

/*
 * The same for many paths of one prefix, in time linear in all its paths.
 * "moved" is a darr in the order of bgpd's list, and is freed.
 */
void rcn_reselect_all(struct rcn_instance *instance, struct bgp_path_info **moved);
