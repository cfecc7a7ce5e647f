// SPDX-License-Identifier: GPL-2.0-or-later
// How many prefixes are protected, and why the others are not.
#pragma once

#include "core/reroute/classes.h"

namespace rcn {

// Fills in what can be read from the classes.
void tally(const Classes& classes, bool has_notices, rcn_reroute_state& state);

}  // namespace rcn
