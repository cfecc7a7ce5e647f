// SPDX-License-Identifier: GPL-2.0-or-later
/* Gives every node of the YANG model its callbacks. */
#pragma once

#include "frr/base/bgpd_headers.h"

extern const struct frr_yang_module_info rcn_yang_info;

/* Once the northbound has loaded the model. */
void rcn_northbound_bind(void);
