// SPDX-License-Identifier: GPL-2.0-or-later
/* The show commands, as text and as JSON. */
#pragma once

#include "frr/bgpd_headers.h"

#define RCN_COMMAND_FUNCTION(name)                                                                \
	int name(const struct cmd_element *self, struct vty *vty, int argc,                       \
		 struct cmd_token *argv[])

RCN_COMMAND_FUNCTION(rcn_show_neighbors);
RCN_COMMAND_FUNCTION(rcn_show_causes);
RCN_COMMAND_FUNCTION(rcn_show_statistics);
RCN_COMMAND_FUNCTION(rcn_show_batching);
RCN_COMMAND_FUNCTION(rcn_show_mrai);

int rcn_show_path(struct vty *vty, struct bgp_path_info *path, struct json_object *json_path);
