// SPDX-License-Identifier: GPL-2.0-or-later
/* The history as JSON, with each entry in plain words too. Text output and YANG come from this. */
#pragma once

#include "frr/base/instance.h"

struct json_object *rcn_json_event(const struct bgp *bgp, const struct rcn_event *event);
/* An array of the newest, oldest first. The instance may be NULL, here and below. */
struct json_object *rcn_json_events(const struct rcn_instance *instance, size_t most);
/* Shortens a host's prefix to the longest that has a route or a story, if any has. */
void rcn_find_explained_prefix(struct bgp *bgp, struct prefix *p);
struct json_object *rcn_json_explanation(struct bgp *bgp, const struct prefix *p);
