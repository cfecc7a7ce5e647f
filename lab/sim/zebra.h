// SPDX-License-Identifier: GPL-2.0-or-later
// When the kernel really has what bgpd gave it: routes queue for a processor, and groups do not.
#pragma once

#include <map>

#include "sim/world.h"

namespace rcn::sim {

class Zebra {
public:
    Zebra(World& world, RouterId self) : world_(world), self_(self) {}

    void install(PrefixId prefix, GroupId group, NextHops hops);
    void set_group(GroupId group, NextHops hops);
    // Linux deletes a group whose last link goes down, and its routes with it.
    void link_down(Via hop);
    void run();
    [[nodiscard]] std::optional<Time> next_due() const { return busy_until_; }

private:
    struct Entry {
        GroupId group = GroupId::none;
        NextHops hops{};  // without a group
    };

    void start_next();
    void forward(PrefixId prefix, const NextHops& hops);

    World& world_;
    RouterId self_;
    std::deque<PrefixId> queue_;
    std::map<PrefixId, Entry> queued_;
    std::map<PrefixId, Entry> installed_;
    std::map<GroupId, NextHops> groups_;
    std::optional<Time> busy_until_;
};

}  // namespace rcn::sim
