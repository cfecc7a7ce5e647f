// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells the assertions what neighbours say, and marks the paths that they find infeasible. */
#pragma once

#include "frr/instance.h"

/* Before bgpd applies the update; no attributes is a withdrawal. */
void rcn_assertions_route_received(struct rcn_instance *instance, struct peer *peer,
				   struct bgp_dest *dest, uint32_t addpath_id,
				   const struct attr *attr);
/* Once before each selection, however many updates have come. */
void rcn_mark_infeasible_paths(struct rcn_instance *instance, struct bgp_dest *dest);
/* After a change to any session, or to the configuration. */
void rcn_assertions_review(struct rcn_instance *instance);

/* Frees every infeasible path, as soon as other work allows. */
void rcn_assertions_forget(struct rcn_instance *instance);
/* Lasts until the assertions are next asked. */
struct rcn_conflicts rcn_conflicts_of(struct rcn_instance *instance, struct bgp_path_info *path);
struct rcn_assertion_state rcn_assertion_state_of(const struct rcn_instance *instance);
