// SPDX-License-Identifier: GPL-2.0-or-later
// The forwarding plane, as fast reroute sees it: zebra and the kernel, or the simulator's.
#pragma once

#include <optional>
#include <span>

#include "core/base/memory.h"
#include "core/base/types.h"

namespace rcn {

// A route's, as BGP has it; or a gateway, which is one that it resolves to.
struct NextHop {
    std::uint32_t interface = 0;  // every gateway has one
    std::array<std::uint8_t, 16> address{};
    bool ipv6 = false;
    bool is_onlink = false;

    // NOLINTNEXTLINE(modernize-use-nullptr,readability-implicit-bool-conversion): generated code
    auto operator<=>(const NextHop&) const = default;
};

struct Weighted {
    NextHop hop;
    std::uint64_t weight = 0;  // 0 where all are equal

    bool operator==(const Weighted&) const = default;
};

using Gateways = counted::Vector<Memory::classes, Weighted>;

// A member of a group that gets no traffic until the link of the others is down. The kernel would
// otherwise delete the group with that link, and all its routes.
struct Standby {
    enum class Kind {
        none,
        backup,
        sink  // delivers nothing, and spares the kernel that work until the notices have left
    };

    Kind kind = Kind::none;
    NextHop gateway{};

    bool operator==(const Standby&) const = default;
};

enum class GroupId : std::uint32_t { none };

class Fib {
public:
    struct Terms {
        bool has_groups = false;
        std::array<bool, 2> filters{};  // IPv4 and IPv6 routes, unless they have a group
        std::size_t widest_group = 0;
        std::array<bool, 2> takes_bare_routes{};  // see Group::is_bare

        bool operator==(const Terms&) const = default;
    };

    // Those on interfaces that are up; the list lasts until the next call. None if the next hop
    // needs more than gateways, as with labels.
    virtual std::optional<std::span<const NextHop>> gateways(const NextHop& hop) = 0;

    // A gateway that nobody answers for, on another interface than this one's.
    virtual std::optional<NextHop> sink(const NextHop& beside) = 0;

    virtual bool has_ipv4_address(std::uint32_t interface) = 0;

    // An id is never used twice.
    virtual GroupId new_group() = 0;
    // Leads to Rerouting::group_answered(). Only a group that began with `has_standby` can have
    // one.
    virtual void set_group(GroupId group, std::span<const Weighted> members, bool has_standby,
                           const Standby& standby) = 0;
    // Takes it and its routes out of the kernel.
    virtual void flush_group(GroupId group) = 0;
    // It goes with its last route.
    virtual void delete_group(GroupId group) = 0;
    virtual std::size_t routes_waiting() = 0;
    // Until none is waiting, routes are handed over many at a time.
    virtual void batch_routes() = 0;

protected:
    ~Fib() = default;
};

}  // namespace rcn
