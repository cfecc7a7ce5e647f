// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "frr/base/bgpd_headers.h"

/* Or NULL. FRR forbids json-c's own short form. */
static inline struct json_object *rcn_json_member(const struct json_object *json, const char *key)
{
	struct json_object *member = NULL;

	json_object_object_get_ex(json, key, &member);
	return member;
}
