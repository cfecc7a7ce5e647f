// SPDX-License-Identifier: GPL-2.0-or-later
// The prefixes that have the same ways make a class, and a class has a next-hop group.
//
// A prefix whose backup or trail changes gets another class and keeps its group, since to change
// that would rewrite its kernel route. So a group may serve several classes for a while. Mostly all
// its prefixes make the same change, as when a second table loads, and then none has to move.
#pragma once

#include "core/base/counters.h"
#include "core/base/prefix_map.h"
#include "core/reroute/choice.h"

namespace rcn {

// Why a route has no class.
#define RCN_OBSTACLE_ENUMERATOR(field, ...) field,
enum class Obstacle : std::uint8_t { RCN_OBSTACLES(RCN_OBSTACLE_ENUMERATOR) none };

struct Class;

struct Group {
    GroupId id = GroupId::none;
    bool is_real = false;  // not in watch-only
    bool has_standby = false;
    // Its routes hold their gateway themselves, and do not follow it. The kernel would otherwise
    // delete them all before it reported their link down, and our notice would wait for that.
    bool is_bare = false;
    Gateways members{};
    Standby standby{};
    counted::Vector<Memory::classes, Class*> classes{};
    // Any that it has ever used: the kernel may have dropped it with one of them.
    counted::Set<Memory::classes, std::uint32_t> interfaces{};
    bool is_retired = false;  // it takes no prefix, and all are to leave it
    bool is_rerouted = false;
    bool took_routes_rerouted = false;
    std::uint64_t reroute = 0;  // the latest that moved it
    bool awaits_answer = false;
};

struct Class {
    std::size_t size = 0;
    Group* group = nullptr;  // none in the stand-in for an obstacle
    Obstacle obstacle = Obstacle::none;
    counted::Vector<Memory::classes, Way> ways{};
    // What the ways' trails look at: the greatest of the members' stamps.
    counted::Vector<Memory::classes, Stamp> stamps{};
    Choice choice{};
    std::uint64_t hash = 0;
    bool must_leave = false;  // its group
    bool is_waiting = false;  // its routes have gained a next hop, which is only a backup so far
};

class Classes {
public:
    using Index = std::uint32_t;

    explicit Classes(std::uint64_t hash_seed);

    [[nodiscard]] Class* of(const Prefix& prefix) const;
    // It has made the table larger than it was at the last plan_moves().
    [[nodiscard]] bool is_new(const Prefix& prefix) const {
        return prefixes_.find(prefix) >= first_new_;
    }
    // In that group, or else the largest that a newcomer may join.
    Class* find(WaysView ways, bool is_waiting, const Group* group = nullptr);
    Group& add_group(Group group);
    Class& add(WaysView ways, Choice choice, Group& group, bool is_waiting = false);
    // Each may end the prefix's old class, and then the group too, whose id it returns.
    GroupId join(const Prefix& prefix, Class& joined, WaysView ways);
    GroupId exclude(const Prefix& prefix, Obstacle obstacle);
    GroupId remove(const Prefix& prefix);
    void clear();

    // Leaves one class to a group, one group to a class, and `limit` in all: the largest each time.
    // Returns how many prefixes must leave.
    std::size_t plan_moves(std::size_t limit);

    [[nodiscard]] std::size_t size() const { return classes_.size(); }
    [[nodiscard]] std::size_t prefixes_waiting() const { return prefixes_waiting_; }
    [[nodiscard]] std::size_t excluded(Obstacle obstacle) const {
        return excluded_.at(static_cast<std::size_t>(obstacle)).size;
    }
    auto& groups() { return groups_; }
    [[nodiscard]] const auto& groups() const { return groups_; }

    // For a scan of all prefixes. An index that is not in use has no class.
    [[nodiscard]] Index end_index() const { return prefixes_.end_index(); }
    [[nodiscard]] const Class* at(Index index) const {
        return prefixes_.is_in_use(index) ? prefixes_[index] : nullptr;
    }
    [[nodiscard]] const Prefix& prefix(Index index) const { return prefixes_.prefix(index); }

private:
    GroupId move(const Prefix& prefix, Class& to);
    GroupId leave(Class& left);

    std::uint64_t hash_seed_;
    PrefixMap<Memory::members, Class*> prefixes_;
    counted::MultiMap<Memory::classes, std::uint64_t, Class> classes_;
    counted::Map<Memory::classes, GroupId, Group> groups_;
    std::array<Class, static_cast<std::size_t>(Obstacle::none)> excluded_;
    std::size_t prefixes_waiting_ = 0;
    Index first_new_ = 0;
};

// Its group can be given another next hop.
bool is_protected(const Class& each);

// With stock FRR, a waiting route would outlast the loss of all its old links together.
bool takes_a_standby(const Class& each, const Gateways& members);

// Its group's standby is its own backup, or neither has one, or the group needs none.
bool has_its_standby(const Class& each);

// The class whose choice a group follows: the largest that has a way out, and that all can live
// with.
const Class* leader_of(const Group& group);

}  // namespace rcn
