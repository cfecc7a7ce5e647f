// SPDX-License-Identifier: GPL-2.0-or-later
// A router's outbound policy.
#pragma once

#include "sim/rib.h"

namespace rcn::sim {

class Exports {
public:
    Exports(const World& world, RouterId self, std::span<const Peering> peerings, const Rib& rib)
        : world_(world), self_(self), peerings_(peerings), rib_(rib) {}

    // What that session is to have of the prefix, if anything.
    [[nodiscard]] std::optional<Attributes> attributes(Slot to) const;

private:
    [[nodiscard]] bool allows(const Rib::Path& path, SessionId from, const Peering& to) const;

    const World& world_;
    RouterId self_;
    std::span<const Peering> peerings_;
    const Rib& rib_;
};

}  // namespace rcn::sim
