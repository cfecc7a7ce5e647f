// SPDX-License-Identifier: GPL-2.0-or-later
/* Fast reroute's classes and reroutes, as JSON with plain words. */
#pragma once

#include "frr/base/instance.h"

#include "capi/reroute.h"

struct json_object *rcn_json_classes(const struct rcn_instance *instance, size_t most);
/* NULL if the prefix is not installed, or fast reroute is off. */
struct json_object *rcn_json_class_of(const struct rcn_instance *instance, const struct prefix *p);
struct json_object *rcn_json_reroute(const struct rcn_instance *instance,
				     const struct rcn_reroute *reroute);
struct json_object *rcn_json_reroutes(const struct rcn_instance *instance);

/* The kernel reports each route after a swap, which holds up the next. */
bool rcn_compat_mode_is_in_the_way(const struct rcn_instance *instance);
