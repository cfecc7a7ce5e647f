// SPDX-License-Identifier: GPL-2.0-or-later
/* Walks the unicast tables for what holds for all prefixes at once, a slice at a time. */
#pragma once

#include "frr/instance.h"

/* What is asked during a walk is done at once from there on, and in full by another walk. */
void rcn_sweep(struct rcn_instance *instance, struct rcn_chores chores);
/* True if a walk will announce the new best path, once all other prefixes have moved too. */
bool rcn_sweep_tells_later(struct rcn_instance *instance, const struct bgp_path_info_pair *best);
