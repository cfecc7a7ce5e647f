// SPDX-License-Identifier: GPL-2.0-or-later
/* Every counter and gauge of an instance. */
#pragma once

#include "frr/base/instance.h"

#include "capi/reroute.h"
#include "capi/state.h"

struct rcn_mrai_state rcn_mrai_state_of(const struct rcn_instance *instance);
struct rcn_history_state rcn_history_state(const struct rcn_instance *instance);

/* One flat object, by YANG path without "state/": "causes-learned", "batching/depth". */
struct json_object *rcn_json_counters(const struct rcn_instance *instance);
