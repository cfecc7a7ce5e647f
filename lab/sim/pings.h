// SPDX-License-Identifier: GPL-2.0-or-later
// Packet loss, from the record of next hops. A packet crosses the network in an instant.
#pragma once

#include "sim/world.h"

namespace rcn::sim {

// Of the sources that can reach the first prefix in the end.
std::uint64_t pings_lost(World& world, Time began);

}  // namespace rcn::sim
