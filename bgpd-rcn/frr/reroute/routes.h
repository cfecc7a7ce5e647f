// SPDX-License-Identifier: GPL-2.0-or-later
/* Routes on their way to zebra. */
#pragma once

#include "frr/base/instance.h"

int rcn_route_adding(struct bgp_dest *dest, struct bgp_path_info *best, struct zapi_route *route);
int rcn_route_deleting(struct bgp_dest *dest);
