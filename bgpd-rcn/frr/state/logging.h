// SPDX-License-Identifier: GPL-2.0-or-later
/* A line in the log for each root cause and reroute, at a limited rate. */
#pragma once

#include "frr/base/instance.h"

#include "capi/reroute.h"

void rcn_log_root_cause(struct rcn_instance *instance, const struct rcn_event *event);
void rcn_log_reroute(struct rcn_instance *instance, const struct rcn_reroute *reroute,
		     const char *text);
