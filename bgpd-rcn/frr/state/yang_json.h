// SPDX-License-Identifier: GPL-2.0-or-later
/* Serves YANG nodes from the JSON of the show commands, so that the two cannot differ. */
#pragma once

#include "frr/base/bgpd_headers.h"

/*
 * A copy with the model's names: "firstSeen" is the leaf first-seen, and the array "steps" is the
 * list step. NULL, with an error in the log, if the model has no node for some key.
 */
struct json_object *rcn_named_as_in_model(const struct lysc_node *schema,
					  struct json_object *json);

/* Gives `parent` the children that the JSON has, on the same terms. Lists must be keyless. */
bool rcn_fill_from_json(struct lyd_node *parent, struct json_object *json);

bool rcn_notifications_have_readers(void);
bool rcn_send_notification(const char *xpath, struct json_object *json);
