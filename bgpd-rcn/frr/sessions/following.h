// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps live sessions in step with the configuration. */
#pragma once

#include "frr/base/bgpd_headers.h"

void rcn_follow_config_soon(void);
/* Cheaper, when only this neighbour's or peer group's lines have changed. NULL if it has gone. */
void rcn_sessions_follow_neighbor(struct bgp *bgp, struct peer *peer);
