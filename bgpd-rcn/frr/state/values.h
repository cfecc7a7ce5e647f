// SPDX-License-Identifier: GPL-2.0-or-later
/* Speakers, neighbours, times and causes, as text and as JSON. */
#pragma once

#include "frr/base/instance.h"

#include "capi/state.h"

/* What a visitor fills. */
struct rcn_json_list {
	const struct rcn_instance *instance;
	struct json_object *array;
};

struct in_addr rcn_router_id_of(struct rcn_speaker speaker);
#define RCN_AS_WIDTH	   11 /* 65535.65535 */
#define RCN_SPEAKER_WIDTH  32
#define RCN_SPEAKER_STRLEN (RCN_SPEAKER_WIDTH + 1)
/* In the instance's notation. */
const char *rcn_as_text(char text[ASN_STRING_MAX_SIZE], const struct bgp *bgp, as_t asn);
const char *rcn_speaker_text(char text[RCN_SPEAKER_STRLEN], const struct bgp *bgp,
			     struct rcn_speaker speaker);
const char *rcn_notice_name(enum rcn_notice_kind kind);
const char *rcn_name_of_neighbor(uint64_t id);
struct rcn_neighbor_names rcn_names_of_neighbor(uint64_t id);
int64_t rcn_whole_seconds(int64_t microseconds);
/* NULL if there is no such member. */
const char *rcn_json_text(struct json_object *json, const char *key);
/* A time of rcn_now(), as RFC 3339 has it, in UTC and to the millisecond. */
void rcn_json_time_add(struct json_object *json, const char *key, int64_t time);
struct json_object *rcn_json_speaker(struct rcn_speaker speaker);
struct json_object *rcn_json_reading(struct rcn_speaker speaker, uint64_t tick);
struct json_object *rcn_json_cause(const struct rcn_cause *cause);
