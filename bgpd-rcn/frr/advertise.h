// SPDX-License-Identifier: GPL-2.0-or-later
/* What goes into the Adj-RIB-Out, and how soon (rules 2, 5 and 6). */
#pragma once

#include "frr/instance.h"

bool rcn_takes_stamps(struct update_subgroup *subgroup);
/* Does for a best path that has not changed what bgpd does for one that has. */
void rcn_revisit_neighbors(struct bgp *bgp, struct bgp_path_info *best);

int rcn_adj_out_announce(struct update_subgroup *subgroup, struct bgp_adj_out *adj,
			 struct bgp_path_info *path, struct attr *attr);
int rcn_adj_out_withdraw(struct bgp_adj_out *adj);
int rcn_subgroup_merge_veto(struct update_subgroup *subgroup);
