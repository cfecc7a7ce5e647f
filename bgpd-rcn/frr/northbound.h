// SPDX-License-Identifier: GPL-2.0-or-later
/* The callbacks of yang/bgpd-rcn.yang. */
#pragma once

#include "frr/bgpd_headers.h"

extern const struct frr_yang_module_info rcn_yang_info;

int rcn_config_write(struct bgp *bgp, struct vty *vty);
