// SPDX-License-Identifier: GPL-2.0-or-later
// A scenario's links and origins, as the routers see them.
#pragma once

#include "sim/world.h"

namespace rcn::sim {

// By router, and then in order of the far end.
std::vector<std::vector<Peering>> wire_up(const Scenario& scenario);
SessionId session_on(const std::vector<Peering>& peerings, RouterId far, std::uint32_t link);
// Each prefix's first origin, and then the further ones.
std::vector<Scenario::Site> all_sites(const Scenario& scenario);

}  // namespace rcn::sim
