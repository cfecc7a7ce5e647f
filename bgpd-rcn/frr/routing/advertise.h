// SPDX-License-Identifier: GPL-2.0-or-later
/* Asks the core about what goes into the Adj-RIB-Out. */
#pragma once

#include "frr/base/bgpd_headers.h"

int rcn_adj_out_announce(struct update_subgroup *subgroup, struct bgp_adj_out *adj,
			 struct bgp_path_info *path, struct attr *attr);
int rcn_adj_out_withdraw(struct bgp_adj_out *adj);
int rcn_subgroup_merge_veto(struct update_subgroup *subgroup);
int rcn_subgroup_withdraws_at_once(struct update_subgroup *subgroup);
