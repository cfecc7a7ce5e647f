// SPDX-License-Identifier: GPL-2.0-or-later
/* Ghost flushing: withdraws a dead route whose worse replacement must wait for MRAI. */
#pragma once

#include "frr/instance.h"

bool rcn_mrai_holds(struct update_subgroup *subgroup);
/* Has the prefix offered again, once its withdrawal has left. */
void rcn_ghost_flushed(struct rcn_instance *instance, const struct rcn_prefix *prefix);
int rcn_subgroup_withdraws_at_once(struct update_subgroup *subgroup);
