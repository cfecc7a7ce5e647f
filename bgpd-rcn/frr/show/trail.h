// SPDX-License-Identifier: GPL-2.0-or-later
/* A path's trail, and for a best path the one that is sent on. */
#pragma once

#include "frr/base/paths.h"

void rcn_show_trails(struct vty *vty, const struct bgp_path_info *path, struct json_object *json);
