// SPDX-License-Identifier: GPL-2.0-or-later
/* What all "show bgp rcn" commands have in common. */
#pragma once

#include "frr/base/clock.h"
#include "frr/base/prefixes.h"
#include "frr/base/settings.h"
#include "frr/state/values.h"

struct rcn_request {
	struct vty *vty;
	bool json;
	struct bgp *bgp;	       /* NULL without "router bgp" */
	struct rcn_instance *instance; /* NULL where nothing of ours was ever on */
	size_t shown;
};

/* What a visitor fills. */
struct rcn_listing {
	struct json_object *array;
	size_t most;
};

/* False, after saying so, if the command names an instance that does not exist. */
bool rcn_parse_request(struct rcn_request *request, struct vty *vty, int argc,
		       struct cmd_token *argv[]);
/* Into "json", or as a line of text if that is NULL. */
void rcn_show_number(struct vty *vty, struct json_object *json, const char *key, const char *label,
		     uint64_t value);
#define RCN_SHOW_STATE(field, leaf, key, label)                                                   \
	rcn_show_number(vty, json, key, label, state.field);

/* Of a time as JSON has it. */
#define RCN_DAY_AND_TIME(time)	(time), (time) + sizeof("2026-01-01")
#define RCN_DAY_AND_TIME_FORMAT "%.10s %.12s"
