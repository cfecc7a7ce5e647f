// SPDX-License-Identifier: GPL-2.0-or-later
/* Sends root causes, MRAI changes and counters to the stream, and news to YANG and the log. */
#pragma once

#include "frr/base/instance.h"

/* Call after anything that may have touched an event. */
void rcn_report_soon(struct rcn_instance *instance);
/* Call after anything that may have changed the adaptive MRAI. */
void rcn_report_mrai(struct rcn_instance *instance);

struct rcn_stream_settings rcn_stream_settings_of(const struct rcn_config *config);
void rcn_reports_follow_config(struct rcn_instance *instance);
void rcn_reports_end(struct rcn_instance *instance);
