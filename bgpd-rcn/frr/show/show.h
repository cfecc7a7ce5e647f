// SPDX-License-Identifier: GPL-2.0-or-later
/* The show commands, as text and as JSON. */
#pragma once

#include "frr/show/request.h"

#define RCN_COMMAND_FUNCTION(name)                                                                \
	int name(const struct cmd_element *self, struct vty *vty, int argc,                       \
		 struct cmd_token *argv[])

RCN_COMMAND_FUNCTION(rcn_show_command);

int rcn_show_metrics(struct rcn_request *request);
int rcn_show_neighbors(struct rcn_request *request);
int rcn_show_causes(struct rcn_request *request);
int rcn_show_statistics(struct rcn_request *request);
int rcn_show_notices(struct rcn_request *request);
int rcn_show_special_neighbors(struct rcn_request *request);
int rcn_show_assertions(struct rcn_request *request);
int rcn_show_batching(struct rcn_request *request);
int rcn_show_mrai(struct rcn_request *request);
int rcn_show_fast_reroute(struct rcn_request *request);
int rcn_show_explanation(struct rcn_request *request);
int rcn_show_events(struct rcn_request *request);
int rcn_show_stream(struct rcn_request *request);
int rcn_show_summary(struct rcn_request *request);

/* Parts of their JSON, which the YANG state shares: objects by neighbour, or else arrays. */
struct json_object *rcn_json_neighbors(const struct rcn_instance *instance);
struct json_object *rcn_json_special_neighbors(const struct rcn_instance *instance);
struct json_object *rcn_json_causes(const struct rcn_instance *instance, size_t most);
struct json_object *rcn_json_notices(const struct rcn_instance *instance, size_t most);
struct json_object *rcn_json_stream(const struct rcn_instance *instance);

void rcn_show_neighbor_counters(struct vty *vty, struct json_object *json,
				const struct rcn_neighbor_counters *counters);
void rcn_show_stream_line(struct vty *vty, struct json_object *stream);
void rcn_show_assertion_state(const struct rcn_request *request, struct json_object *json);
int rcn_show_peer(struct vty *vty, struct peer *peer, struct json_object *json_peer);
int rcn_show_path(struct vty *vty, struct bgp_path_info *path, struct json_object *json_path);
