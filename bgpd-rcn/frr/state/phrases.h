// SPDX-License-Identifier: GPL-2.0-or-later
/* The pieces of sentences for the operator. A phrase's text lasts to the end of the statement. */
#pragma once

#include "frr/state/values.h"

#include "capi/history.h"

struct rcn_phrase {
	char text[4 * RCN_PLAIN_TEXT_SIZE];
};

PRINTFRR(1, 2) struct rcn_phrase rcn_phrase(const char *format, ...);
struct rcn_phrase rcn_plain(const char *bytes);
struct rcn_phrase rcn_speaker_phrase(const struct bgp *bgp, struct rcn_speaker speaker);
struct rcn_phrase rcn_neighbor_phrase(uint64_t id);
struct rcn_phrase rcn_root_phrase(const struct bgp *bgp, const struct rcn_root_cause *root);

/* Nothing for this router itself. */
void rcn_json_neighbor_add(struct json_object *parent, const char *key, uint64_t id);
