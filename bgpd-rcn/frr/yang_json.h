// SPDX-License-Identifier: GPL-2.0-or-later
/* Serves YANG nodes from the JSON of the show commands, so that the two cannot differ. */
#pragma once

#include "frr/bgpd_headers.h"

/* "first-seen" finds the member of that name or "firstSeen", and a list "step" finds "steps". */
struct json_object *rcn_member_for(struct json_object *json, const char *yang_name);

/* Adds each child that the model gives `parent` and the JSON has. Lists must be keyless. */
bool rcn_fill_from_json(struct lyd_node *parent, struct json_object *json);

bool rcn_notifications_have_readers(void);
bool rcn_send_notification(const char *xpath, struct json_object *json);
