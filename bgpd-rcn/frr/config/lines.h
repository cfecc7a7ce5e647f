// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes the YANG configuration as the commands that would make it. */
#pragma once

#include "frr/base/bgpd_headers.h"

/* A container of leaves, none of them "enabled": one command takes all their values, in order. */
bool rcn_is_tuple(const struct lysc_node *schema);

void rcn_config_lines_bind(struct nb_node *node);
int rcn_config_write(struct bgp *bgp, struct vty *vty);
