// SPDX-License-Identifier: GPL-2.0-or-later
/* The YANG model's operational state, from a snapshot in JSON. A list entry is an object of it. */
#pragma once

#include "frr/base/bgpd_headers.h"

void rcn_state_bind(struct nb_node *node);
