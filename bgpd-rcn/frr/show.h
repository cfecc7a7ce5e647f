// SPDX-License-Identifier: GPL-2.0-or-later
/* The show commands, as text and as JSON. */
#pragma once

#include "frr/show_request.h"

#define RCN_COMMAND_FUNCTION(name)                                                                \
	int name(const struct cmd_element *self, struct vty *vty, int argc,                       \
		 struct cmd_token *argv[])

RCN_COMMAND_FUNCTION(rcn_show_neighbors);
RCN_COMMAND_FUNCTION(rcn_show_causes);
RCN_COMMAND_FUNCTION(rcn_show_statistics);
RCN_COMMAND_FUNCTION(rcn_show_notices);
RCN_COMMAND_FUNCTION(rcn_show_special_neighbors);
RCN_COMMAND_FUNCTION(rcn_show_assertions);
RCN_COMMAND_FUNCTION(rcn_show_batching);
RCN_COMMAND_FUNCTION(rcn_show_mrai);

void rcn_show_assertion_state(const struct rcn_request *request, struct json_object *json);
int rcn_show_path(struct vty *vty, struct bgp_path_info *path, struct json_object *json_path);
