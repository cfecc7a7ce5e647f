// SPDX-License-Identifier: GPL-2.0-or-later
// A router's kernel routes and next-hop groups. It takes no time, and loses nothing with a link;
// both are for Zebra to model.
#pragma once

#include <map>

#include "sim/zebra.h"

namespace rcn::sim {

NextHop hop_to(Via hop);

class Kernel final : public Fib {
public:
    struct Entry {
        NextHops of_bgp{};
        GroupId group = GroupId::none;
        NextHops in_use{};
        Via best_hop = 0;
        Route best{};
    };

    Kernel(World& world, RouterId self)
        : zebra(world.scenario.has_zebra ? std::make_unique<Zebra>(world, self) : nullptr),
          world_(world),
          self_(self),
          routes_(world.scenario.origins.size()) {}

    void install(PrefixId prefix, Entry entry);
    [[nodiscard]] const Entry& operator[](PrefixId prefix) const { return routes_[prefix]; }
    // Some route lacks BGP's next hops, or some group has no route.
    [[nodiscard]] bool is_astray() const;

    std::optional<std::span<const NextHop>> gateways(const NextHop& hop) override;
    std::optional<NextHop> sink(const NextHop& /*beside*/) override { return std::nullopt; }
    bool has_ipv4_address(std::uint32_t /*interface*/) override { return false; }
    GroupId new_group() override { return GroupId{++last_group_}; }
    void set_group(GroupId group, std::span<const Weighted> members, bool has_standby,
                   const Standby& standby) override;
    void flush_group(GroupId /*group*/) override {}
    void delete_group(GroupId group) override { groups_.erase(group); }
    std::size_t routes_waiting() override { return waiting.size(); }
    void batch_routes() override {}

    std::set<PrefixId> waiting;  // to be installed again
    std::unique_ptr<Zebra> zebra;

private:
    void forward(PrefixId prefix);

    World& world_;
    RouterId self_;
    std::vector<Entry> routes_;
    std::map<GroupId, NextHops> groups_;
    std::uint32_t last_group_ = 0;
    NextHop gateway_;
};

}  // namespace rcn::sim
