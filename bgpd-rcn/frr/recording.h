// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells the history what becomes of bgpd's paths. */
#pragma once

#include "frr/instance.h"

void rcn_record_path(struct rcn_instance *instance, const struct bgp_path_info *path,
		     enum rcn_step_kind kind);
/* Each before the mark is put on the path. */
void rcn_record_obsolete(struct rcn_instance *instance, const struct bgp_path_info *path);
void rcn_record_infeasible(struct rcn_instance *instance, const struct bgp_path_info *path,
			   uint64_t conflicts_with);
/* We have named ourselves because of this path. */
void rcn_record_setback(struct rcn_instance *instance, const struct bgp_path_info *path);
void rcn_record_selection(struct rcn_instance *instance, const struct bgp_path_info_pair *best);
