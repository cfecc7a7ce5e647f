// SPDX-License-Identifier: GPL-2.0-or-later
// A router's paths, and BGP's decision process. It calls the core where bgpd's hooks do.
#pragma once

#include <bitset>

#include "core/routing/reactor.h"
#include "sim/kernel.h"

namespace rcn::sim {

// The core's names for a prefix, and for its path from, or its route to, one session.
inline DestId dest_id(PrefixId prefix) { return DestId{prefix + std::uintptr_t{1}}; }
inline PrefixId prefix_id(DestId dest) { return static_cast<PrefixId>(dest) - 1; }

struct Slot {
    PrefixId prefix;
    SessionId session;

    template <typename Id>
    static Slot of(Id id) {
        const auto number = static_cast<std::uint64_t>(id);
        return {static_cast<PrefixId>(number >> 32) - 1, static_cast<SessionId>(number)};
    }
    template <typename Id>
    [[nodiscard]] Id id() const {
        return Id{(prefix + std::uint64_t{1}) << 32 | session};
    }
};

class Rib {
public:
    struct Path {
        Route route{};
        TrailRef trail{};
        Relation learned_from = Relation::customer;
        std::bitset<32> flags{};

        [[nodiscard]] bool has(Flag flag) const { return flags[static_cast<std::size_t>(flag)]; }
        void set(Flag flag, bool value) { flags[static_cast<std::size_t>(flag)] = value; }
        // A best path that has gone stays until the next selection, as in bgpd.
        [[nodiscard]] bool stands() const { return route && !has(Flag::gone); }
    };

    struct Destination {
        std::vector<Path> paths;  // by session, and then our own
        std::optional<SessionId> best{};
        bool scheduled = false;
    };

    Rib(World& world, RouterId self, std::span<const Peering> peerings);

    void originate(PrefixId prefix);
    void apply(const Message& update);
    void remove(Slot slot);
    void schedule(PrefixId prefix, std::optional<SessionId> moved);
    // The prefixes whose selection is due, up to one that stands for many and so takes time.
    std::vector<PrefixId> take_scheduled();
    // True if the neighbours are to be told now.
    bool select(PrefixId prefix);

    // Those that the core has asked for. False if there were none.
    bool install_waiting();
    // Whether fast reroute has taken the traffic off the best path.
    [[nodiscard]] bool is_rerouted(PrefixId prefix) const;

    // It beats the other, or would tie with it for multipath.
    [[nodiscard]] bool is_as_good(const Path& path, SessionId from, Slot other) const;
    // It is in the other's multipath group, whatever their marks.
    [[nodiscard]] bool shares_load(Slot slot, Slot best) const;
    [[nodiscard]] SessionId own() const { return static_cast<SessionId>(peerings_.size()); }
    [[nodiscard]] bool is_internal(SessionId from) const;
    [[nodiscard]] std::span<const Destination> table() const { return table_; }
    Path& operator[](Slot slot) { return table_[slot.prefix].paths[slot.session]; }
    [[nodiscard]] std::size_t selections_waiting() const { return scheduled_weight_; }
    [[nodiscard]] Via hop_of(Slot slot) const;

    Kernel kernel;
    Reactor* reactor = nullptr;  // none in a stock router
    Due selection_due;
    Time selecting_until{};
    Time deferred_until{};  // after a graceful restart

private:
    [[nodiscard]] auto merit(const Path& path, SessionId from) const;
    [[nodiscard]] auto rank(const Path& path, SessionId from) const;
    [[nodiscard]] bool may_share_load(const Route& route, SessionId from, Slot other) const;
    [[nodiscard]] bool has_looped(const Attributes& route) const;
    [[nodiscard]] NextHops next_hops(PrefixId prefix) const;
    void install(PrefixId prefix, NextHops hops);
    [[nodiscard]] std::optional<SessionId> choose(PrefixId prefix) const;
    void tell_core_of(const Message& update);
    void accept(const Message& update);
    void erase(Slot slot);

    World& world_;
    RouterId self_;
    std::span<const Peering> peerings_;
    std::vector<Destination> table_;
    std::vector<PrefixId> scheduled_;
    std::size_t scheduled_weight_ = 0;
    std::optional<SessionId> applying_;
};

}  // namespace rcn::sim
