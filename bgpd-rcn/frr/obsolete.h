// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps bgpd's paths marked as the sequence table says (rule 1), until causes expire. */
#pragma once

#include "frr/marks.h"

bool rcn_has_obsolete_paths(struct bgp_dest *dest);

/* True if the path's rank has changed; the caller then has it sorted again. */
bool rcn_check_path(struct rcn_instance *instance, struct bgp_path_info *path);
/* Checks every path. Returns how many were freed, not counting graceful restart's. */
size_t rcn_check_paths(struct rcn_instance *instance, struct bgp_dest *dest);
/* After watch-only has gone on or off. */
void rcn_check_all_paths(struct rcn_instance *instance);

/* These marks of the teller's have lasted until they expired. */
void rcn_blame(struct rcn_instance *instance, const struct rcn_cause *cause, size_t marks,
	       const struct prefix *p);

/* Call after any change to the sequence table or the configuration. */
void rcn_expiry_schedule(struct rcn_instance *instance);
