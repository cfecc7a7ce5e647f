// SPDX-License-Identifier: GPL-2.0-or-later
/* What "clear bgp rcn" and the RPCs of the same names do. */
#pragma once

#include "frr/base/instance.h"

/* `what` is "statistics", "marks" or "history". A NULL instance has nothing to clear. */
void rcn_clear(struct rcn_instance *instance, const char *what);
