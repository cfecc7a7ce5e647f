// SPDX-License-Identifier: GPL-2.0-or-later
/* Around best path selection: what hurries it, and when we name ourselves (rule 3). */
#pragma once

#include "frr/instance.h"

/* The best path is about to get these attributes. */
void rcn_best_path_changing(struct rcn_instance *instance, struct bgp_path_info *best,
			    struct attr *attr);

/* All that was sent for the prefix bears a stamp of ours that is now too old. */
void rcn_overtake_sent(struct rcn_instance *instance, struct bgp_dest *dest);
void rcn_revisit_if_sent_is_obsolete(struct rcn_instance *instance, struct bgp_dest *dest);

int rcn_selection_queued(struct bgp *bgp, struct bgp_dest *dest, struct bgp_path_info *path);
int rcn_selection_starting(struct bgp *bgp, struct bgp_dest *dest);
int rcn_selection_done(struct bgp *bgp, struct bgp_dest *dest, struct bgp_path_info_pair *best);
