// SPDX-License-Identifier: GPL-2.0-or-later
/* Who the members of a subgroup are to a route that they are sent. */
#pragma once

#include "frr/base/paths.h"

/* "attr" is what outbound policy has made of the path's. */
enum rcn_stamping rcn_stamping_of(const struct update_subgroup *subgroup,
				  const struct bgp_path_info *path, const struct attr *attr);
