// SPDX-License-Identifier: GPL-2.0-or-later
/* What is in use, and what is amiss. The instance may be NULL. */
#pragma once

#include "frr/base/instance.h"

#define RCN_COMPAT_MODE_WARNING                                                                   \
	"The kernel reports each route after a reroute, which delays the next; set net.ipv4.nexthop_compat_mode to 0"

/* rcn_json_counters(), and how many neighbours are in each state: "neighbors/down". */
struct json_object *rcn_health_counters(struct rcn_instance *instance);
int64_t rcn_health_counter(struct json_object *counters, const char *name);
/* An array. Unless "all" is set, of those whose count is not 0. */
struct json_object *rcn_health_warnings(struct json_object *counters, bool all);
struct json_object *rcn_json_warnings(struct rcn_instance *instance);
struct json_object *rcn_json_mechanisms(const struct bgp *bgp);
