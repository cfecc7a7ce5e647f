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
	const char *word;	       /* after "rcn" */
	const char *argument;	       /* after that, or NULL */
	bool is_silent;
	bool is_one_of_all;
	size_t shown;
	int width; /* of a column whose entries vary */
};

/* What a visitor fills. */
struct rcn_listing {
	struct json_object *array;
	size_t most;
};

typedef int rcn_answer(struct rcn_request *request);

/* Calls "answer" for the instance that the command names, or for each if that is "all". */
int rcn_answer_command(struct vty *vty, int argc, struct cmd_token *argv[], rcn_answer *answer);
/* Prints the warning as JSON, or else the text and the name. */
int rcn_refuse(const struct rcn_request *request, const char *warning, const char *text,
	       const char *name);
/* The argument. False after saying that it is malformed. */
bool rcn_requested_prefix(const struct rcn_request *request, struct prefix *p, bool *is_address);
/* Enough for the name of any of its neighbours. */
int rcn_neighbor_width(const struct bgp *bgp, int least);
/* Into "json", or as a line of text if that is NULL. */
void rcn_show_number(struct vty *vty, struct json_object *json, const char *key, const char *label,
		     uint64_t value);
#define RCN_SHOW_STATE(field, leaf, key, label)                                                   \
	rcn_show_number(vty, json, key, label, state.field);

/* Of a time as JSON has it. */
#define RCN_DAY_AND_TIME(time)	(time), (time) + sizeof("2026-01-01")
#define RCN_DAY_AND_TIME_FORMAT "%.10s %.12s"
